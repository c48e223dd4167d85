import { generateKeyPairSync, randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createLocalJWKSet, createRemoteJWKSet, decodeProtectedHeader, jwtVerify } from "jose";
import { expect, test } from "vitest";
import { readConfig } from "../../core/config.ts";
import { newShell } from "../cli/support.ts";
import { inParallel, must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";

const DAY = 86_400_000;
const kidOf = (token) => decodeProtectedHeader(token).kid;
const keySet = ({ server }, name = "jwks") => must(200, server.call("GET", `/.well-known/${name}.json`));
const published = async (stack) => (await keySet(stack)).keys.map((key) => key.kid);
const rotate = ({ server }, body) => must(200, server.operator.post("keys/rotate", body));
const issue = ({ server, admin }) => server.token(admin);

test("the next key is published before it signs, and one that is too new waits", async () => {
  await using stack = await startOwnStack();
  const cached = createLocalJWKSet(await keySet(stack));
  const before = await issue(stack);

  const second = await rotate(stack);
  const after = await issue(stack);
  expect([second.status, kidOf(after)]).toEqual(["active", second.kid]);
  expect(second.kid).not.toBe(kidOf(before));
  await jwtVerify(after, cached);
  await must(200, stack.server.as(before).get("agents"));

  const third = await rotate(stack, { algorithm: "EdDSA" });
  expect(third).toMatchObject({ status: "next", algorithm: "EdDSA" });
  expect(Date.parse(third.activatesAt) - Date.parse(third.createdAt)).toBe(900_000);
  expect(await published(stack)).toContain(third.kid);
  expect(kidOf(await issue(stack))).toBe(second.kid);

  await stack.travelTo(third.activatesAt);
  expect(decodeProtectedHeader(await issue(stack))).toMatchObject({ kid: third.kid, alg: "EdDSA" });
  const { data } = await must(200, stack.server.operator.get("keys"));
  expect(data.map((key) => key.status).sort()).toEqual(["active", "deleted", "next", "retired", "retired"]);
});

test("keys rotate under load with no failed request, also for a verifier that never refetches on a miss", async () => {
  await using stack = await startOwnStack({ KEY_PUBLISH_LEAD_SECONDS: "2" });
  const org = await stack.server.newOrganization();
  const keys = createRemoteJWKSet(new URL(`${stack.url}/.well-known/jwks.json`), {
    cacheMaxAge: 500,
    cooldownDuration: DAY,
  });
  const kids = new Set();
  let isDone = false;
  const load = inParallel(8, async () => {
    while (!isDone) {
      const token = await stack.server.token(org.adminClient);
      kids.add((await jwtVerify(token, keys)).protectedHeader.kid);
      expect(await org.isActive(token)).toBe(true);
    }
  });
  const rotations = (async () => {
    for (const algorithm of [undefined, undefined, "RS256", "EdDSA"]) {
      await sleep(200);
      await sleep(Math.max(0, Date.parse((await rotate(stack, { algorithm })).activatesAt) - Date.now()));
      await must(200, stack.server.call("GET", "/health/detailed"));
    }
    await expect.poll(() => kids.size, { timeout: 10_000 }).toBe(5);
  })().finally(() => (isDone = true));
  await Promise.all([load, rotations]);
});

test("a key rotates after 90 days, stays until its tokens expire, and verifies checkpoints for good", async () => {
  await using stack = await startOwnStack();
  const { checkpoint } = await must(200, (await stack.server.login(stack.admin)).get("audit/checkpoint"));
  const [first, second] = await published(stack);

  await stack.travelTo(Date.now() + 90 * DAY - 60_000);
  const last = await issue(stack);
  expect(kidOf(last)).toBe(first);
  await stack.travelTo(Date.now() + 90 * DAY);
  expect(kidOf(await issue(stack))).toBe(second);
  await must(200, stack.server.as(last).get("agents"));

  await stack.travelTo(Date.now() + 92 * DAY);
  expect(await published(stack)).not.toContain(first);
  await jwtVerify(checkpoint, createLocalJWKSet(await keySet(stack, "audit-jwks")));
  await stack.travelTo(Date.now() + 900 * DAY, { KEY_ROTATION_DAYS: "0" });
  expect(kidOf(await issue(stack))).toBe(second);
});

test("a rotation or deletion counts at once, however lately the keyring was read", async () => {
  await using stack = await startOwnStack({ KEY_PUBLISH_LEAD_SECONDS: "0" });
  for (let round = 0; round < 5; round++) {
    const { kid } = await rotate(stack);
    expect(kidOf(await issue(stack))).toBe(kid);
    await must(204, stack.server.operator.delete(`keys/${kid}`));
    expect(await published(stack)).not.toContain(kid);
  }
});

test("changing JWT_ALGORITHM rotates to it", async () => {
  await using stack = await startOwnStack();
  await issue(stack);
  await stack.restart({ JWT_ALGORITHM: "EdDSA" });
  expect(decodeProtectedHeader(await issue(stack)).alg).toBe("ES256");
  await stack.travelTo(Date.now() + 901_000, { JWT_ALGORITHM: "EdDSA" });
  expect(decodeProtectedHeader(await issue(stack)).alg).toBe("EdDSA");
});

test("an imported key signs, and once deleted as leaked it is gone for good", async () => {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const JWT_PRIVATE_KEY = privateKey.export({ type: "pkcs1", format: "pem" }).replaceAll("\n", "\\n");
  await using stack = await startOwnStack({ JWT_PRIVATE_KEY, JWT_ALGORITHM: "" });
  const leaked = await issue(stack);
  await jwtVerify(leaked, publicKey);

  await must(204, stack.server.operator.delete(`keys/${kidOf(leaked)}`));
  for (const step of [() => {}, stack.restart]) {
    await step();
    await must(401, stack.server.as(leaked).get("agents"));
    await must(200, (await stack.server.login(stack.admin)).get("agents"));
    expect(JSON.stringify([await keySet(stack), await keySet(stack, "audit-jwks")])).not.toContain(kidOf(leaked));
  }
  expect((await must(404, stack.server.operator.delete(`keys/${kidOf(leaked)}`))).code).toBe("KEY_NOT_FOUND");
});

test.each([
  ["rsa", { modulusLength: 2048 }, "pkcs8", "RS256"],
  ["ec", { namedCurve: "P-256" }, "sec1", "ES256"],
  ["ed25519", {}, "pkcs8", "EdDSA"],
])("an %s key with CRLF joins a keyring that is in use", async (kind, options, type, alg) => {
  const { privateKey, publicKey } = generateKeyPairSync(kind, options);
  await using stack = await startOwnStack({ JWT_ALGORITHM: "", KEY_PUBLISH_LEAD_SECONDS: "0" });
  const before = await issue(stack);
  await stack.restart({ JWT_PRIVATE_KEY: privateKey.export({ type, format: "pem" }).replaceAll("\n", "\r\n") });
  expect((await jwtVerify(await issue(stack), publicKey)).protectedHeader.alg).toBe(alg);
  await must(200, stack.server.as(before).get("agents"));
});

test("whoever replaces JWT_PRIVATE_KEY is told that the old key still counts, and how to end it", async () => {
  const newPem = () =>
    generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "pkcs8", format: "pem" });
  const first = newPem();
  await using stack = await startOwnStack({ JWT_PRIVATE_KEY: first, KEY_PUBLISH_LEAD_SECONDS: "0" });
  const { run } = newShell({ AGENTIDP_API_URL: stack.url, OPERATOR_TOKEN: stack.operatorToken });
  const warnings = () => stack.server.logLines().filter(({ event }) => event === "key.still_trusted");
  const old = await issue(stack);
  expect([(await run("keys list")).stderr, warnings()]).toEqual(["", []]);

  await stack.restart({ JWT_PRIVATE_KEY: newPem() });
  await must(200, stack.server.as(old).get("agents"));
  const advice = `agentidp keys delete ${kidOf(old)}`;
  expect(warnings()).toMatchObject([{ kid: kidOf(old), message: expect.stringContaining(advice) }]);
  const [, command] = /run: agentidp (.*)/.exec((await run("keys list")).stderr);
  expect((await run(command.replace("delete", "delete --yes"))).code).toBe(0);
  await must(401, stack.server.as(old).get("agents"));
  expect((await run("keys list")).stderr).toBe("");

  // Going back to an earlier key leaves the later one signing.
  const later = kidOf(await issue(stack));
  await stack.restart({ JWT_PRIVATE_KEY: first });
  expect(kidOf(await issue(stack))).toBe(later);
  expect((await run("keys list")).stderr).toContain(`agentidp keys delete ${later}`);
  expect(warnings().map(({ kid }) => kid)).toEqual([kidOf(old), later]);
});

test("a weak key, or one for another algorithm, is refused by name", () => {
  const pem = (modulusLength) =>
    generateKeyPairSync("rsa", { modulusLength }).privateKey.export({ type: "pkcs8", format: "pem" });
  const base = {
    OIDC_ISSUER: "https://id.example.com",
    DATABASE_URL: "postgres://db/app",
    ENCRYPTION_KEY: "ab".repeat(32),
  };
  expect(() => readConfig({ ...base, JWT_PRIVATE_KEY: pem(1024) })).toThrow("JWT_PRIVATE_KEY must");
  expect(() => readConfig({ ...base, JWT_PRIVATE_KEY: pem(2048), JWT_ALGORITHM: "ES256" })).toThrow(
    "JWT_ALGORITHM differs",
  );
});

test("keys are sealed, and ENCRYPTION_KEY rotates with nothing lost", async () => {
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  await using stack = await startOwnStack({ JWT_PRIVATE_KEY: privateKey.export({ type: "pkcs8", format: "pem" }) });
  const before = await published(stack);
  const directory = path.join(stack.objectsDir, "Keyring");
  const stored = readdirSync(directory)
    .map((name) => readFileSync(path.join(directory, name), "latin1"))
    .join();
  const { x, d } = privateKey.export({ format: "jwk" });
  expect([stored.includes(x), stored.includes(d)]).toEqual([true, false]);

  const ENCRYPTION_KEY = randomBytes(32).toString("hex");
  await stack.restart({ ENCRYPTION_KEY });
  await must(503, stack.server.requestToken(stack.admin));
  expect(stack.server.logLines().findLast((line) => line.status === 503).reason).toContain("ENCRYPTION_KEY");

  await stack.restart({ ENCRYPTION_KEY, ENCRYPTION_KEY_PREVIOUS: stack.settings.ENCRYPTION_KEY });
  await must(200, stack.server.operator.get("keys"));
  await stack.restart({ ENCRYPTION_KEY });
  expect(kidOf(await issue(stack))).toBe(before[0]);
  await rotate(stack);
  expect(kidOf(await issue(stack))).toBe(before[1]);
});

test("after ENCRYPTION_KEY is lost, deleting the two keys that it sealed gets tokens going again", async () => {
  await using stack = await startOwnStack();
  await issue(stack);
  await stack.restart({ ENCRYPTION_KEY: randomBytes(32).toString("hex") });
  for (const { kid } of (await must(200, stack.server.operator.get("keys"))).data) {
    await must(503, stack.server.requestToken(stack.admin));
    await must(204, stack.server.operator.delete(`keys/${kid}`));
  }
  await must(200, (await stack.server.login(stack.admin)).get("agents"));
});
