import { generateKeyPairSync, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { scheduler } from "node:timers/promises";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { openRecords } from "../../core/vaults/keeper/library.ts";
import { outcome, withRequester } from "../support/access.ts";
import { inParallel, must } from "../support/client.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { newUid, withKeeper } from "./secrets-manager.ts";

let world, org, keeper, sync, reread, catalogue;
beforeEach(async ({ onTestFinished }) => {
  world = await withKeeper(server, onTestFinished);
  ({ org, keeper, sync, reread, catalogue } = world);
});

const answers = (status, body) => (_request, response) => response.writeHead(status).end(JSON.stringify(body));

describe("the setting", () => {
  test("is sealed, audited, never shown, and the organization's own", async () => {
    const shown = await must(200, org.admin.get("keeper"));
    expect(shown).toMatchObject({ hostname: keeper.url, commanderUrl: null, lastAttemptAt: null });
    const events = await org.events({ action: "keeper.updated" });
    expect(events).toMatchObject([
      { actorId: org.adminClient.clientId, metadata: { hostname: keeper.url, fields: ["configuration"] } },
    ]);
    const rows = await server.sql("select * from keeper_applications where organization_id = $1", [org.id]);
    expect(rows[0].sealed_configuration).toMatch(/^v1\./);
    const everything = JSON.stringify([shown, events, rows]) + readFileSync(server.log, "utf8");
    for (const secret of [keeper.fields.appKey, keeper.fields.privateKey, keeper.configuration()])
      expect(everything).not.toContain(secret);

    const other = await withRequester(server);
    expect(outcome(await other.org.admin.get("keeper"))).toBe("404 KEEPER_NOT_CONFIGURED");
    const refusal = await must(400, other.org.admin.post("records", { title: "A", keeperUid: keeper.put("A") }));
    expect(refusal.message).toBe("keeperUid needs Keeper, which is not set up");
  });

  test("stays as it was when a new configuration does not work", async () => {
    const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
    const strangers = privateKey.export({ type: "pkcs8", format: "der" }).toString("base64");
    for (const [configuration, cause] of [
      [`US:${randomBytes(32).toString("base64url")}`, "A one-time access token is not one"],
      ["{", "as JSON or base64"],
      [keeper.configuration({ appKey: undefined }), "has no valid appKey"],
      [keeper.configuration({ hostname: `${keeper.url}/path?` }), "has no valid hostname"],
      [keeper.configuration({ privateKey: "AAAA" }), "keys do not load"],
      [keeper.configuration({ privateKey: strangers }), "Keeper denied the request"],
      [keeper.configuration({ appKey: randomBytes(32).toString("base64") }), "appKey does not open"],
    ]) {
      expect((await must(400, org.admin.put("keeper", { configuration }))).message).toContain(cause);
    }
    expect((await sync()).lastError).toBeNull();
    await must(200, org.admin.put("keeper", { configuration: JSON.stringify(keeper.fields, null, 2) }));
  });

  test("takes the open requests with it when it is removed, and leaves the records pinned", async () => {
    const record = await world.newRecord({ keeperUid: keeper.put("Database") });
    const [request, builtIn] = [await world.ask(record), await world.ask(await world.newRecord({ value: "kept" }))];
    await must(204, org.admin.delete("keeper"));
    await must(409, world.redeem(request));
    await expect.poll(async () => (await world.read(request)).statusReason, EVENTUALLY).toBe("Keeper was removed");
    expect(outcome(await world.redeem(builtIn))).toBe("200 kept");
    expect((await reread(record)).syncStatus).toBe("STALE");
    expect(await org.events({ action: "keeper.deleted" })).toHaveLength(1);
    expect((await world.ask(record)).statusReason).toBe("Keeper is not set up");

    await must(200, org.admin.put("keeper", { configuration: keeper.configuration() }));
    expect((await sync()).counts).toEqual({ FRESH: 1, STALE: 0, ORPHANED: 0, UNKNOWN: 0 });
  });
});

describe("a record", () => {
  test("is delivered once, as it was at issue, also after a renewal", async () => {
    const uid = keeper.put("Database", "first");
    keeper.put("Another");
    const record = await world.newRecord({ keeperUid: uid });
    expect(record).toMatchObject({ store: "keeper", syncStatus: "FRESH", vaultRevision: 2 ** 32 + 1 });
    const request = await world.ask(record);
    expect(keeper.queries.at(-1).requestedRecords).toEqual([uid]);
    const custom = [
      { type: "text", label: "password", value: ["custom"] },
      { type: "host", value: [{ hostName: "db", port: "5432" }] },
      { type: "fileRef", value: [newUid()] },
    ];
    keeper.put("Database", "second", { uid, custom });
    await must(200, world.session.post(`${request.path}/renew`, {}));
    expect(outcome(await world.redeem(request))).toBe("200 first");
    expect(outcome(await world.redeem(request))).toBe("409 ALREADY_REDEEMED");

    const { value } = await must(200, world.redeem(await world.ask(record)));
    expect(JSON.parse(value)).toEqual({ password: "second", "password 3": "custom", host: custom[1].value[0] });
    expect((await reread(record)).vaultRevision).toBe(2 ** 32 + 3);
  });

  test("is linked once by its title, and then follows its UID through a rename and a deletion", async () => {
    const record = await world.newRecord({ title: "Orders" });
    expect(record).toMatchObject({ store: "keeper", syncStatus: "UNKNOWN" });
    const uid = keeper.put(" ORDERS ", "pinned");
    await sync();
    keeper.put("Renamed", "pinned", { uid });
    const usurper = keeper.put("Orders", "usurper");
    await sync();
    expect(await catalogue()).toEqual([`Orders ${uid} FRESH`, `Orders ${usurper} FRESH`].sort());
    expect(outcome(await world.redeem(await world.ask(record)))).toBe("200 pinned");

    keeper.records.delete(uid);
    expect(await world.ask(record)).toMatchObject({
      status: "UNFULFILLABLE",
      statusReason: "Keeper no longer has the secret",
    });
    await sync();
    expect(await reread(record)).toMatchObject({ keeperUid: uid, syncStatus: "ORPHANED" });
    keeper.put("Restored", "pinned", { uid });
    await sync();
    expect((await reread(record)).syncStatus).toBe("FRESH");
    expect(await org.events({ action: "record.linked" })).toMatchObject([{ metadata: { keeperUid: uid } }]);
  });

  test("is left to an admin if its title fits two, and is not discovered again once it is deleted", async () => {
    const record = await world.newRecord({ title: "Twin", store: "keeper" });
    const [first, second] = [keeper.put("Twin"), keeper.put("twin")];
    expect((await sync()).ambiguousTitles).toEqual(["Twin"]);
    expect(await catalogue()).toEqual(["Twin undefined UNKNOWN"]);

    await must(200, org.admin.patch(`records/${record.recordId}`, { keeperUid: first }));
    expect((await sync()).ambiguousTitles).toEqual([]);
    expect(await catalogue()).toEqual([`Twin ${first} FRESH`, `twin ${second} FRESH`]);
    await must(409, org.admin.patch(`records/${record.recordId}`, { keeperUid: second }));
    await must(409, org.admin.post("records", { title: "TWIN" }));

    await must(204, org.admin.delete(`records/${record.recordId}`));
    await sync();
    expect(await catalogue()).toEqual([`twin ${second} FRESH`]);
  });

  test("belongs to one store", async () => {
    const keeperUid = keeper.put("Database");
    const [inKeeper, builtIn] = [await world.newRecord({ keeperUid }), await world.newRecord({ value: "a" })];
    const refusals = await Promise.all([
      org.admin.post("records", { title: "A", keeperUid, value: "a" }),
      org.admin.post("records", { title: "A", keeperUid, store: "vault" }),
      org.admin.post("records", { title: "A", store: "vault" }),
      org.admin.patch(`records/${inKeeper.recordId}`, { value: "a" }),
      org.admin.patch(`records/${builtIn.recordId}`, { keeperUid }),
      world.session.post("access-requests", {
        recordId: inKeeper.recordId,
        reason: "a",
        durationSeconds: 60,
        delivery: "one_time_share",
      }),
    ]);
    expect(refusals.map(({ body }) => body.message)).toEqual([
      "keeperUid cannot be given with value",
      "store must be keeper with keeperUid",
      "store needs Vault, which is not set up",
      "value of a Keeper record is changed in Keeper",
      "keeperUid is for Keeper records only",
      "delivery needs Keeper Commander, which is not set up",
    ]);
  });
});

describe("a fault", () => {
  test.each([
    ["transient", "Keeper answered 502", { intercept: answers(502, "hunter2") }],
    ["transient", "Keeper is throttling this application", { intercept: answers(403, { error: "throttled" }) }],
    ["transient", "Keeper could not be reached", { intercept: (request) => request.socket.destroy() }],
    ["persistent", "Keeper denied the request", { intercept: answers(403, { error: "access_denied" }) }],
    ["persistent", "Keeper denied the request", { intercept: answers(401, { error: "key", key_id: 11 }) }],
    ["persistent", "Keeper answered 302", { intercept: answers(302, {}) }],
    ["persistent", "Keeper gave an answer of the wrong shape", { intercept: answers(200, { records: [] }) }],
    ["persistent", "Keeper gave an answer of the wrong shape", { rewrite: () => ({}) }],
  ])("is %s when %s, and never reads as an empty list", async (fault, reason, behaviour) => {
    const record = await world.newRecord({ keeperUid: keeper.put("Database") });
    Object.assign(keeper, behaviour);
    expect(await sync()).toMatchObject({ lastError: reason, counts: { STALE: 1, ORPHANED: 0 } });
    expect(await world.ask(record)).toMatchObject({ status: "APPROVED", statusReason: reason });
    expect(await org.events({ action: "access.issue_failed" })).toMatchObject([{ metadata: { fault } }]);
  });

  test("in one record, which the library would skip, fails the sync and spares the others' requests", async () => {
    const [uid, sound] = [keeper.put("Damaged"), await world.newRecord({ keeperUid: keeper.put("Sound") })];
    await sync();
    keeper.put("Damaged", "hunter2", { uid, isDamaged: true });
    expect(await sync()).toMatchObject({
      lastError: `Keeper sent a record that does not open: ${uid}`,
      counts: { ORPHANED: 0 },
    });
    expect(outcome(await world.redeem(await world.ask(sound)))).toBe("200 hunter2");
  });

  test("in every item of a huge list is named like any other", async () => {
    const junk = Array(300_000).fill({});
    const uid = keeper.put("Database", "a", { fields: junk });
    expect((await sync()).lastError).toBe(`Keeper sent a record that does not open: ${uid}`);
    for (const lists of [{ records: junk }, { folders: junk }]) {
      keeper.rewrite = () => lists;
      expect((await sync()).lastError).toBe("Keeper gave an answer of the wrong shape");
    }
  });

  test("of size ends any call but a sync at 256 KiB", async () => {
    const record = await world.newRecord({ keeperUid: keeper.put("Database") });
    keeper.rewrite = (answer) => ({ ...answer, padding: "x".repeat(300_000) });
    const problem = "Keeper gave an answer larger than 256 KiB";
    expect((await world.ask(record)).statusReason).toBe(problem);
    const refusal = await must(400, org.admin.put("keeper", { configuration: keeper.configuration() }));
    expect([refusal.message, (await sync()).lastError]).toEqual([`configuration does not work: ${problem}`, null]);
  });

  test("in a record's text puts none of that text in the log", async () => {
    const uid = keeper.put("Database", "a", { plaintext: "pass\nphrase-1" });
    expect((await sync()).lastError).toContain(uid);
    await expect.poll(() => readFileSync(server.log, "utf8"), EVENTUALLY).toContain(`does not open: ${uid}`);
    expect(readFileSync(server.log, "utf8")).not.toContain("phrase-1");
  });

  test("about Keeper's public key makes one more call, with the key that Keeper names", async () => {
    const keyIds = [];
    keeper.intercept = (request, response) =>
      keyIds.push(request.headers.publickeyid) && answers(401, { error: "key", key_id: 11 })(request, response);
    await must(400, org.admin.put("keeper", { configuration: keeper.configuration({ serverPublicKey: undefined }) }));
    expect(keyIds).toEqual(["10", "11"]);
  });
});

describe("organizations that read at once", () => {
  test("each get all of their own records and nothing else, even under the same UIDs", async () => {
    const worlds = [world, ...(await inParallel(2, () => withKeeper(server, onTestFinished)))];
    const uids = Array.from({ length: 6 }, newUid);
    for (const [index, { keeper }] of worlds.entries())
      for (const uid of uids) keeper.put(`Of ${index}`, `${index} ${uid}`, { uid });
    // Every host holds its answer until all have been asked, so that the calls are sure to overlap.
    let gate;
    async function together(work) {
      gate = { ...Promise.withResolvers(), waiting: 0 };
      return Promise.all(worlds.map(work));
    }
    for (const { keeper } of worlds) {
      keeper.intercept = () => {
        if (++gate.waiting >= worlds.length) gate.resolve();
        return gate.promise;
      };
    }

    for (let round = 0; round < 3; round++) {
      for (const report of await together((each) => each.sync()))
        expect(report).toMatchObject({ lastError: null, counts: { FRESH: uids.length, ORPHANED: 0 } });
    }
    await together(async (each, index) => {
      const { data } = await must(200, each.org.admin.get("records"));
      expect(data.map(({ title }) => title)).toEqual(uids.map(() => `Of ${index}`));
      for (const record of data)
        expect(outcome(await each.redeem(await each.ask(record)))).toBe(`200 ${index} ${record.keeperUid}`);
    });
  });

  // A turn in workerd is too short for the calls above to cross inside the library. These are made to.
  test("take turns in the library, even if a call stalls halfway", async () => {
    vi.stubGlobal("scheduler", scheduler);
    onTestFinished(() => vi.unstubAllGlobals());
    const applications = [keeper, (await withKeeper(server, onTestFinished)).keeper];
    const uids = applications.map((each) => [each.put("A"), each.put("B")]);
    const opened = await Promise.all(
      applications.map((each) =>
        openRecords(each.fields, (key) => scheduler.wait(10).then(() => each.answerWith(key))),
      ),
    );
    expect(opened.map((records) => records.map(({ recordUid }) => recordUid))).toEqual(uids);
  });

  test("do not wait for one whose host hangs", async () => {
    const other = await withKeeper(server, onTestFinished);
    const record = await world.newRecord({ keeperUid: keeper.put("Database") });
    const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
    keeper.intercept = () => (asked.resolve(), released.promise);
    const hanging = sync();
    await asked.promise;

    other.keeper.put("Theirs");
    expect(await other.sync()).toMatchObject({ lastError: null, counts: { FRESH: 1 } });
    expect(await world.ask(record)).toMatchObject({
      status: "APPROVED",
      statusReason: "Keeper did not answer in time",
    });
    // It succeeds, so it was still waiting all that while.
    released.resolve();
    expect((await hanging).lastError).toBeNull();
  });
});
