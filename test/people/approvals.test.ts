import { randomUUID } from "node:crypto";
import * as fc from "fast-check";
import { decodeJwt } from "jose";
import * as openid from "openid-client";
import { describe, expect, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { CIBA, errorOf, PAY_SCOPES, PAYMENT, withServer } from "../support/acting.ts";
import { Authenticator } from "../support/authenticator.ts";
import { agentFields, inParallel, must, tally } from "../support/client.ts";
import { isRevokedBy, readFeed } from "../support/feed.ts";
import { assertionForm, dpopProof, newKey, registerKey } from "../support/keys.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { addPasskey, newPerson, Visitor } from "../support/people.ts";
import { EVENTUALLY, subscribe } from "../support/receiver.ts";
import { server } from "../support/shared.ts";

const MINUTE = 60_000;
const approvalEvents = async (org, filters) =>
  (await org.events(filters)).filter(({ action }) => action.startsWith("approval."));
const newAsker = (org) => org.newAgent([...PAY_SCOPES, "approvals:request"]);

test("openid-client asks, a webhook carries the link, the person approves, and the token has just that", async () => {
  const { org, agent, person, payments, waiting, decide } = await withServer(server);
  const hook = await subscribe(org, ["approval.requested"]);
  const config = await openid.discovery(new URL(org.issuer), agent.clientId, agent.clientSecret, undefined, {
    execute: [openid.allowInsecureRequests, openid.enableNonRepudiationChecks],
  });
  const asked = await openid.initiateBackchannelAuthentication(config, {
    ...{ scope: "openid pay:write", login_hint: person.email.toUpperCase(), binding_message: "Invoice 42" },
    authorization_details: JSON.stringify(PAYMENT),
  });
  expect(asked).toMatchObject({ expires_in: 600, interval: 5 });
  const [approval] = await waiting();
  expect(approval).toMatchObject({
    ...{ agentId: agent.agentId, chain: [person.party, agent.agentId], resource: payments.identifier },
    ...{ scopes: ["pay:write", "openid"], authorizationDetails: PAYMENT, bindingMessage: "Invoice 42" },
  });
  await expect.poll(() => hook.requests.length, EVENTUALLY).toBe(1);
  expect(hook.requests[0].message.data.metadata).toMatchObject({
    email: person.email,
    url: `${server.url}/dashboard/approvals?organization=${org.id}&approval=${approval.approvalId}`,
  });

  await must(204, decide(approval, true));
  const tokens = await openid.pollBackchannelAuthenticationGrant(config, { ...asked, interval: 0.1 });
  expect(tokens.authorization_details).toEqual(PAYMENT);
  expect(tokens.refresh_token).toBeUndefined();
  expect(tokens.claims()).toMatchObject({ sub: person.party, aud: agent.agentId });
  const claims = await openid.tokenIntrospection(config, tokens.access_token);
  expect(claims).toMatchObject({
    ...{ active: true, iss: org.issuer, sub: person.party, act: { sub: agent.agentId }, unproven_actors: [] },
    ...{ aud: payments.identifier, authorization_details: PAYMENT, approval_id: approval.approvalId },
  });
  expect(claims.exp - claims.iat).toBeLessThanOrEqual(300);

  expect(
    (await approvalEvents(org, { involving: person.party })).map(({ action, actorId }) => [action, actorId]),
  ).toEqual([
    ["approval.requested", agent.agentId],
    ["approval.approved", person.party],
  ]);
  expect(JSON.stringify(await org.events())).not.toContain(asked.auth_req_id);
  expect((await org.verifyChain()).verified).toBe(true);
});

test("polls say how it stands, leave no events, and give one token however many race", async () => {
  const { org, request, poll, decide, waiting } = await withServer(server);
  const asked = await request();
  expect((await inParallel(3, () => errorOf(poll(asked)))).sort()).toEqual([
    "authorization_pending",
    "slow_down",
    "slow_down",
  ]);
  expect(await org.events({ action: "call.denied" })).toEqual([]);
  expect(await errorOf(poll(asked, await newAsker(org)))).toBe("invalid_grant");
  await must(204, decide(asked, true));
  await must(204, decide(asked, true));
  expect(await errorOf(poll(asked, await newAsker(org)))).toBe("invalid_grant");
  const answers = await inParallel(20, () => poll(asked));
  expect(tally(answers.map(({ body }) => body.error ?? "token"))).toEqual({ token: 1, invalid_grant: 19 });
  await must(404, decide(asked, false));

  const denied = await request();
  await must(204, decide(denied, false));
  await must(404, decide(denied, true));
  const takenBack = await request();
  await must(204, decide(takenBack, true));
  await must(204, decide(takenBack, false));
  expect([await errorOf(poll(denied)), await errorOf(poll(takenBack))]).toEqual(["access_denied", "access_denied"]);
  expect(await waiting()).toEqual([]);
  expect(await org.events({ action: "approval.approved" })).toHaveLength(2);
});

test("only the person who was asked decides, in their own session on this origin", async () => {
  const { org, person, request, poll, decide, waiting } = await withServer(server);
  const asked = await request({ login_hint: person.party });
  const admin = await newPerson(org, "admin", { scopes: PAY_SCOPES });
  expect(await waiting(admin)).toEqual([]);
  await must(404, decide(asked, true, admin));
  const path = `approvals/${asked.approvalId}/decision`;
  await must(401, new Visitor(org).post(path, { approve: true }, { Authorization: `Bearer ${person.api.token}` }));
  await must(403, person.visitor.post(path, { approve: true }, { Origin: "https://evil.example" }));
  const stranger = await newPerson(await server.newOrganization());
  await must(404, decide(asked, true, stranger));
  await must(
    401,
    decide(asked, true, { visitor: Object.assign(new Visitor(org), { cookies: stranger.visitor.cookies }) }),
  );
  expect(await errorOf(poll(asked))).toBe("authorization_pending");
});

test("a request that the agent can mend is refused with its cause", async () => {
  const { org, agent, ask, waiting } = await withServer(server);
  const details = (text) => ({ authorization_details: text });
  const payment = (fields) => details(`[{"type":"payment",${fields}}]`);
  const cases = {
    invalid_request: [
      { login_hint: undefined },
      { id_token_hint: "x" },
      { request: "x" },
      { requested_expiry: "0" },
      { requested_expiry: "1.5" },
    ],
    invalid_scope: [{ scope: "files:read" }, { scope: "pay:write org:admin" }, { scope: "nothing" }],
    invalid_target: [{ resource: "https://unknown.example" }, { resource: server.url }],
    invalid_binding_message: ["x".repeat(201), "a\nb", "pay \u202e001"].map((text) => ({ binding_message: text })),
    invalid_authorization_details: [
      ...["{", "{}", "[]", "[1]", "[{}]", '[{"type":1}]', '[{"type":"refund"}]'].map(details),
      ...['"actions":"pay"', '"__proto__":{}', '"to":"\\u0000"', '"to":"\\ud800"', '"\\u202e":1'].map(payment),
      ...['"amount":9007199254740993', '"amount":0.12345678901234567890', '"amount":1e999', '"amount":1e-999'].map(
        payment,
      ),
      ...[`"a":"${"é".repeat(2100)}"`, `"a":[${"1e15,".repeat(500)}1]`, `"a":${"[".repeat(900)}${"]".repeat(900)}`].map(
        payment,
      ),
    ],
  };
  for (const [error, forms] of Object.entries(cases))
    for (const form of forms) expect(await errorOf(ask(form)), JSON.stringify(form).slice(0, 99)).toBe(error);
  expect(await errorOf(ask({}, await org.newAgent(PAY_SCOPES)))).toBe("unauthorized_client");
  expect(await errorOf(ask({}, await org.newAgent(["pay:read", "approvals:request"])))).toBe("invalid_scope");
  expect(await errorOf(ask({}, { ...agent, clientSecret: "wrong" }), 401)).toBe("invalid_client");
  expect(await errorOf(ask({}, (await withServer(server)).agent), 401)).toBe("invalid_client");
  const atSharedIssuer = server.requestToken({ ...agent, issuer: undefined }, { grant_type: CIBA, auth_req_id: "x" });
  expect(await errorOf(atSharedIssuer)).toBe("unsupported_grant_type");
  expect(await waiting()).toEqual([]);
});

test("any details that are taken reach the page, the token and the audit log unchanged", async () => {
  const { org, ask, waiting, decide, poll } = await withServer(server);
  const values = await fc.sample(fc.jsonValue({ maxDepth: 3, stringUnit: "grapheme" }), { seed: 22, numRuns: 30 });
  let taken = 0;
  for (const value of [
    ...values,
    "<script>'\"\\",
    120.5,
    { toString: 1, constructor: [null], toJSON: 1 },
    [-0, 1e-299, 1e15],
    "\uffff",
    "שלום 👩‍👧",
  ]) {
    const text = JSON.stringify([{ type: "payment", value }]);
    const { status, body } = await ask({ authorization_details: text });
    if (status !== 200) {
      expect(body.error).toBe("invalid_authorization_details");
      continue;
    }
    taken++;
    const [shown] = await waiting();
    await must(204, decide(shown, true));
    const claims = decodeJwt((await must(200, poll(body))).access_token);
    expect([shown.authorizationDetails, claims.authorization_details].map((each) => JSON.stringify(each))).toEqual([
      text,
      text,
    ]);
  }
  expect(taken).toBeGreaterThan(12);
  expect(await org.events({ action: "approval.approved" })).toHaveLength(taken);
  expect((await org.verifyChain()).verified).toBe(true);
});

test("an agent can ask by key, leave out the resource and the scopes, and bind the token", async () => {
  const { org, agent, person, waiting, decide, poll } = await withServer(server, {
    paymentsFields: { requireDpop: true },
  });
  await must(200, org.admin.patch(person.path, { scopes: ["pay:read"] }));
  const key = await registerKey(org, agent);
  const form = { login_hint: person.personId, scope: "openid", authorization_details: JSON.stringify(PAYMENT) };
  const assertion = await assertionForm(key, agent.agentId, `${org.issuer}/backchannel`);
  const send = () => server.call("POST", `/o/${org.id}/backchannel`, { form: { ...form, ...assertion } });
  const asked = await must(200, send());
  await must(401, send());
  await must(204, decide((await waiting())[0], true));
  expect(await errorOf(poll(asked))).toBe("invalid_dpop_proof");
  const DPoP = await dpopProof(newKey(), "POST", `${org.issuer}/token`);
  expect(await must(200, poll(asked, agent, { DPoP }))).toMatchObject({ token_type: "DPoP", scope: "pay:read openid" });
});

test("nothing can be derived from an approved token, and it can be spent once", async () => {
  const { org, agent, payments, resource, approvedToken } = await withServer(server);
  const api = await org.newAgent(["tokens:read", "files:read"]);
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { mayDelegateTo: [api.agentId] }));
  await must(
    200,
    org.admin.patch(`resources/${payments.resourceId}`, { agentId: api.agentId, mayCall: [resource.identifier] }),
  );
  const token = await approvedToken();
  for (const subject of [token, await approvedToken({ authorization_details: undefined })])
    for (const [who, form] of [[agent], [api], [api, { resource: resource.identifier }]])
      expect((await must(400, server.exchange(who, subject, form))).error_description).toMatch(/cannot be exchanged/);
  await must(401, server.delegate(token, api, "pay:write"));

  const session = await server.login(api);
  const foreign = (await server.newOrganization()).admin;
  expect(await must(200, foreign.form("token/spend", { token }))).toEqual({ active: false });
  await must(403, (await server.login(await org.newAgent())).form("token/spend", { token }));
  await must(400, session.form("token/spend", { token: org.admin.token }));
  const answers = await inParallel(20, () => must(200, session.form("token/spend", { token })));
  expect(answers.filter(({ active }) => active)).toMatchObject([{ authorization_details: PAYMENT }]);
  expect(await org.isActive(token)).toBe(false);
  expect(isRevokedBy((await readFeed(org.admin)).entries, token)).toBe(true);
  expect(await org.events({ action: "token.revoked" })).toMatchObject([
    { actorId: api.agentId, metadata: { reason: "spent" } },
  ]);
});

describe("a misbehaving agent", () => {
  test("is answered alike for someone real, unknown, suspended, foreign, or without the scope", async () => {
    const { org, person, ask, poll, waiting } = await withServer(server);
    const [suspended, powerless] = [await newPerson(org, "member", { scopes: PAY_SCOPES }), await newPerson(org)];
    await must(200, org.admin.patch(suspended.path, { status: "suspended" }));
    const foreign = (await withServer(server)).person;
    const hints = [
      person.email,
      "nobody@example.com",
      randomUUID(),
      suspended.email,
      powerless.email,
      foreign.personId,
    ];
    const stories = [];
    for (const hint of hints) {
      const answers = [];
      while (answers.length < 6) answers.push(await ask({ login_hint: hint }));
      answers.push(await poll(answers[0].body));
      stories.push(answers.map(({ status, body }) => ({ status, ...body, auth_req_id: body.auth_req_id?.length })));
    }
    expect(stories[0].map(({ status }) => status)).toEqual([200, 200, 200, 200, 200, 429, 400]);
    for (const story of stories) expect(story).toEqual(stories[0]);
    expect([(await waiting()).length, (await waiting(powerless)).length]).toEqual([5, 0]);
    expect(await approvalEvents(org)).toHaveLength(5);
    const reasons = (await org.events({ action: "call.denied" })).map(({ metadata }) => metadata.reason);
    expect(reasons).toEqual(expect.arrayContaining(["unknown_person", "person_lacks_scopes"]));
  });

  test("cannot hide text from the person, though Persian and emoji pass", async () => {
    const { ask, waiting, decide } = await withServer(server);
    const forms = (text) => [
      { binding_message: text },
      { authorization_details: JSON.stringify([{ type: "payment", to: text }]) },
      { authorization_details: JSON.stringify([{ type: "payment", [text]: 1 }]) },
    ];
    const unseen = [
      ..."\u00ad\u034f\u061c\u200b\u200c\u200d\u200e\u200f\u2028\u2029\u2060\u3164\ufe00\ufe0f\ufeff\ufffa\u{e0100}",
    ];
    const taken = [];
    for (const text of [...unseen.map((each) => `12${each}34`), "é\u200c\u200d", "❤\ufe0f\ufe0f"])
      for (const form of forms(text)) if ((await ask(form)).status !== 400) taken.push(encodeURI(text));
    expect(taken).toEqual([]);
    for (const form of forms("می\u200cخواهم 👩\u200d👧 ❤\ufe0f\u200d🔥 ✔\ufe0f")) {
      await must(200, ask(form));
      await must(204, decide((await waiting())[0], true));
    }
  });

  test("cannot fill the journal past its limits by spending what is not live", async () => {
    const { org, approvedToken } = await withServer(server);
    const api = await server.login(await org.newAgent(["tokens:read"], { limits: { maxCallsPerDay: 2 } }));
    const spend = async (token) => (await api.form("token/spend", { token })).status;
    const token = await approvedToken();
    expect([await spend("junk"), await spend("junk"), await spend("junk")]).toEqual([200, 200, 429]);
    expect([await spend(token), await spend(token)]).toEqual([200, 429]);
    expect(await org.events({ action: "token.introspected" })).toHaveLength(3);
  });

  test("cannot keep asking after denials, though what is approved never counts", async () => {
    const { ask, request, decide, approvedToken } = await withServer(server);
    for (let count = 0; count < 11; count++) await approvedToken();
    for (let count = 0; count < 10; count++) await must(204, decide(await request(), false));
    const { status, headers, body } = await ask();
    expect([status, body.error]).toEqual([429, "slow_down"]);
    expect(Number(headers.get("Retry-After"))).toBeGreaterThan(3_000);
  });

  test("and its accomplices can neither flood a person nor shut out another agent", async () => {
    const { org, ask } = await withServer(server);
    const gang = await inParallel(6, () => newAsker(org));
    const answers = await inParallel(30, (index) => ask({}, gang[index % 6]));
    const taken = tally(answers.map(({ status }) => status))[200];
    expect(taken).toBeGreaterThanOrEqual(20);
    expect(taken).toBeLessThanOrEqual(22);
    await must(200, ask());
  });
});

const ENDINGS = {
  "the agent's suspension": async ({ org, agent }) => {
    for (const status of ["suspended", "active"])
      await must(200, org.admin.patch(`agents/${agent.agentId}`, { status }));
  },
  "revoke-tokens": ({ org, agent }) => org.admin.post(`agents/${agent.agentId}/revoke-tokens`),
  "the loss of approvals:request": ({ org, agent }) =>
    org.admin.patch(`agents/${agent.agentId}`, { scopes: PAY_SCOPES }),
  "the person's suspension": async ({ org, person }) => {
    for (const status of ["suspended", "active"]) await must(200, org.admin.patch(person.path, { status }));
  },
  "the person's recovery": ({ org, person }) => org.admin.post(`${person.path}/sign-in-link`),
  "the person's loss of the scope": ({ org, person }) => org.admin.patch(person.path, { scopes: [] }),
  "the resource's loss of the type": ({ org, payments }) =>
    org.admin.patch(`resources/${payments.resourceId}`, { authorizationDetailsTypes: [] }),
};

test.for(Object.keys(ENDINGS))("a request, an approval and a token all end with %s", async (ending) => {
  const setup = await withServer(server);
  const { org, person, request, decide, poll, waiting, approvedToken } = setup;
  const [token, undecided, approved] = [await approvedToken(), await request(), await request()];
  await must(204, decide(approved, true));
  await ENDINGS[ending](setup);
  expect([await errorOf(poll(undecided)), await errorOf(poll(approved))]).toEqual(["access_denied", "access_denied"]);
  expect(await org.isActive(token)).toBe(false);
  expect(isRevokedBy((await readFeed(org.admin)).entries, token)).toBe(true);
  if (!(await person.visitor.isSignedIn()))
    await must(200, person.visitor.useLink(await must(201, org.admin.post(`${person.path}/sign-in-link`))));
  expect(await waiting()).toEqual([]);
  await must(404, decide(undecided, true));
  expect((await org.events({ action: "approval.expired" })).map(({ metadata }) => metadata.reason)).toEqual([
    "revoked",
    "revoked",
  ]);
});

test("a request that nobody looks at expires by itself, and the webhook hears of it", async () => {
  const { org, ask, poll } = await withServer(server);
  const hook = await subscribe(org, ["approval.expired"]);
  const [unknown, asked] = [
    await must(200, ask({ requested_expiry: "1", login_hint: "nobody@example.com" })),
    await must(200, ask({ requested_expiry: "2" })),
  ];
  await expect
    .poll(() => hook.requests.map(({ message }) => message.data.metadata.reason), EVENTUALLY)
    .toEqual(["not_decided"]);
  expect([await errorOf(poll(asked)), await errorOf(poll(unknown))]).toEqual(["expired_token", "expired_token"]);
  expect((await must(200, ask({ requested_expiry: "999999" }))).expires_in).toBe(86_400);
});

test("with Postgres down and after a crash it all works, and an approval cannot be kept for later", async () => {
  await using stack = await startOwnStack();
  const { org, request, decide, poll, ask } = await withServer(stack.server);
  const [kept, forgotten] = [
    await request({ requested_expiry: "86400" }),
    await request({ requested_expiry: "86400" }),
  ];
  await must(200, org.admin.put("approval-policy", { maxSignInAgeSeconds: 600 }));
  await stack.postgres.stop();
  const asked = await request();
  for (const each of [asked, kept]) await must(204, decide(each, true));
  await stack.restart();
  const { access_token: token } = await must(200, poll(asked));
  expect((await must(200, org.admin.form("token/spend", { token }))).active).toBe(true);
  await stack.restart();
  expect(await errorOf(poll(asked))).toBe("invalid_grant");
  expect((await must(200, org.admin.form("token/spend", { token }))).active).toBe(false);

  await stack.postgres.start();
  await stack.travelTo(Date.now() + 11 * MINUTE);
  expect(await errorOf(poll(kept))).toBe("expired_token");
  expect((await must(403, decide(forgotten, true))).code).toBe("SIGN_IN_AGAIN");
  await must(204, stack.server.operator.post(`organizations/${org.id}/rebuild`));
  expect(await errorOf(poll(forgotten))).toBe("access_denied");
  await must(200, ask());
  await org.refresh();
  expect((await must(200, org.admin.get("approval-policy"))).maxSignInAgeSeconds).toBe(600);
});

test("an organization can require a passkey for approving, of stored secrets too, and never for denying", async () => {
  await using stack = await startOwnStack({ OIDC_ISSUER: "https://id.example.com" });
  const { org, person, request, decide, poll } = await withServer(stack.server);
  await must(200, org.admin.patch(person.path, { role: "approver" }));
  const key = new Authenticator();
  await must(201, addPasskey(person, key));
  await must(400, org.admin.put("approval-policy", { signInMethods: [] }));
  await must(200, org.admin.put("approval-policy", { signInMethods: ["passkey", "sso"] }));
  const secrets = await withRequester(stack.server, "review", org);
  const { path } = await secrets.ask(await secrets.newRecord({ value: "secret" }));

  const [first, second] = [await request(), await request()];
  expect((await must(403, decide(first, true))).details.signInMethods).toEqual(["passkey", "sso"]);
  expect((await must(403, (await person.visitor.api()).post(`${path}/approve`))).code).toBe("SIGN_IN_AGAIN");
  await must(204, decide(second, false));
  await must(200, person.visitor.usePasskey(key));
  await must(204, decide(first, true));
  await must(200, poll(first));
  await must(200, (await person.visitor.api()).post(`${path}/approve`));
  expect(await org.events({ action: "approval.approved" })).toMatchObject([{ metadata: { method: "passkey" } }]);
  expect(await org.events({ action: "approval_policy.updated" })).toHaveLength(1);
});

test("a resource's older scope of the name approvals:request keeps working, and never lets an agent ask", async () => {
  const { org, agent, ask } = await withServer(server);
  const NAME = "approvals:request";
  await must(400, org.admin.post("resources", { identifier: "https://new.example", name: "New", scopes: [NAME] }));
  const [old, holder] = [
    await org.newResource(),
    await org.newAgent([...PAY_SCOPES, "agents:write", "agents:read", "tokens:delegate"]),
  ];
  await server.sql(`
    update agents set scopes = array_remove(scopes, '${NAME}'), has_built_in_approvals_scope = false where organization_id = '${org.id}';
    update agents set scopes = scopes || '{${NAME}}' where agent_id = '${holder.agentId}';
    update resources set scopes = scopes || '{${NAME}}' where resource_id = '${old.resourceId}'`);
  await must(204, server.operator.post(`organizations/${org.id}/rebuild`));
  await org.refresh();

  expect((await must(200, server.requestToken(holder, { resource: old.identifier }))).scope).toBe(NAME);
  expect((await must(200, server.requestToken(holder))).scope).not.toContain(NAME);
  const session = await server.login(holder);
  await must(201, server.delegate(session.token, agent, NAME, { resource: old.identifier }));
  await must(200, org.admin.patch(`resources/${old.resourceId}`, { scopes: [NAME, "files:read"] }));
  await must(201, org.admin.post("people", { email: "old@example.com", role: "member", scopes: [NAME] }));
  expect(await errorOf(ask({}, holder))).toBe("unauthorized_client");
  const spareAdmin = await must(201, server.operator.post(`organizations/${org.id}/admin`));
  expect(await errorOf(server.requestToken(spareAdmin, { resource: old.identifier }))).toBe("invalid_scope");
  const newcomer = await newAsker(org);
  expect(await errorOf(ask({}, newcomer))).toBe("unauthorized_client");

  await must(204, org.admin.delete(`resources/${old.resourceId}`));
  const child = await must(201, session.post("agents", agentFields({ scopes: [NAME, "pay:write"] })));
  expect(await errorOf(ask({}, await must(201, org.admin.post(`agents/${child.agentId}/credentials`))))).toBe(
    "unauthorized_client",
  );

  for (const { agentId } of [holder, newcomer, child])
    await must(200, org.admin.patch(`agents/${agentId}`, { scopes: PAY_SCOPES }));
  await must(200, org.admin.patch(`agents/${holder.agentId}`, { scopes: [...PAY_SCOPES, NAME] }));
  await must(200, ask({}, holder));
});
