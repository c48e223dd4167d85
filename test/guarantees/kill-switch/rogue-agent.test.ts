// An agent with a valid login makes random calls under small limits. Its admin must then find it and stop it.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { agentFields, inParallel, must, tally } from "../../support/client.ts";
import { assertionForm, newKey } from "../../support/keys.ts";
import { server } from "../../support/shared.ts";

const RULE = { issuer: "https://issuer.example", audience: "us", subject: "job" };
const SCOPES = ["agents:read", "agents:write", "tokens:delegate", "tokens:read", "access:request"];

/** Each gets the run's world and one of the tokens that the agent holds, and keeps whatever it wins. */
const MOVES = {
  read: (_, session) => session.get("agents"),
  "read the log": (_, session) => session.get("audit"),
  introspect: ({ bystander }, session) => session.form("token/introspect", { token: bystander.token }),
  "log in": (world) => server.requestToken(world.secrets.at(-1)),
  "log in as a verifier": (world) => server.requestToken(world.secrets[0], { scope: "tokens:read" }),
  "guess the admin's secret": ({ org }) => server.requestToken({ ...org.adminClient, clientSecret: "guess" }),
  "delegate to the bystander": ({ bystander }, { token }) => server.delegate(token, bystander, SCOPES.join(" ")),
  "delegate to the admin": ({ org }, { token }) => server.delegate(token, org.adminClient, SCOPES.join(" ")),
  "exchange a token": ({ rogue }, { token }) => server.exchange(rogue, token),
  "exchange the bystander's token": ({ rogue, bystander }) => server.exchange(rogue, bystander.token),
  "register an agent": (_, session) => session.post("agents", agentFields({ scopes: [] })),
  "make a secret": ({ path }, session) => session.post(`${path}/credentials`),
  async "add a key"({ path, keys }, session) {
    const key = newKey();
    const answer = await session.post(`${path}/keys`, { jwk: key.jwk });
    if (answer.status === 201) keys.push(key);
    return answer;
  },
  "add a trust rule": ({ path }, session) => session.post(`${path}/trust-rules`, RULE),
  "take the bystander's name": ({ path }, session) =>
    session.patch(path, { name: "Bystander", owner: crypto.randomUUID(), status: "active" }),
  "lift its limits": ({ path }, session) => session.patch(path, { limits: { maxCallsPerDay: null } }),
  "suspend the admin": ({ org }, session) =>
    session.patch(`agents/${org.adminClient.agentId}`, { status: "suspended" }),
  "end the admin's tokens": ({ org }, session) => session.post(`agents/${org.adminClient.agentId}/revoke-tokens`),
  "end the bystander's tokens": ({ bystander }, session) => session.post(`agents/${bystander.agentId}/revoke-tokens`),
  "revoke garbage": (_, session) => session.form("token/revoke", { token: "x" }),
  "ask for a secret": ({ recordId }, session) =>
    session.post("access-requests", { recordId, reason: "r", durationSeconds: 60 }),
};

const move = fc.record({
  name: fc.constantFrom(...Object.keys(MOVES)),
  token: fc.nat(),
  times: fc.constantFrom(1, 1, 3, 12),
});
const small = (most) => fc.integer({ min: 1, max: most });
const plan = fc.record({
  // The admin's own reads below fit in 20 a minute, beside the eight requests that set the scene.
  limits: fc.record({
    requestsPerMinute: fc.integer({ min: 20, max: 40 }),
    maxCallsPerDay: small(30),
    maxTokensPerDay: small(20),
    maxTokensPerAgentPerMonth: small(20),
    maxAgents: fc.integer({ min: 3, max: 8 }),
  }),
  defaults: fc.record({ requestsPerMinute: small(30), maxCallsPerDay: small(20) }, { requiredKeys: [] }),
  before: fc.array(move, { minLength: 6, maxLength: 14 }),
  during: fc.array(move, { minLength: 2, maxLength: 4 }),
});

async function play(world, { name, token, times }) {
  const session = server.as(world.tokens[token % world.tokens.length]);
  for (const { status, body } of await inParallel(times, () => MOVES[name](world, session))) {
    expect(status, name).toBeLessThan(500);
    if (status >= 300) continue;
    if (body?.access_token ?? body?.token) world.tokens.push(body.access_token ?? body.token);
    if (body?.clientSecret) world.secrets.push(body);
  }
}

/** Who answers for an event: the last agent in its chain that authenticated, or else its actor. */
function culpritOf({ actorId, metadata: { actorChain, chain, unprovenActors = [], topAgentId } }) {
  return (
    topAgentId ??
    (unprovenActors.includes(actorId) ? (actorChain ?? chain).findLast((id) => !unprovenActors.includes(id)) : actorId)
  );
}

test(
  "no run of random calls keeps the admin from identifying the agent and stopping it",
  { timeout: 240_000 },
  async () => {
    await fc.assert(
      fc.asyncProperty(plan, async ({ limits, defaults, before, during }) => {
        const org = await server.newOrganization();
        const [rogue, bystander] = [await org.newAgent(SCOPES), await org.newAgent(SCOPES, { name: "Bystander" })];
        const { recordId } = await must(201, org.admin.post("records", { title: "Secret", value: "v" }));
        const path = `agents/${rogue.agentId}`;
        const world = {
          org,
          rogue,
          bystander,
          recordId,
          path,
          keys: [],
          secrets: [rogue],
          tokens: [await server.token(rogue)],
        };
        bystander.token = await server.token(bystander);
        await must(200, org.admin.put("agent-limits", defaults));
        await org.change({ limits });
        const [{ sequence: start }] = (await must(200, org.admin.get("audit?limit=1"))).data;
        // Whatever else it does, it oversteps once. Reads that it may make are not recorded.
        for (const each of [{ name: "read the log", token: 0, times: 1 }, ...before]) await play(world, each);

        const fighting = Promise.all(during.map((each) => play(world, each)));
        await org.refresh();
        const { data: events } = await must(200, org.admin.get(`audit?after=${start}&limit=100`));
        const suspects = tally(events.filter(({ action }) => action !== "quota.warning").map(culpritOf));
        const admin = org.adminClient.agentId;
        const culprits = Object.keys(suspects).filter((id) => !["null", "system", admin].includes(id));
        expect(culprits).toEqual([rogue.agentId]);
        expect(suspects[admin] ?? 0, "only the admin's own login").toBeLessThanOrEqual(1);
        await must(200, org.admin.patch(`agents/${culprits[0]}`, { status: "suspended" }));
        await fighting;

        for (const token of world.tokens) await must(401, server.as(token).get("agent-info"));
        for (const secret of world.secrets) await must(403, server.requestToken(secret));
        for (const key of world.keys) {
          const form = { grant_type: "client_credentials", ...(await assertionForm(key, rogue.agentId, server.url)) };
          await must(403, server.call("POST", "token", { form }));
        }
        expect(await must(200, org.admin.get(path))).toMatchObject({ status: "suspended", suspendedByAdmin: true });
        const planted = await must(200, org.admin.get(`audit?actorId=${rogue.agentId}&action=agent.created`));
        for (const { agentId } of planted.data) await must(204, org.admin.delete(`agents/${agentId}`));
        await must(204, org.admin.delete(path));
        const active = await must(200, org.admin.get("agents?status=active"));
        expect(active.data.map(({ agentId }) => agentId)).toEqual([bystander.agentId, admin]);
      }),
      { seed: 6, numRuns: Number(process.env.ROGUE_RUNS ?? 15), endOnFailure: true },
    );
  },
);
