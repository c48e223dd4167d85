import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { COMMANDS, newShareName } from "../../core/vaults/keeper/commands.ts";
import { buildCli } from "../../scripts/build/clients.ts";
import { outcome, rule } from "../support/access.ts";
import { must } from "../support/client.ts";
import { followTwice } from "../support/guides.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { API_KEY, startCommander } from "./commander.ts";
import { startApplication } from "./secrets-manager.ts";
import { clientIdOf, withSharing } from "./sharing.ts";

let commander, world, org, uid, record, ask, issued, until, untilShares, untilSetting;
beforeAll(async () => {
  [commander] = await Promise.all([startCommander(), buildCli()]);
}, 300_000);
afterAll(() => commander.stop());

async function setUp(on, onEnd) {
  world = await withSharing(on, commander, onEnd);
  ({ org, uid, record, askToShare: ask, issued, until, untilShares, untilSetting } = world);
}

describe("a one-time share", () => {
  beforeEach(({ onTestFinished }) => setUp(server, onTestFinished));

  test("is delivered once, ends within the lease, is withdrawn on release, and is written nowhere", async () => {
    const request = await issued({ durationSeconds: 659, reason: "' --expire 180d; `whoami` &#39;" });
    const { value: url } = await must(200, world.redeem(request));
    expect(outcome(await world.redeem(request))).toBe("409 ALREADY_REDEEMED");
    const [share, ...others] = await commander.sharesOf(uid);
    expect([share, others]).toMatchObject([{ clientId: clientIdOf(url), isEditable: false }, []]);
    expect(share.expiresAt).toBeLessThanOrEqual(Date.parse(request.expiresAt));
    expect(share.expiresAt).toBeGreaterThanOrEqual(Date.parse(request.createdAt) + 600_000);

    const kept = await issued();
    await must(200, world.session.post(`${request.path}/release`));
    await untilSetting({ openShares: 1, failingWithdrawals: 0 });
    const { value: keptUrl } = await must(200, world.redeem(kept));
    expect(await commander.sharesOf(uid)).toMatchObject([{ clientId: clientIdOf(keptUrl) }]);
    const create = `one-time-share create --name ${share.name} --expire 10mi ${uid}`;
    expect(commander.commands.slice(1, 4)).toEqual([create, "sync-down", create]);
    expect(commander.commands.at(-1)).toBe(`one-time-share remove ${uid} ${share.name}`);

    await expect
      .poll(() => world.movesOf(request), EVENTUALLY)
      .toEqual(["requested", "approved", "issued", "redeemed", "released", "keeper.share_withdrawn"]);
    const tables = ["access_requests", "one_time_shares", "keeper_commanders"];
    const rows = await Promise.all(tables.map((table) => server.sql(`select * from ${table}`)));
    const everything = JSON.stringify([rows, await org.events()]) + readFileSync(server.log, "utf8");
    for (const secret of [url.split("#")[1], keptUrl.split("#")[1], API_KEY]) expect(everything).not.toContain(secret);
  });

  test.each([
    ["its agent is suspended", () => org.admin.patch(`agents/${world.agent.agentId}`, { status: "suspended" })],
    ["its agent is decommissioned", () => org.admin.delete(`agents/${world.agent.agentId}`)],
    ["its record is deleted", () => org.admin.delete(`records/${record.recordId}`)],
    ["Commander is removed", () => org.admin.put("keeper", { commander: null })],
    ["Keeper is removed", () => org.admin.delete("keeper")],
  ])("is withdrawn when %s", async (name, end) => {
    const request = await issued();
    await must(200, world.redeem(request));
    await untilShares(1);
    expect((await end()).status).toBeLessThan(300);
    await untilShares(0);
    await until(request, { status: "EXPIRED" });
    const apiKeys = () => server.sql("select from keeper_commanders where organization_id = $1", [org.id]);
    await expect.poll(apiKeys, EVENTUALLY).toHaveLength(name.endsWith("removed") ? 0 : 1);
  });

  test("is withdrawn when its organization is suspended, while other leases stay", async () => {
    const [shared, other] = [await issued(), await world.ask(record)];
    await must(200, world.redeem(shared));
    await org.change({ status: "suspended" });
    await untilShares(0);
    await org.change({ status: "active" });
    const session = await server.login(world.agent);
    expect((await must(200, session.get(shared.path))).statusReason).toBe("The organization was suspended");
    expect(outcome(await world.redeem(other, session))).toBe("200 hunter2");
  });

  test("is withdrawn before any other is started", async () => {
    const held = [await issued(), await issued(), await issued()];
    const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
    commander.intercept = () => (asked.resolve(), released.promise);
    const waiting = [await ask(), await ask(), await ask()];
    await asked.promise;
    const before = commander.commands.length;
    for (const { path } of held) await must(200, world.session.post(`${path}/release`));
    released.resolve();
    await until(waiting[2], { status: "ISSUED" });
    const verbs = commander.commands.slice(before).map((command) => command.split(" ")[1]);
    expect(verbs).toEqual(["remove", "remove", "remove", "create", "create"]);
  });

  test("waits behind the same delegator's, whichever agents that one asks through", async () => {
    const lead = await server.token(await org.newAgent(["access:request", "tokens:delegate"]));
    const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
    commander.intercept = () => (asked.resolve(), released.promise);
    const sessions = [];
    for (let count = 0; count < 7; count++)
      sessions.push(server.as((await must(201, server.delegate(lead, await org.newAgent(), "access:request"))).token));
    const requests = [];
    for (const session of sessions) requests.push((await ask({}, session)).requestId);
    await asked.promise;
    released.resolve();
    const issuedInOrder = async () =>
      (await org.events({ action: "access.issued" })).map(({ metadata }) => metadata.requestId);
    await expect.poll(issuedInOrder, EVENTUALLY).toHaveLength(requests.length);
    expect(await issuedInOrder()).toEqual(requests);
  });

  test("ends within a delegated token's life, and is withdrawn when that is revoked", async () => {
    const lead = await server.token(await org.newAgent(["access:request", "tokens:delegate"]));
    const delegate = (ms) =>
      must(
        201,
        server.delegate(lead, world.agent, "access:request", { expires_at: new Date(Date.now() + ms).toISOString() }),
      );
    const link = await delegate(185_000);
    const request = await issued({ durationSeconds: 3600 }, server.as(link.token));
    expect((await commander.sharesOf(uid))[0].expiresAt).toBeLessThanOrEqual(Date.parse(request.expiresAt));
    await must(204, org.admin.delete(`delegation-chains/${link.chain_id}`));
    await untilShares(0);

    await until(await ask({}, server.as((await delegate(65_000)).token)), { status: "UNFULFILLABLE" });
  });

  test("is replaced by a renewal until it is redeemed, and follows an approver's decision", async () => {
    await world.setRules(rule("review"));
    const request = await ask();
    const approver = await server.login(await org.newAgent(["access:approve"]));
    expect(await commander.sharesOf(uid)).toEqual([]);
    await must(200, approver.post(`${request.path}/approve`));
    await until(request, { status: "ISSUED", delivery: "one_time_share" });
    const [first] = await commander.sharesOf(uid);

    await world.setRules(rule("approve"));
    const renew = (durationSeconds) => world.session.post(`${request.path}/renew`, { durationSeconds });
    await must(400, renew(59));
    await must(200, renew(7200));
    await until(request, { status: "ISSUED" });
    await untilShares(1);
    const { value } = await must(200, world.redeem(request));
    expect((await must(200, renew(9000))).status).toBe("ISSUED");
    const [second, ...others] = await commander.sharesOf(uid);
    expect([second.clientId, others]).toEqual([clientIdOf(value), []]);
    expect(second.expiresAt).toBeGreaterThan(first.expiresAt + 6_000_000);
  });

  test("is withdrawn if its request is released while Commander is making it", async () => {
    const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
    commander.intercept = () => (asked.resolve(), released.promise);
    const request = await ask();
    await asked.promise;
    await must(200, world.session.post(`${request.path}/release`));
    released.resolve();
    await expect
      .poll(() => world.movesOf(request), EVENTUALLY)
      .toEqual(["requested", "approved", "released", "keeper.share_withdrawn"]);
    expect(await commander.sharesOf(uid)).toEqual([]);
  });

  test("waits its turn once 20 have been made in a minute, while withdrawals go on", async () => {
    const requests = [];
    for (let count = 0; count < 22; count++) requests.push(await ask());
    await untilShares(20);
    await until(requests[19], { status: "ISSUED" });
    await must(200, world.session.post(`${requests[0].path}/release`));
    await untilSetting({ openShares: 19 });
    expect(await world.read(requests[20])).toMatchObject({ status: "APPROVED", decidedBy: "policy" });
    await must(204, org.admin.delete("keeper"));
    await until(requests[21], { status: "EXPIRED" });
    await untilShares(0);
  });

  test("is refused where it cannot work, as is an API key that cannot share", async () => {
    const builtIn = await world.newRecord({ value: "a" });
    const asking = { recordId: record.recordId, reason: "a", durationSeconds: 60, delivery: "one_time_share" };
    const refusals = [
      await world.session.post("access-requests", { ...asking, durationSeconds: 59 }),
      await world.session.post("access-requests", { ...asking, recordId: builtIn.recordId }),
      await org.admin.post("records", { title: "A", keeperUid: `${uid.slice(0, 11)} --editable` }),
      await org.admin.put("keeper", { commander: { url: commander.url, apiKey: "key-that-lists" } }),
      await org.admin.put("keeper", { commander: { url: commander.url, apiKey: "unknown" } }),
      await org.admin.put("keeper", { commander: { url: `${commander.url}/elsewhere`, apiKey: API_KEY } }),
      await org.admin.put("keeper", { commander: { url: commander.url, apiKey: "a\r\nX: b" } }),
    ];
    expect(refusals.map(({ body }) => body.message)).toEqual([
      "durationSeconds must be at least 60 for a one-time share",
      "delivery can be one_time_share for Keeper records only",
      "keeperUid must be a record's UID: 22 letters, digits, - or _",
      "commander does not work: Commander denied the request",
      "commander does not work: Commander denied the request",
      "commander does not work: Commander answered 404",
      "commander.apiKey must be printable ASCII, without spaces",
    ]);
    await issued({ durationSeconds: 60 });
  });
});

test("a command has the same words whatever text is offered as its arguments, or is not made", () => {
  const nearly = (good) =>
    fc.oneof(
      fc.constant(good),
      fc
        .tuple(fc.nat(good.length), fc.nat(1), fc.constantFrom(..." \n\t\"'\\$;&#=\u00a0\0a-"))
        .map(([at, cut, text]) => good.slice(0, at) + text + good.slice(at + cut)),
    );
  const made = [];
  const minutes = fc.oneof(fc.integer({ min: -1, max: 43_200 }), fc.double());
  const property = fc.property(nearly("u".repeat(22)), nearly(newShareName()), minutes, (keeperUid, name, minutes) => {
    for (const [make, words] of [
      [COMMANDS.create, ["one-time-share", "create", "--name", name, "--expire", `${minutes}mi`, keeperUid]],
      [COMMANDS.remove, ["one-time-share", "remove", keeperUid, name]],
    ]) {
      let command;
      try {
        command = make({ keeperUid, name }, minutes);
      } catch (error) {
        expect(error.kind).toBe("terminal");
        continue;
      }
      expect(command).toMatch(/^[\w -]+$/);
      expect(command.split(" ")).toEqual(words);
      expect(keeperUid).not.toMatch(/^-/);
      made.push(command);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(made.length).toBeGreaterThan(100);
});

test("the guide's example runs as it is written, twice", { timeout: 300_000 }, async () => {
  commander.intercept = undefined;
  const keeper = await startApplication();
  onTestFinished(keeper.close);
  const uid = keeper.put("Orders database", "correct horse");
  await commander.addRecord(uid);
  const env = {
    KEEPER_CONFIGURATION: keeper.configuration(),
    COMMANDER_URL: commander.url,
    COMMANDER_API_KEY: API_KEY,
  };
  await followTwice("docs/guides/keeper.md", await server.newOrganization(), { env });
  await expect.poll(() => commander.sharesOf(uid), EVENTUALLY).toEqual([]);
});
