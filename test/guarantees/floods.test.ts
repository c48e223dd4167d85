import { randomBytes } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { replace } from "../faults/rig/bundle-edits.ts";
import { inParallel, must, tally } from "../support/client.ts";
import { assertionForm, registerKey } from "../support/keys.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY } from "../support/receiver.ts";

const withSpy = replace(
  "function sendAdmission(context, handle, admitting) {",
  "function sendAdmission(context, handle, admitting) { console.log(JSON.stringify({ sent: context.requestId }));",
);

const withShortList = replace("MOST_HANDLES = 1e5", "MOST_HANDLES = 10");

let stack, server;
beforeAll(async () => {
  stack = await startOwnStack({ CLIENT_ADDRESS_HEADER: "X-Test-Address" }, (source) => withShortList(withSpy(source)));
  ({ server } = stack);
});
afterAll(() => stack.stop());

const from = (address) => (client) => server.requestToken(client, {}, { "X-Test-Address": address });
const hex = (bytes) => randomBytes(bytes).toString("hex");
const wrong = ({ clientId }) => ({ clientId, clientSecret: `sk_live_${hex(32)}` });
const sibling = ({ clientId }) => wrong({ clientId: clientId.slice(0, -8) + hex(4) });
const stranger = ({ clientId }) => wrong({ clientId: hex(4) + clientId.slice(8) });

function reachedObject(answers) {
  const sent = new Set(server.logLines().map((line) => line.sent));
  return answers.filter(({ headers }) => sent.has(headers.get("X-Request-Id"))).length;
}

/** Sends waves of logins until one is refused whole in the Worker. Gives all the answers, and the last wave. */
async function floodUntilShed(send) {
  const all = [];
  let wave;
  async function next() {
    all.push(...(wave = await inParallel(40, send)));
    return reachedObject(wave);
  }
  await expect.poll(next, { ...EVENTUALLY, interval: 1 }).toBe(0);
  return { all, wave };
}

test("made-up organizations wake no object, get the usual answer, and lock out no real one", async () => {
  const [logIn, agent] = [from("198.51.100.1"), await (await server.newOrganization()).newAgent()];
  const usual = await logIn(wrong(agent));
  const { wave } = await floodUntilShed(() => logIn(stranger(agent)));
  expect(wave.map(({ status, body }) => [status, body])).toEqual(Array(40).fill([401, usual.body]));

  await must(200, logIn(agent));
  await must(200, logIn((await server.newOrganization()).adminClient));
  expect(reachedObject([await from("198.51.100.2")(stranger(agent))])).toBe(1);
});

test.each([
  ["one agent's", "198.51.100.3", wrong],
  ["made-up agents'", "2001:db8::1", sibling],
])("wrong secrets, %s, stop reaching the object, are all counted, and lock no one out", async (_, address, guess) => {
  const org = await server.newOrganization();
  const [logIn, agent] = [from(address), await org.newAgent()];
  const key = await registerKey(org, agent);
  const path = `agents/${agent.agentId}/credentials/${agent.credentialId}/rotate`;
  const rotated = await must(200, org.admin.post(path, { gracePeriodSeconds: 600 }));
  const { all, wave } = await floodUntilShed(() => logIn(guess(agent)));
  expect(tally(wave.map(({ status }) => status))).toEqual({ 429: 40 });

  for (const client of [agent, rotated, org.adminClient, await org.newAgent()]) await must(200, logIn(client));
  const form = { grant_type: "client_credentials", ...(await assertionForm(key, agent.agentId, server.url)) };
  await must(200, server.call("POST", "token", { form, headers: { "X-Test-Address": address } }));
  expect(reachedObject([await from("198.51.100.4")(guess(agent))])).toBe(1);

  const counted = async () =>
    (await org.events({ action: "auth.failed" })).reduce((sum, { metadata }) => sum + (metadata.count ?? 1), 0);
  await expect.poll(counted, EVENTUALLY).toBe(all.length + 1);
});

test("with more organizations than an isolate may list, their objects decide", async () => {
  const orgs = await inParallel(14, () => server.newOrganization());
  await stack.restart();
  const logIn = from("198.51.100.6");
  for (let wave = 0; wave < 5; wave++)
    expect(reachedObject(await inParallel(20, () => logIn(stranger(orgs[0].adminClient))))).toBe(20);
  for (const { adminClient } of orgs) await must(200, logIn(adminClient));
});

test("a secret that is kept in bcrypt passes the filter, and so does every secret with Postgres down", async () => {
  await stack.restart({ SECRET_STORE: "bcrypt" });
  const [logIn, agent] = [from("198.51.100.5"), await (await server.newOrganization()).newAgent()];
  await stack.postgres.stop();
  await inParallel(25, () => logIn(stranger(agent)));
  await floodUntilShed(() => logIn(wrong(agent)));
  await must(200, logIn(agent));
});
