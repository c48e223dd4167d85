import { compareSync, hashSync } from "bcryptjs";
import { expect, test } from "vitest";
import { basic, inParallel, must, tally } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";

/** Logs each bcrypt comparison. */
const withSpy = (source) =>
  source.replace(
    /matches: \((\w+), (\w+), (\w+)\) => (compare\w*)\(/,
    'matches: ($1, $2, $3) => console.log("{\\"spy\\":1}") ?? $4(',
  );

test("bcrypt and digests work side by side, rotation moves between them, and wrong secrets buy no work", async () => {
  await using stack = await startOwnStack({}, withSpy);
  const { server } = stack;
  const org = await server.newOrganization();
  const old = await org.newAgent();
  await stack.restart({ SECRET_STORE: "bcrypt" });
  const agent = await org.newAgent(["tokens:read"]);
  const verifierOf = async ({ credentialId }) =>
    (await server.sql("select verifier from credentials where credential_id = $1", [credentialId]))[0].verifier;
  const comparisons = () => server.logLines().filter((line) => line.spy).length;
  const rotate = (which, body) =>
    must(200, org.admin.post(`agents/${which.agentId}/credentials/${which.credentialId}/rotate`, body));

  const [, hash, hint] = /^bcrypt:(\$2b\$10\$.{53})(#\w{12})$/.exec(await verifierOf(agent));
  expect(compareSync(agent.clientSecret, hash)).toBe(true);
  const token = await server.token(old);
  const headers = { Authorization: basic(agent.clientId, agent.clientSecret) };
  expect((await must(200, server.call("POST", "token/introspect", { form: { token }, headers }))).active).toBe(true);
  expect(comparisons()).toBe(1);

  // bcrypt reads 72 bytes, which is just a secret's length.
  const flood = await inParallel(110, (index) =>
    server.requestToken({ ...agent, clientSecret: agent.clientSecret + index }),
  );
  expect(tally(flood.map(({ status }) => status))).toEqual({ 401: 100, 429: 10 });
  expect(comparisons()).toBe(1);
  await server.token(agent);

  const moved = await rotate(old, { gracePeriodSeconds: 60 });
  expect(await verifierOf(old)).toMatch(/^bcrypt:/);
  await Promise.all([server.token(old), server.token(moved)]);
  const last = await rotate(old);
  expect([(await server.requestToken(moved)).status, (await server.requestToken(last)).status]).toEqual([401, 200]);

  // The hint alone logs no one in, and buys only so many checks.
  await server.sql("update credentials set verifier = $1 where credential_id = $2", [
    `bcrypt:${hashSync("other", 4)}${hint}`,
    agent.credentialId,
  ]);
  await stack.wipeOrganizations();
  const before = comparisons();
  const statuses = [];
  for (let count = 0; count < 12; count++) statuses.push((await server.requestToken(agent)).status);
  expect([tally(statuses), comparisons() - before]).toEqual([{ 401: 10, 429: 2 }, 10]);

  await stack.restart({ SECRET_STORE: "sha256" });
  await org.refresh();
  await server.token(last);
  await server.token(await rotate(old));
  expect(await verifierOf(old)).toMatch(/^sha256:/);
});
