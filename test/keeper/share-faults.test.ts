import { randomBytes } from "node:crypto";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { API_KEY, startCommander } from "./commander.ts";
import { newUid } from "./secrets-manager.ts";
import { clientIdOf, withSharing } from "./sharing.ts";

let commander, world, org, uid, record, ask, issued, until, untilShares, untilSetting;
beforeAll(async () => {
  commander = await startCommander();
}, 300_000);
afterAll(() => commander.stop());

async function setUp(on, onEnd) {
  world = await withSharing(on, commander, onEnd);
  ({ org, uid, record, askToShare: ask, issued, until, untilShares, untilSetting } = world);
}

const answers = (status, body) => (_command, response) => response.writeHead(status).end(JSON.stringify(body));

describe("a one-time share", () => {
  beforeEach(({ onTestFinished }) => setUp(server, onTestFinished));

  test("whose answer never comes times out, and is withdrawn", async () => {
    await issued();
    commander.intercept = (command, _response, forward) => command.includes(" create ") && forward();
    const request = await ask();
    await untilShares(2);
    await until(request, { status: "APPROVED", statusReason: "Commander did not answer in time" });
    await untilShares(1);
  });

  test("of a record that Commander lacks leaves nothing to withdraw, and cannot use up its commands", async () => {
    const held = await issued();
    const before = commander.commands.length;
    world.record = await world.newRecord({ keeperUid: world.keeper.put("Elsewhere") });
    const requests = [];
    for (let count = 0; count < 10; count++) requests.push(await ask({ durationSeconds: 30 * 86_400 }));
    await until(requests[6], { statusReason: "Commander does not have the record" });
    await must(200, world.session.post(`${held.path}/release`));
    await untilSetting({ openShares: 0, failingWithdrawals: 0 });
    expect(commander.commands.length - before).toBe(7 * 3 + 1);
    await must(204, org.admin.delete("keeper"));
  });

  test("that somebody holds is withdrawn while the retries for those that nobody got wait their turn", async () => {
    const held = await issued();
    const [{ name }] = await commander.sharesOf(uid);
    commander.intercept = (command, response) => !command.endsWith(name) && response.writeHead(503).end();
    for (let count = 0; count < 12; count++) await ask();
    const failures = async () => {
      const sum = "select sum(failed_withdrawals)::int from one_time_shares where organization_id = $1";
      return (await server.sql(sum, [org.id]))[0].sum;
    };
    await expect.poll(failures, EVENTUALLY).toBe(12 + 10);
    await must(200, world.session.post(`${held.path}/release`));
    await untilSetting({ openShares: 12 });
    expect([await failures(), await commander.sharesOf(uid)]).toEqual([12 + 10, []]);
    // Or the retries would go on into the other tests.
    await server.sql("delete from one_time_shares where organization_id = $1", [org.id]);
    await must(204, org.admin.delete("keeper"));
  });

  test.each([
    [
      "transient",
      "APPROVED",
      "Commander answered 429",
      () => (commander.intercept = answers(429, { status: "error" })),
    ],
    ["transient", "APPROVED", "Commander answered 503", () => (commander.intercept = answers(503, "busy"))],
    [
      "persistent",
      "APPROVED",
      "Commander denied the request",
      () => (commander.intercept = answers(401, { status: "error" })),
    ],
    [
      "persistent",
      "APPROVED",
      "Commander gave an answer of the wrong shape",
      () => (commander.intercept = answers(200, { status: "success", message: "javascript:alert(1)" })),
    ],
    [
      "persistent",
      "APPROVED",
      "Commander does not have the record",
      async () => (world.record = await world.newRecord({ keeperUid: world.keeper.put("Elsewhere") })),
    ],
    ["terminal", "UNFULFILLABLE", "Commander cannot share a PAM record", () => commander.addRecord(uid, "pamUser")],
    [
      "terminal",
      "UNFULFILLABLE",
      "Commander cannot share a record whose UID starts with a hyphen",
      async () =>
        (world.record = await world.newRecord({
          keeperUid: world.keeper.put("Old", "a", { uid: `-e9${newUid().slice(3)}` }),
        })),
    ],
    ["terminal", "UNFULFILLABLE", "Keeper no longer has the secret", () => world.keeper.records.delete(uid)],
  ])("has a %s fault, and is %s, when %s", async (fault, status, statusReason, spoil) => {
    await spoil();
    await until(await ask(), { status, statusReason });
    await expect
      .poll(async () => (await org.events({ outcome: "failure" })).map(({ metadata }) => metadata.fault), EVENTUALLY)
      .toEqual([fault]);
    expect(await commander.sharesOf(uid)).toEqual([]);
  });
});

test("retries, withdrawals and the schedule outlast a restart and a new encryption key, and obey the outbound guard", async () => {
  const [first, second] = [randomBytes(32).toString("hex"), randomBytes(32).toString("hex")];
  await using stack = await startOwnStack({ ALLOW_PRIVATE_URLS: "true", ENCRYPTION_KEY: first });
  await setUp(stack.server, onTestFinished);
  const released = await issued();
  commander.intercept = answers(503, {});
  const retried = await ask({ durationSeconds: 3600 });
  await until(retried, { statusReason: "Commander answered 503" });
  await untilSetting({ failingWithdrawals: 1 });
  await must(200, world.session.post(`${released.path}/release`));
  await untilSetting({ failingWithdrawals: 2 });

  await stack.restart({ ENCRYPTION_KEY: second, ENCRYPTION_KEY_PREVIOUS: first });
  expect(await must(200, stack.server.operator.post("keys/reseal"))).toMatchObject({ remaining: 0 });
  await stack.worker.kill();
  commander.intercept = undefined;
  await stack.travelTo(Date.now() + 60_000, { ENCRYPTION_KEY: second });
  await untilSetting({ failingWithdrawals: 0, openShares: 1 });
  await until(retried, { status: "ISSUED", statusReason: "Issued on a retry" });
  const { value } = await must(200, world.redeem(retried));
  expect(await commander.sharesOf(uid)).toMatchObject([{ clientId: clientIdOf(value) }]);

  const added = world.keeper.put("Added");
  await stack.travelTo(Date.now() + 60_000, { ENCRYPTION_KEY: second, VAULT_SYNC_INTERVAL_SECONDS: "1" });
  await world.ask(record);
  await expect.poll(world.catalogue, EVENTUALLY).toContain(`Added ${added} FRESH`);

  await stack.restart({ ENCRYPTION_KEY: second, ALLOW_PRIVATE_URLS: "false" });
  const before = [world.keeper.queries.length, commander.commands.length];
  expect((await world.sync()).lastError).toBe("Keeper was not asked: its address must be an https URL");
  for (const setting of [
    { configuration: world.keeper.configuration({ hostname: new URL(world.keeper.url).host }) },
    { commander: { url: commander.url.replace("http", "https"), apiKey: API_KEY } },
  ]) {
    expect((await must(400, org.admin.put("keeper", setting))).message).toContain("must not be a private");
  }
  expect([world.keeper.queries.length, commander.commands.length]).toEqual(before);
}, 120_000);

test("an organization without Keeper runs none of its jobs", async () => {
  await using stack = await startOwnStack();
  // The job that looks for shares to withdraw would now fail.
  await stack.server.sql("alter table one_time_shares rename to hidden");
  const { org, ask, newRecord } = await withRequester(stack.server);
  await ask(await newRecord({ value: "a" }), { durationSeconds: 3 });
  await expect.poll(() => org.events({ action: "access.expired" }), EVENTUALLY).toHaveLength(1);
  expect(stack.server.logLines().filter(({ event }) => event === "custodian.failed")).toEqual([]);
});
