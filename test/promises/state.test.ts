import { createPrivateKey, randomBytes } from "node:crypto";
import { readdirSync } from "node:fs";
import { text } from "node:stream/consumers";
import { createLocalJWKSet, decodeJwt, jwtVerify } from "jose";
import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { askForBadges } from "../support/badges.ts";
import { must } from "../support/client.ts";
import { listen } from "../support/issuer.ts";
import { assertionForm, registerKey } from "../support/keys.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { addAccounts, checkAccounts } from "./saved-accounts.ts";
import { addActing, checkActing } from "./saved-acting.ts";
import { addIntegrations, checkIntegrations, kidOf, newSigningKey, warnedKeys } from "./saved-integrations.ts";
import { addPeople, checkPeople } from "./saved-people.ts";
import { dumpDatabase, openState, saveState } from "./saved-state.ts";
import { checkDigests, checkIdTokenKeys, newIdToken } from "./saved-vendors.ts";
import { finishWork, startWork } from "./unfinished-work.ts";

const FOLDER = `${import.meta.dirname}/states`;
const ISSUER = "https://id.example.com";
const [MINUTE, YEAR] = [60_000, 365 * 86_400_000];

async function writeState(file) {
  const settings = { OIDC_ISSUER: ISSUER, ALLOW_PRIVATE_URLS: "true", ENCRYPTION_KEY: randomBytes(32).toString("hex") };
  await using stack = await startOwnStack(settings);
  const { server } = stack;
  const { org, newRecord } = await withRequester(server);
  const resource = await org.newResource();
  const agent = await org.newAgent(["agents:read", "tokens:delegate", "files:read", "access:request"], {
    isPublic: true,
    endpoint: "https://agent.example",
  });
  const [key, suspended] = [await registerKey(org, agent), await org.newAgent()];
  await must(200, org.admin.patch(`agents/${suspended.agentId}`, { status: "suspended" }));
  const webhook = await must(
    201,
    org.admin.post("webhooks", {
      name: "Saved",
      url: "http://127.0.0.1:1/",
      events: ["partner.*"],
      headers: { Key: "saved" },
    }),
  );
  const [live, revoked] = [await server.token(agent), await server.token(agent)];
  await must(200, org.admin.form("token/revoke", { token: revoked }));
  const link = await must(201, server.delegate(live, org.adminClient, "files:read", { resource: resource.identifier }));
  await stack.restart({ SECRET_STORE: "bcrypt", JWT_PRIVATE_KEY: newSigningKey(), KEY_PUBLISH_LEAD_SECONDS: "0" });
  const hashed = await org.newAgent();
  const facts = {
    ...{ agent, suspended, hashed, resource, webhook, live, revoked, link, admin: org.adminClient },
    unfinished: await startWork(server),
    people: await addPeople(server),
    accounts: await addAccounts(server),
    acting: await addActing(server),
    integrations: await addIntegrations(server, live),
    idToken: await newIdToken(server, agent),
    privateJwk: key.privateKey.export({ format: "jwk" }),
    record: await newRecord({ value: "saved value" }),
    did: await must(200, server.call("GET", `/agents/${agent.agentId}/did.json`)),
    checkpoint: await must(200, org.admin.get("audit/checkpoint")),
  };
  const [limited, stopped] = [await org.newAgent(), await org.newAgent()];
  await must(200, org.admin.patch(`agents/${limited.agentId}`, { limits: { maxTokensPerDay: 1 } }));
  await server.token(limited);
  Object.assign(facts, { limited, stopped, events: await org.events() });
  await must(200, server.operator.post("compliance/controls/run"));
  const database = await dumpDatabase(server);
  // An event and a stop that are in the object alone.
  await stack.postgres.stop();
  facts.unshipped = await server.token(agent);
  await must(200, org.admin.patch(`agents/${stopped.agentId}`, { status: "suspended" }));
  await stack.worker.kill();
  saveState(file, stack, { settings: { ...settings, ALLOW_PRIVATE_URLS: "false" }, database, facts });
}

if (process.env.NEW_STATE) await writeState(`${FOLDER}/${process.env.NEW_STATE}.json.gz`);

const cases = readdirSync(FOLDER).flatMap((name) => [
  [name, "a minute", MINUTE],
  [name, "a year", YEAR],
]);

test.for(cases)("the state %s opens whole %s later", async ([name, , later]) => {
  await using stack = await openState(`${FOLDER}/${name}`, later);
  const { server, saved } = stack;
  const { agent, checkpoint, events, ...facts } = saved.facts;
  if (facts.integrations) await checkIntegrations(stack, facts.integrations, later === MINUTE);
  const admin = await server.login(facts.admin);
  // The oldest state has none.
  if (facts.unfinished) await finishWork(server, facts.unfinished, later === MINUTE);
  if (facts.people) await checkPeople(server, facts.people, later === MINUTE);
  if (facts.accounts) await checkAccounts(server, facts.accounts);
  if (facts.acting) await checkActing(server, facts.acting, later === MINUTE);
  if (facts.idToken) await checkIdTokenKeys(stack, later === MINUTE);
  const isActive = async (token) => (await must(200, admin.form("token/introspect", { token }))).active;
  const isLive = later === MINUTE;
  expect(await Promise.all([facts.live, facts.link.token, facts.unshipped, facts.revoked].map(isActive))).toEqual([
    isLive,
    isLive,
    isLive,
    false,
  ]);

  await server.token(agent, { resource: facts.resource.identifier });
  await server.token(facts.hashed);
  await must(403, server.requestToken(facts.suspended));
  const key = { alg: "ES256", privateKey: createPrivateKey({ key: facts.privateJwk, format: "jwk" }) };
  const assertion = await assertionForm(key, agent.agentId, ISSUER, {
    exp: Math.floor((saved.savedAt + later) / 1000) + 600,
  });
  await must(200, server.call("POST", "token", { form: { grant_type: "client_credentials", ...assertion } }));

  const { data } = await must(200, admin.get("audit?after=0&limit=100"));
  expect(data.slice(0, events.length)).toEqual(events);
  expect(data[events.length].metadata.jti).toBe(decodeJwt(facts.unshipped).jti);
  expect((await must(200, admin.get("audit/verify"))).verified).toBe(true);
  const { controls } = await must(200, server.operator.post("compliance/controls/run"));
  expect(controls.find(({ id }) => id === "CC7.2").status).toBe("passing");
  const counts = "select (select sum(count) from audit_counts) - (select count(*) from audit_events) as difference";
  expect(await server.sql(counts)).toEqual([{ difference: "0" }]);
  const keys = createLocalJWKSet(await must(200, server.call("GET", "/.well-known/audit-jwks.json")));
  expect((await jwtVerify(checkpoint.checkpoint, keys)).payload.hash).toBe(data[checkpoint.sequence - 1].hash);

  expect((await must(200, server.call("GET", "marketplace/agents?q=TALENT"))).data).toMatchObject([{ did: agent.did }]);
  await expect.poll(async () => (await askForBadges(server, agent)).status, EVENTUALLY).toBe(200);

  const isAdmins = async ({ agentId }) => (await must(200, admin.get(`agents/${agentId}`))).suspendedByAdmin;
  expect(await isAdmins(facts.suspended)).toBe(true);
  // States from before agents had limits have neither.
  if (facts.stopped) {
    await must(403, server.requestToken(facts.stopped));
    expect(await isAdmins(facts.stopped)).toBe(true);
    if (!isLive) await server.token(facts.limited);
    await must(429, server.requestToken(facts.limited));
  }
  if (isLive) {
    const { unproven_actors } = await must(200, admin.form("token/introspect", { token: facts.link.token }));
    expect(unproven_actors).toEqual([facts.admin.agentId]);
  }

  // What is sealed: the DID's key, a record's value and a webhook's secret.
  expect(await must(200, server.call("GET", `/agents/${agent.agentId}/did.json`))).toEqual(facts.did);
  await must(200, server.call("GET", `/agents/${agent.agentId}/agent-card.json`));
  const session = await server.login(agent);
  const { requestId, claimToken } = await must(
    201,
    session.post("access-requests", { recordId: facts.record.recordId, reason: "Why", durationSeconds: 60 }),
  );
  expect(await must(200, session.post(`access-requests/${requestId}/redeem`, { claimToken }))).toEqual({
    value: "saved value",
  });
  let delivery;
  await using receiver = await listen(async (request, response) => {
    delivery = { headers: request.headers, body: await text(request) };
    response.end();
  });
  // Through the API, a move would drop the headers.
  const hasHeaders = "headerNames" in facts.webhook;
  if (hasHeaders)
    await server.sql("update webhooks set url = $1 where webhook_id = $2", [receiver.url, facts.webhook.id]);
  await must(200, admin.patch(`webhooks/${facts.webhook.id}`, { url: receiver.url }));
  await must(202, admin.post(`webhooks/${facts.webhook.id}/test`));
  await expect.poll(() => delivery, EVENTUALLY).toBeDefined();
  const { "webhook-id": id, "webhook-timestamp": seconds, "webhook-signature": signature } = delivery.headers;
  expect(signature).toBe(new Webhook(facts.webhook.secret).sign(id, new Date(seconds * 1000), delivery.body));
  expect(delivery.headers.key).toBe(hasHeaders ? "saved" : undefined);

  // The first release's objects did not keep an agent's owner.
  await must(200, admin.post("agents/suspend", { owner: facts.hashed.owner }));
  await must(403, server.requestToken(facts.hashed));
});

test("saved digests still spare a download, and still find a change", async () => {
  await using stack = await openState(`${FOLDER}/0.2.0-vendors.json.gz`, MINUTE);
  await checkDigests(stack);
});

test("a key of the first release's is warned of when JWT_PRIVATE_KEY replaces it", async () => {
  await using stack = await openState(`${FOLDER}/0.1.0.json.gz`, MINUTE);
  expect(await warnedKeys(stack.server)).toEqual([]);
  await stack.restart({ JWT_PRIVATE_KEY: newSigningKey() });
  expect(await warnedKeys(stack.server)).toEqual([kidOf(stack.saved.facts.live)]);
});

test("what a peer did before admins were told apart is still a peer's", async () => {
  const asPeer = async (client, { agent, suspended, hashed, admin }) => {
    const record = (sequence, action, subject, actor, metadata) =>
      client.query(
        `insert into audit_events (organization_id, sequence, event_id, agent_id, actor_id, action, outcome, metadata,
                                   timestamp, previous_hash, hash)
         select organization_id, $1, gen_random_uuid(), agent_id, $2, $3, 'success', $4, now(), '', ''
         from agents where agent_id = $5`,
        [sequence, actor.agentId, action, metadata, subject.agentId],
      );
    await record(9001, "agent.suspended", suspended, agent, {});
    await record(9002, "agent.updated", hashed, agent, { fields: ["deploymentEnv", "owner", "name"] });
    await record(9003, "agent.updated", hashed, admin, { fields: ["owner"] });
  };
  await using stack = await openState(`${FOLDER}/0.1.0.json.gz`, MINUTE, asPeer);
  const { suspended, hashed, admin } = stack.saved.facts;
  const session = await stack.server.login(admin);
  const read = ({ agentId }) => must(200, session.get(`agents/${agentId}`));
  expect((await read(suspended)).suspendedByAdmin).toBe(false);
  expect((await read(hashed)).unconfirmedAttributes).toEqual(["deploymentEnv"]);
});
