import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { folderOf, isPlainPath } from "../../core/stored-secrets/vault-folder.ts";
import { outcome, rule, withRequester } from "../support/access.ts";
import { inParallel, must, tally } from "../support/client.ts";
import { EVENTUALLY, subscribe } from "../support/receiver.ts";
import { startCountingProxy } from "../support/transfer.ts";
import { startWithVault } from "./openbao.ts";

let bao, proxy, stack, server, stop, world, org;
beforeAll(async () => {
  ({ bao, proxy, stack, server, stop } = await startWithVault());
}, 300_000);
afterAll(() => stop());
beforeEach(async () => {
  world = await withRequester(server);
  ({ org } = world);
});

const inFolder = (part, name, id = org.id) => `secret/${part}/${folderOf(id)}${encodeURI(name)}`;
const write = (name, data = { password: "hunter2" }) => bao.call("POST", inFolder("data", name), { data });
const entitle = (name, title) => bao.call("POST", inFolder("metadata", name), { custom_metadata: { title } });
const sync = () => must(200, org.admin.post("admin/vault-sync"));
const reread = ({ recordId }) => must(200, org.admin.get(`records/${recordId}`));
const inVault = async (name) => (await write(name), world.newRecord({ vaultPath: name }));
const catalogue = async () =>
  (await must(200, org.admin.get("records?limit=100"))).data
    .map((each) => `${each.title} ${each.vaultPath} ${each.syncStatus}`)
    .sort();

test("a sync outlasts a read that meets Vault's rate quota, and a record cannot be pointed out of its folder", async () => {
  await write("db");
  proxy.intercept = (request, response) => {
    if (!request.url.endsWith("/db")) return false;
    proxy.intercept = undefined;
    return response.writeHead(429).end("{}");
  };
  expect((await sync()).lastError).toBeNull();
  expect([proxy.intercept, await catalogue()]).toEqual([undefined, ["db db FRESH"]]);

  const [record] = (await must(200, org.admin.get("records"))).data;
  await must(400, org.admin.patch(`records/${record.recordId}`, { vaultPath: "../../other/records/db" }));
  expect((await reread(record)).vaultPath).toBe("db");
});

test("a sync that finds nothing new downloads no record, and still notes its time", async () => {
  await using counting = await startCountingProxy(stack.gatewayUrl);
  await stack.restart({ DATABASE_HTTP_ENDPOINT: counting.url });
  try {
    const ofRecords = ({ body }) => body.includes('\\"records\\"') && body.includes(org.id);
    await write("first");
    await sync();
    const few = await counting.bytesOf(sync, ofRecords);
    await inParallel(20, (index) => write(`more-${index}`));
    await sync();
    const [record] = (await must(200, org.admin.get("records"))).data;
    expect(await counting.bytesOf(sync, ofRecords)).toBeLessThan(few + 10);
    expect(Date.parse((await reread(record)).syncedAt)).toBeGreaterThan(Date.parse(record.syncedAt));
  } finally {
    await stack.restart();
  }
});

describe("a share", () => {
  test("is of what Vault has at approval, and 50 redeems at once give one value", async () => {
    const record = await inVault("db/orders ü");
    expect(record).toMatchObject({ store: "vault", syncStatus: "FRESH", vaultRevision: 1 });
    await write("db/orders ü", { user: "app", password: "second" });
    const request = await world.ask(record);
    expect((await reread(record)).vaultRevision).toBe(2);
    const answers = await inParallel(50, () => world.redeem(request));
    expect(answers.filter(({ status }) => status === 200).map(({ body }) => JSON.parse(body.value))).toEqual([
      { user: "app", password: "second" },
    ]);
    expect(answers.map(outcome).filter((each) => !/^(200|409 ALREADY_REDEEMED|503 SERVICE)/.test(each))).toEqual([]);
  });

  test("that is renewed before it is redeemed still holds the value that was approved", async () => {
    const request = await world.ask(await inVault("renewed"));
    await write("renewed", { password: "changed since" });
    const renewed = await must(200, world.session.post(`${request.path}/renew`));
    const { value } = await must(200, world.redeem({ ...request, ...renewed }));
    expect(value).toBe("hunter2");
  });

  test("outlasts a seal, and one that someone else has unwrapped is reported", async () => {
    const record = await inVault("db");
    const [kept, stolen] = [await world.ask(record), await world.ask(record)];
    await bao.seal();
    expect(outcome(await world.redeem(kept))).toBe("503 VAULT_READ_ERROR");
    expect(outcome(await world.redeem(stolen))).toBe("503 VAULT_READ_ERROR");
    const { body } = proxy.requests.findLast(({ url }) => url.endsWith("unwrap"));
    await bao.unseal();
    await bao.call("POST", "sys/wrapping/unwrap", JSON.parse(body));
    expect(outcome(await world.redeem(kept))).toBe("200 hunter2");
    expect(outcome(await world.redeem(stolen))).toBe("409 SHARE_LOST");
    expect((await world.read(stolen)).status).toBe("UNFULFILLABLE");
  });
});

describe("when Vault fails at approval", () => {
  /** Brings the next attempt forward to now, and waits for it. */
  async function retry(request) {
    const { updatedAt } = await world.read(request);
    await server.sql("update access_requests set due_at = now() where request_id = $1", [request.requestId]);
    await sync();
    await expect.poll(async () => (await world.read(request)).updatedAt, EVENTUALLY).not.toBe(updatedAt);
    return world.read(request);
  }

  async function pausesOf(request) {
    const pauses = [];
    for (let now = request; now.status === "APPROVED"; now = await retry(request))
      pauses.push(Math.round((Date.parse(now.nextAttemptAt) - Date.parse(now.updatedAt)) / 1000));
    return [pauses, (await world.read(request)).status];
  }

  test("a transient fault has retries after 30 s, 1 min and 2 min, and one that passes ends in ISSUED by itself", async () => {
    const record = await inVault("db");
    await bao.seal();
    const [lucky, unlucky] = [await world.ask(record), await world.ask(record)];
    expect(await pausesOf(unlucky)).toEqual([[30, 60, 120], "UNFULFILLABLE"]);
    expect(tally(await world.movesOf(unlucky))).toEqual({
      requested: 1,
      approved: 1,
      issue_failed: 3,
      unfulfillable: 1,
    });
    expect([(await reread(record)).syncStatus, (await sync()).lastError]).toEqual([
      "STALE",
      "Vault is sealed or not ready",
    ]);
    await stack.restart();
    await bao.unseal();
    await expect.poll(async () => (await world.read(lucky)).status, { timeout: 45_000, interval: 500 }).toBe("ISSUED");
    expect(outcome(await world.redeem(lucky))).toBe("200 hunter2");
    expect((await reread(record)).syncStatus).toBe("FRESH");
  });

  test("a persistent fault has retries after 1, 2 and 4 min", async () => {
    const record = await inVault("db");
    await bao.allow(false);
    expect(await pausesOf(await world.ask(record))).toEqual([[60, 120, 240], "UNFULFILLABLE"]);
    await bao.allow(true);
  });

  test.each(["data", "metadata"])("a secret whose %s is deleted is terminal, and its record orphaned", async (part) => {
    const record = await inVault("db");
    await world.setRules(rule("review"));
    const request = await world.ask(record);
    await bao.call("DELETE", inFolder(part, "db"));
    expect(outcome(await org.admin.post(`${request.path}/approve`))).toBe("200 UNFULFILLABLE");
    expect((await reread(record)).syncStatus).toBe("ORPHANED");
    await write("db");
    await sync();
    expect((await reread(record)).syncStatus).toBe("FRESH");
  });
});

describe("an organization's folder", () => {
  test("is all that it reaches, whatever path it types", async () => {
    const other = await server.newOrganization();
    await bao.call("POST", inFolder("data", "db", other.id), { data: { password: "theirs" } });
    const escape = `../../${other.id}/records/db`;
    for (const vaultPath of [
      escape,
      `a/../${escape}`,
      escape.replaceAll(".", "%2e"),
      escape.replaceAll("/", "\\"),
      "a//b",
      ".\t./x",
      ".. /x",
    ])
      expect((await must(400, org.admin.post("records", { title: "T", vaultPath }))).details.field).toBe("vaultPath");
    for (const vaultPath of [
      `/${folderOf(other.id)}db`,
      `secret/data/${folderOf(other.id)}db`,
      "db?version=1#x",
      "．．/db",
    ])
      expect((await world.ask(await world.newRecord({ vaultPath }))).status).toBe("UNFULFILLABLE");
    expect((await sync()).counts).toEqual({ UNKNOWN: 0, FRESH: 0, STALE: 0, ORPHANED: 4 });
  });

  test("holds every path that is accepted, however it is cleaned or decoded", () => {
    const pieces = fc.constantFrom("..", ".", "/", "/", "%2e", "%2f", "\\", "a", " ", "\n", "?", "#");
    const folder = `/${folderOf(org.id)}`;
    const staysInside = (typed) =>
      [typed, decodeURIComponent(typed)].every(
        (each) =>
          path.posix.normalize(folder + each).startsWith(folder) &&
          new URL(folder + each.replace(/[?#]/g, "_"), "http://x").pathname.startsWith(folder),
      );
    fc.assert(
      fc.property(fc.string({ unit: pieces, maxLength: 6 }), (typed) => !isPlainPath(typed) || staysInside(typed)),
      { seed: 1, numRuns: 5000 },
    );
  });

  test("is discovered: new secrets are added, and a title links only if it is unique, for good", async () => {
    for (const title of ["Orders DB", "twice", "rival", "Rival"]) await world.newRecord({ title });
    for (const name of ["new", "pg/orders", "a/twice", "b/twice", "rival"]) await write(name);
    await entitle("pg/orders", "orders db");
    expect((await sync()).ambiguousTitles.map((title) => title.toLowerCase()).sort()).toEqual(["rival", "twice"]);
    const expected = [
      "Orders DB pg/orders FRESH",
      "Rival null UNKNOWN",
      "new new FRESH",
      "rival null UNKNOWN",
      "twice null UNKNOWN",
    ];
    expect(await catalogue()).toEqual(expected);
    const count = (await org.events()).length;
    await sync();
    expect(await org.events()).toHaveLength(count);

    await bao.call("DELETE", inFolder("metadata", "pg/orders"));
    await bao.call("DELETE", inFolder("metadata", "b/twice"));
    await write("Orders DB");
    const [found] = (await must(200, org.admin.get("records?q=new"))).data;
    const taken = { code: "RECORD_ALREADY_EXISTS", details: { recordId: found.recordId } };
    expect(await must(409, org.admin.post("records", { title: "Again", vaultPath: "new" }))).toMatchObject(taken);
    const [other] = (await must(200, org.admin.get("records"))).data.filter((each) => each.vaultPath !== "new");
    expect(await must(409, org.admin.patch(`records/${other.recordId}`, { vaultPath: "new" }))).toMatchObject(taken);
    await must(204, org.admin.delete(`records/${found.recordId}`));
    await sync();
    expect(await catalogue()).toEqual([
      "Orders DB Orders DB FRESH",
      "Orders DB pg/orders ORPHANED",
      "Rival null UNKNOWN",
      "rival null UNKNOWN",
      "twice a/twice FRESH",
    ]);
  });

  test("is synced on a schedule, in as many changes as it takes", async () => {
    await stack.restart({ VAULT_SYNC_INTERVAL_SECONDS: "1" });
    expect((await must(200, org.admin.get("admin/vault-sync-status"))).folder).toBe(`secret/${folderOf(org.id)}`);
    await inParallel(130, (index) => write(`many/${index}`));
    await expect.poll(async () => (await must(200, org.admin.get("records"))).total, EVENTUALLY).toBe(130);
    await stack.restart({ VAULT_SYNC_INTERVAL_SECONDS: "900" });
  });
});

test("no secret is in the clear in Postgres, the objects' storage or the log", async () => {
  const secrets = [
    bao.token,
    stack.settings.ENCRYPTION_KEY,
    stack.operatorToken,
    org.admin.token,
    "hunter2",
    "built-in value",
  ];
  for (const SECRET_STORE of ["sha256", "bcrypt", "vault"]) {
    await stack.restart({ SECRET_STORE });
    const agent = await org.newAgent();
    const rotated = await must(
      200,
      org.admin.post(`agents/${agent.agentId}/credentials/${agent.credentialId}/rotate`, { gracePeriodSeconds: 60 }),
    );
    const hook = await subscribe(org, ["*"]);
    secrets.push(agent.clientSecret, rotated.clientSecret, await server.token(rotated), hook.secret.slice(6));
    if (SECRET_STORE === "vault")
      secrets.push(JSON.parse((await bao.read(`agents/${agent.agentId}/did-key`)).privateJwk).d);
  }
  for (const record of [await inVault("db"), await world.newRecord({ value: "built-in value" })]) {
    const [redeemed, waiting] = [await world.ask(record), await world.ask(record)];
    await must(403, world.redeem({ ...waiting, claimToken: redeemed.claimToken }));
    await must(200, world.redeem(redeemed));
    secrets.push(redeemed.claimToken, waiting.claimToken);
  }
  secrets.push(...proxy.requests.filter(({ url }) => url.endsWith("unwrap")).map(({ body }) => JSON.parse(body).token));
  await org.events();
  await server.sql("checkpoint");

  // The files themselves, so that dead rows and write-ahead logs count too.
  const filesIn = (folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => path.join(entry.parentPath, entry.name));
  const postgresDir = path.join(stack.objectsDir, "../postgres");
  for (const files of [filesIn(postgresDir), filesIn(stack.objectsDir), [server.log]]) {
    const contents = files.map((file) => readFileSync(file));
    const holds = (needle) => contents.some((content) => content.includes(needle));
    expect(holds(world.agent.agentId), "what is there is found").toBe(true);
    expect([...secrets, '"d":"', "PRIVATE KEY"].filter(holds)).toEqual([]);
  }
});
