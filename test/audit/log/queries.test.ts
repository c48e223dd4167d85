import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

let org, agent, all, token;
beforeAll(async () => {
  org = await server.newOrganization({ tier: "free" });
  agent = await org.newAgent();
  token = await server.token(agent);
  await server.requestToken({ ...agent, clientSecret: `${agent.clientSecret}0` });
  await must(200, org.admin.form("token/revoke", { token }));
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "suspended", owner: "other" }));
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { status: "active" }));
  await must(200, org.admin.post(`agents/${agent.agentId}/credentials/${agent.credentialId}/rotate`));
  all = await org.events();
});

const list = (query) => must(200, org.admin.get(`audit?${query}`));
const sequences = async (query) => (await list(query)).data.map((event) => event.sequence);

test("an agent's whole life is there, in order, with who did what", async () => {
  const admin = org.adminClient.agentId;
  const events = await org.events({ agentId: agent.agentId.toUpperCase() });
  expect(events.map((event) => [event.action, event.actorId])).toEqual([
    ["agent.created", admin],
    ["credential.generated", admin],
    ["token.issued", agent.agentId],
    ["auth.failed", null],
    ["token.revoked", admin],
    ["agent.updated", admin],
    ["agent.suspended", admin],
    ["agent.reactivated", admin],
    ["credential.rotated", admin],
  ]);
  expect(events[0].metadata).toMatchObject({ agentType: "screener", owner: "talent-team" });
});

test("pages are newest first, and a cursor goes the other way", async () => {
  expect(await list("limit=5&page=2")).toEqual({
    data: all.toReversed().slice(5, 10),
    total: all.length,
    page: 2,
    limit: 5,
  });
  expect(await list("after=3&limit=2")).toMatchObject({ data: all.slice(3, 5), total: all.length - 3 });
  expect(await list(`after=${all.length}`)).toMatchObject({ data: [], total: 0 });
});

test("filters narrow the page and the total", async () => {
  expect(await list("outcome=failure")).toMatchObject({ data: [{ action: "auth.failed" }], total: 1 });
  expect((await list(`action=token.issued&agentId=${agent.agentId}`)).total).toBe(1);
  expect((await list("action=agent.created&limit=1")).total).toBe(2);
});

test("dates include both ends, in any offset, and a bare date is the whole day", async () => {
  const { timestamp } = all[6];
  const atThatTime = all
    .filter((event) => event.timestamp === timestamp)
    .map((event) => event.sequence)
    .reverse();
  const inDelhi = new Date(Date.parse(timestamp) + 330 * 60_000).toISOString().replace("Z", "+05:30");
  expect(await sequences(`fromDate=${timestamp}&toDate=${encodeURIComponent(inDelhi)}`)).toEqual(atThatTime);
  expect(await sequences(`fromDate=${inDelhi}&toDate=${timestamp}`)).toEqual(atThatTime);

  const [firstDay, lastDay] = [all[0], all.at(-1)].map((event) => event.timestamp.slice(0, 10));
  expect((await list(`fromDate=${firstDay}&toDate=${lastDay}`)).total).toBe(all.length);
  expect(await list("fromDate=2999-01-01")).toMatchObject({ data: [], total: 0 });
  expect(await list("toDate=2001-01-01")).toMatchObject({ data: [], total: 0 });
});

test.each(["audit", "audit/verify"])("%s refuses reversed dates, and those past retention", async (path) => {
  const reversed = await must(400, org.admin.get(`${path}?fromDate=2999-01-02&toDate=2999-01-01`));
  expect(reversed).toMatchObject({ code: "VALIDATION_ERROR", details: { reason: "must not be after toDate" } });
  const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
  expect(await must(400, org.admin.get(`${path}?fromDate=${daysAgo(91)}`))).toMatchObject({
    code: "RETENTION_WINDOW_EXCEEDED",
    details: { retentionDays: 90 },
  });
  await must(200, org.admin.get(`${path}?fromDate=${daysAgo(89.9)}`));
});

test("one event is found by its id, and by no other", async () => {
  expect(await must(200, org.admin.get(`audit/${all[4].eventId}`))).toEqual(all[4]);
  for (const id of [randomUUID(), all[4].eventId.slice(0, 24) + "0".repeat(12)]) {
    expect((await must(404, org.admin.get(`audit/${id}`))).code).toBe("AUDIT_EVENT_NOT_FOUND");
  }
});

test("no secret or token is in the events, the log or the database", async () => {
  const tables = await server.sql("select tablename from pg_tables where schemaname = 'public'");
  const dump = await Promise.all(tables.map(({ tablename }) => server.sql(`select t::text from ${tablename} t`)));
  const everything = JSON.stringify([all, dump]) + readFileSync(server.log, "utf8");
  expect(everything).toContain(agent.agentId);
  for (const secret of ["sk_live_", agent.clientSecret.slice(8), token.split(".")[2], server.operatorToken]) {
    expect(everything.includes(secret)).toBe(false);
  }
});
