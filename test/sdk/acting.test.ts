import { inspect } from "node:util";
import { Hono } from "hono";
import { decodeJwt } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { protect } from "../../sdk/typescript/src/verifier/hono.ts";
import { Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { PAYMENT, withServer } from "../support/acting.ts";
import { inParallel, must, tally } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { clientOf, failureOf } from "./support.ts";

function verifierFor({ identifier }, agent) {
  const verifier = new Verifier({ resource: identifier, client: clientOf(agent) });
  onTestFinished(() => verifier.close());
  return verifier;
}

/** One instance of a payments API, as a `fetch`. */
function paymentsApi({ payments, agent }) {
  const verifier = verifierFor(payments, agent);
  const app = new Hono()
    .get("/api/balance", protect(verifier, "pay:read"), (c) => c.json(c.var.agent.chain))
    .post("/api/pay", protect(verifier, "pay:write", { approved: "payment", spend: true }), (c) =>
      c.json(c.var.agent.authorizationDetails),
    );
  return async (input, init) => {
    const request = new Request(input, init);
    return request.url.startsWith(server.url) ? fetch(request) : app.fetch(request);
  };
}

test("a server calls onward for a caller whose token it never sees, with a key of its own", async () => {
  const setup = await withServer(server, { paymentsFields: { requireDpop: true } });
  const { agent, person, resource, payments } = setup;
  const { access_token: personsToken } = await setup.client.login(person);
  const caller = await verifierFor(resource, agent).verifyToken(personsToken);
  expect(inspect(caller, { depth: 9, showHidden: true, maxStringLength: null })).not.toContain(personsToken);

  const client = clientOf(agent, { dpop: true, fetch: paymentsApi(setup) });
  const token = await client.acting.callOnward(caller, { resource: payments.identifier, scopes: ["pay:read"] });
  const answer = await client.fetch(payments.identifier, { token })("/api/balance");
  expect(await answer.json()).toEqual([person.party, agent.agentId]);
  const copy = client.acting.callOnward({ ...caller }, { resource: payments.identifier });
  expect((await failureOf(copy)).code).toBe("INVALID_ARGUMENT");
});

test("an agent waits for the person's answer, and the API takes only an approved token, once", async () => {
  const setup = await withServer(server, { paymentsFields: { authorizationDetailsTypes: ["payment", "refund"] } });
  const { agent, person, payments, waiting, decide } = setup;
  const instances = [paymentsApi(setup), paymentsApi(setup)].map((fetch) => clientOf(agent, { fetch }));
  const pay = (token, index = 0) =>
    instances[index % 2].fetch(payments.identifier, { token })("/api/pay", { method: "POST" });
  const ask = (message, options) =>
    instances[0].acting.askApproval(person.email, { details: PAYMENT, scopes: ["pay:write"], message, ...options });

  const giveUp = new AbortController();
  const outcomes = Promise.all([
    ask("yes"),
    ask("yes", { details: [{ type: "refund" }] }),
    failureOf(ask("no")),
    failureOf(ask("ignored", { signal: giveUp.signal })),
  ]);
  await expect.poll(() => waiting(), EVENTUALLY).toHaveLength(4);
  for (const approval of await waiting())
    if (approval.bindingMessage !== "ignored") await must(204, decide(approval, approval.bindingMessage === "yes"));
  giveUp.abort();
  const [payment, refund, denied, abandoned] = await outcomes;
  expect([denied.code, abandoned.code]).toEqual(["access_denied", "ABORTED"]);

  for (const unapproved of [undefined, refund])
    expect(await (await pay(unapproved)).json()).toMatchObject({ error: "insufficient_authorization" });
  const answers = await inParallel(10, (index) => pay(payment, index));
  expect(tally(answers.map(({ status }) => status))).toEqual({ 200: 1, 401: 9 });
  expect(await answers.find(({ ok }) => ok).json()).toEqual(PAYMENT);

  const verifier = verifierFor(payments, agent);
  await expect(verifier.verifyToken(refund.access_token, [{ type: "payment" }])).rejects.toThrow(TypeError);
  const own = await verifier.verifyToken(await server.token(agent, { resource: payments.identifier }));
  expect((await failureOf(verifier.spend(own))).httpStatus).toBe(403);
});

test("an agent that logs in as a workload can call onward too", async () => {
  const { org, agent, person, payments, client } = await withServer(server);
  const platform = await startIssuer();
  onTestFinished(platform.close);
  await must(
    201,
    org.admin.post(`agents/${agent.agentId}/trust-rules`, { issuer: platform.issuer, audience: "us", subject: "job" }),
  );
  const workload = clientOf(
    { clientId: agent.agentId },
    { workloadToken: () => platform.sign({ aud: "us", sub: "job" }) },
  );
  const token = await workload.acting.callOnward((await client.login(person)).access_token, {
    resource: payments.identifier,
  });
  expect(decodeJwt(token.access_token).act.sub).toBe(agent.agentId);
});
