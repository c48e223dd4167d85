import { createHash } from "node:crypto";
import { createRemoteJWKSet, jwtVerify } from "jose";
import { canonicalize } from "json-canonicalize";
import { describe, expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

/** As an outsider would compute it, with another RFC 8785 library than the server's. */
function hashOf({ hash, previousHash, ...content }) {
  return createHash("sha256")
    .update(previousHash + canonicalize(content))
    .digest("hex");
}

async function loggedOrganization() {
  const org = await server.newOrganization({ name: 'Ünï "quoted" \u2028 🤖' });
  for (let count = 0; count < 3; count++) await server.token(await org.newAgent());
  const events = await org.events();
  const ours = `organization_id = '${org.id}'`;
  // A superuser can switch the triggers off. That is who the chain is there to expose.
  const tamper = (statements) =>
    server.sql(`set session_replication_role = replica; ${statements.replaceAll("OURS", ours)}`);
  return { org, events, tamper };
}

test("an outsider can recompute the chain, and check it against a signed checkpoint", async () => {
  const { org, events } = await loggedOrganization();
  let previous = "0".repeat(64);
  for (const [index, event] of events.entries()) {
    expect(event).toMatchObject({ sequence: index + 1, previousHash: previous, hash: hashOf(event) });
    previous = event.hash;
  }
  const { checkpoint, jwks_uri, ...head } = await must(200, org.admin.get("audit/checkpoint"));
  expect(head).toEqual({ organization_id: org.id, sequence: events.length, hash: previous });
  const { payload } = await jwtVerify(checkpoint, createRemoteJWKSet(new URL(jwks_uri)), {
    issuer: server.url,
    typ: "audit-checkpoint+jwt",
  });
  expect(payload).toMatchObject(head);
  expect(await org.verifyChain()).toEqual({ verified: true, checkedCount: events.length, brokenAtEventId: null });
});

test.each([
  "update audit_events set action = 'x' where OURS",
  "delete from audit_events where OURS",
  "truncate audit_events",
])("the database itself refuses: %s", async (statement) => {
  const { org } = await loggedOrganization();
  await expect(
    server.sql(`begin; ${statement.replace("OURS", `organization_id = '${org.id}'`)}; rollback`),
  ).rejects.toThrow("audit events");
});

describe("verification answers false", () => {
  test.each([
    "action = 'token.revoked'",
    "outcome = 'failure'",
    "agent_id = gen_random_uuid()",
    "actor_id = 'someone'",
    "ip_address = '192.0.2.1'",
    "user_agent = null",
    `metadata = metadata || '{"extra": 1}'`,
    `metadata = '{"n": 1e999}'`,
    "timestamp = timestamp + interval '1 millisecond'",
    "timestamp = 'infinity'",
    "previous_hash = hash",
    "hash = previous_hash",
  ])("for a row changed by %s", async (assignment) => {
    const { org, events, tamper } = await loggedOrganization();
    await tamper(`update audit_events set ${assignment} where OURS and sequence = 5`);
    expect(await org.verifyChain()).toMatchObject({
      verified: false,
      checkedCount: 4,
      brokenAtEventId: events[4].eventId,
    });
  });

  test("for a row that is changed and given the hash that fits it", async () => {
    const { org, events, tamper } = await loggedOrganization();
    const hash = hashOf({ ...events[4], actorId: "someone" });
    await tamper(`update audit_events set actor_id = 'someone', hash = '${hash}' where OURS and sequence = 5`);
    expect(await org.verifyChain()).toMatchObject({ verified: false, brokenAtEventId: events[5].eventId });
  });

  test("at the row that skips a number, though it follows from the one before it", async () => {
    const { org, events, tamper } = await loggedOrganization();
    const previousHash = events[3].hash;
    await tamper(`delete from audit_events where OURS and sequence = 5;
      update audit_events set previous_hash = '${previousHash}', hash = '${hashOf({ ...events[5], previousHash })}' where OURS and sequence = 6`);
    expect(await org.verifyChain()).toMatchObject({ verified: false, brokenAtEventId: events[5].eventId });
  });

  test.each([
    ["a row deleted", "delete from audit_events where OURS and sequence = 5", 5],
    [
      "the first rows deleted, and called pruned",
      "delete from audit_events where OURS and sequence < 3; update audit_chains set pruned_sequence = 2 where OURS",
      2,
    ],
    [
      "two rows swapped",
      "update audit_events set sequence = -sequence where OURS and sequence in (5, 6); update audit_events set sequence = 11 + sequence where OURS and sequence < 0",
      5,
    ],
    [
      "the end cut off",
      "delete from audit_events where OURS and sequence > 10; update audit_chains set head_sequence = 10 where OURS",
      null,
    ],
    ["every row deleted", "delete from audit_events where OURS", null],
  ])("for %s", async (_name, statements, brokenIndex) => {
    const { org, events, tamper } = await loggedOrganization();
    await tamper(statements);
    expect(await org.verifyChain()).toMatchObject({
      verified: false,
      brokenAtEventId: events[brokenIndex]?.eventId ?? null,
    });
    await server.token(org.adminClient);
    expect((await org.verifyChain()).verified, "also once the log has grown").toBe(false);
  });

  test("for a row added at the end", async () => {
    const { org, tamper } = await loggedOrganization();
    await tamper(`create temp table copy as select * from audit_events where OURS and sequence = 1;
      update copy set sequence = 500; insert into audit_events select * from copy`);
    expect(await org.verifyChain()).toMatchObject({ verified: false, brokenAtSequence: 500 });
  });

  test("for a log rewritten whole, with every hash made anew", async () => {
    const { org, events, tamper } = await loggedOrganization();
    let previousHash = events[0].previousHash;
    const statements = events.map((event) => {
      const hash = hashOf({ ...event, actorId: "nobody", previousHash });
      const statement = `update audit_events set actor_id = 'nobody', previous_hash = '${previousHash}', hash = '${hash}' where OURS and sequence = ${event.sequence}`;
      previousHash = hash;
      return statement;
    });
    await tamper(`${statements.join(";")}; update audit_chains set head_hash = '${previousHash}' where OURS`);
    expect(await org.verifyChain()).toMatchObject({
      verified: false,
      checkedCount: events.length,
      reason: expect.stringContaining("rewritten"),
    });
    const toDate = new Date(Date.parse(events.at(-1).timestamp) - 1).toISOString();
    expect((await org.verifyChain(`?toDate=${toDate}`)).verified, "also by a range that ends at the head").toBe(false);
  });
});

test("a range of dates is checked up to its edges, and no further", async () => {
  const { org, events, tamper } = await loggedOrganization();
  const [from, to] = [events[7], events[8]];
  const range = `?fromDate=${from.timestamp}&toDate=${to.timestamp}`;
  const inRange = events.filter(({ timestamp }) => timestamp >= from.timestamp && timestamp <= to.timestamp);
  await tamper("update audit_events set actor_id = 'x' where OURS and sequence in (2, 13)");
  expect(await org.verifyChain(range)).toEqual({
    verified: true,
    checkedCount: inRange.length,
    brokenAtEventId: null,
    fromDate: from.timestamp,
    toDate: to.timestamp,
  });

  await tamper(`delete from audit_events where OURS and sequence = ${inRange.at(-1).sequence}`);
  expect((await org.verifyChain(range)).verified).toBe(false);
});

test.each([
  ["fromDate", 0, "-"],
  ["toDate", -1, "+"],
])("an event cannot be hidden from a check by dating it outside %s", async (edge, index, sign) => {
  const { org, events, tamper } = await loggedOrganization();
  const { sequence, eventId, timestamp } = events.at(index);
  await tamper(
    `update audit_events set timestamp = timestamp ${sign} interval '1 day' where OURS and sequence = ${sequence}`,
  );
  expect(await org.verifyChain(`?${edge}=${timestamp}`)).toMatchObject({ verified: false, brokenAtEventId: eventId });
});

test("an event whose place was taken by a planted row is kept apart, and the chain does not verify", async () => {
  const { org, events, tamper } = await loggedOrganization();
  await tamper(`create temp table copy as select * from audit_events where OURS and sequence = 1;
    update copy set sequence = ${events.length + 1}; insert into audit_events select * from copy`);
  await server.token(org.adminClient);
  expect((await org.verifyChain()).verified).toBe(false);
  const displaced = await server.sql("select event from displaced_audit_events where organization_id = $1", [org.id]);
  expect(displaced).toMatchObject([{ event: { action: "token.issued", sequence: events.length + 1 } }]);
});
