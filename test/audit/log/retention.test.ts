import { expect, test } from "vitest";
import { startDatabaseProxy } from "../../faults/rig/database-proxy.ts";
import { must } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server } from "../../support/shared.ts";

const DAY = 86_400_000;

/** Moves the clock, then makes an event, whose alarm also prunes if that is due. */
async function onDay(stack, org, day) {
  await stack.travelTo(Date.now() + day * DAY);
  await org.refresh();
}

function storedSequences(stack, org) {
  const read = async () =>
    (
      await stack.server.sql("select sequence::int from audit_events where organization_id = $1 order by 1", [org.id])
    ).map((row) => row.sequence);
  return expect.poll(read, { timeout: 20_000, interval: 200 });
}

test("expired events are hidden, then pruned, and the chain still verifies, also after a rebuild", async () => {
  await using stack = await startOwnStack();
  const org = await stack.server.newOrganization({ tier: "free" });
  const [oldest] = await org.events();
  await onDay(stack, org, 50);
  await storedSequences(stack, org).toEqual([1, 2, 3, 4, 5]);

  await onDay(stack, org, 91);
  expect((await org.events()).map((event) => event.sequence)).toEqual([5, 6]);
  await must(404, org.admin.get(`audit/${oldest.eventId}`));
  await storedSequences(stack, org).toEqual([5, 6]);
  expect(await org.verifyChain()).toMatchObject({ verified: true, checkedCount: 2 });

  await stack.wipeOrganizations();
  await org.refresh();
  expect(await org.verifyChain()).toMatchObject({ verified: true, checkedCount: 4 });
  await stack.server.sql(
    `set session_replication_role = replica; delete from audit_events where organization_id = '${org.id}' and sequence = 5`,
  );
  expect((await org.verifyChain()).verified).toBe(false);
});

test("shorter retention hides events at once, and deletes none for 30 days", async () => {
  await using stack = await startOwnStack();
  const org = await stack.server.newOrganization();
  await onDay(stack, org, 100);
  await org.change({ tier: "free" });
  expect(await org.events()).toHaveLength(2);

  await onDay(stack, org, 129);
  await storedSequences(stack, org).toEqual([1, 2, 3, 4, 5, 6, 7]);
  await onDay(stack, org, 131);
  await storedSequences(stack, org).toEqual([5, 6, 7, 8]);
});

test("a row with a forged date gets nothing pruned", async () => {
  await using stack = await startOwnStack();
  const org = await stack.server.newOrganization({ tier: "free" });
  await org.events();
  await stack.server.sql(
    `set session_replication_role = replica; update audit_events set timestamp = '2001-01-01' where organization_id = '${org.id}'`,
  );
  await onDay(stack, org, 2);
  await expect
    .poll(() => stack.server.logLines().map((line) => line.event), { timeout: 20_000 })
    .toContain("audit.altered");
  await storedSequences(stack, org).toEqual([1, 2, 3, 4, 5]);
  expect((await org.verifyChain()).verified).toBe(false);
});

test("pruning that Postgres refuses breaks no check, and is finished later", async () => {
  await using stack = await startOwnStack();
  const org = await stack.server.newOrganization({ tier: "free" });
  await org.events();
  await stack.server.sql(
    "create trigger refuse before delete on audit_events for each statement execute function refuse_audit_change()",
  );
  await onDay(stack, org, 91);
  await expect
    .poll(() => stack.server.logLines().map((line) => line.event), { timeout: 20_000 })
    .toContain("upkeep.failed");
  await storedSequences(stack, org).toEqual([1, 2, 3, 4, 5]);
  expect(await org.verifyChain()).toMatchObject({ verified: true, checkedCount: 1 });

  await stack.server.sql("drop trigger refuse on audit_events");
  await storedSequences(stack, org).toEqual([5]);
  expect(await org.verifyChain()).toMatchObject({ verified: true, checkedCount: 1 });
});

test("pruning that takes rows from under a check does not read as tampering", async () => {
  await using stack = await startOwnStack();
  await using proxy = await startDatabaseProxy(stack.gatewayUrl);
  const org = await stack.server.newOrganization({ tier: "free" });
  await org.events();
  const pruning = proxy.trap(({ body }) => body.includes(org.id) && body.includes('\\"step\\"'));
  await stack.travelTo(Date.now() + 91 * DAY, { DATABASE_HTTP_ENDPOINT: proxy.url });
  await org.refresh();
  await pruning.filled();

  const walk = proxy.trap(({ body }) => body.includes(org.id) && /sequence\\" <= .* asc limit/.test(body));
  const checking = org.verifyChain();
  await walk.filled();
  walk.lift();
  pruning.lift();
  await pruning.caught[0].pass();
  await storedSequences(stack, org).toEqual([5]);
  await walk.caught[0].pass();
  expect(await checking).toMatchObject({ verified: true, checkedCount: 1 });
});

test("an abort record is kept for a day, and an organization clears only its own", async () => {
  const [org, other] = [await server.newOrganization(), await server.newOrganization()];
  await other.events();
  const addAbortRecord = async ({ id }, age) => {
    const statement = `insert into pending_changes (change_id, organization_id, created_at)
                       values (gen_random_uuid(), $1, now() - $2::interval) returning change_id`;
    return (await server.sql(statement, [id, age]))[0];
  };
  const [, ...kept] = [
    await addAbortRecord(org, "25 hours"),
    await addAbortRecord(org, "23 hours"),
    await addAbortRecord(other, "25 hours"),
  ];
  await org.newAgent();
  await org.events();
  const left = "select change_id from pending_changes where organization_id in ($1, $2) order by position";
  expect(await server.sql(left, [org.id, other.id])).toEqual(kept);
});
