import { expect, test } from "vitest";
import { inParallel, must } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server as sharedServer } from "../../support/shared.ts";

test("tokens are counted by day, by hour of the week and by month, in UTC and within retention", async () => {
  await using stack = await startOwnStack();
  const { server } = stack;
  const at = (day, time) => new Date(`${new Date().getUTCFullYear() + 1}-${day}T${time}Z`);
  const [lastMonth, thisMonth] = [at("03-31", "22:10:00"), at("04-02", "00:10:00")];
  await stack.travelTo(lastMonth);
  const org = await server.newOrganization();
  const [busy, quiet, idle, gone] = [
    await org.newAgent(undefined, { name: "Busy" }),
    await org.newAgent(),
    await org.newAgent(),
    await org.newAgent(),
  ];
  await inParallel(7, () => server.token(quiet));
  await stack.travelTo(thisMonth);
  await org.refresh();
  await inParallel(9, (index) => server.token(index < 5 ? busy : index < 7 ? quiet : gone));
  await server.requestToken({ ...busy, clientSecret: "wrong" });
  await must(204, org.admin.delete(`agents/${gone.agentId}`));
  const read = (path) => must(200, org.admin.get(`analytics/${path}`));

  const dateOf = (time) => time.toISOString().slice(0, 10);
  expect(await read("token-trend?days=3")).toEqual([
    { date: dateOf(lastMonth), count: 8 },
    { date: dateOf(at("04-01", "00:00:00")), count: 0 },
    { date: dateOf(thisMonth), count: 10 },
  ]);
  expect([(await read("token-trend")).length, (await read("token-trend?days=500")).length]).toEqual([30, 90]);
  for (const days of ["0", "many"]) await must(400, org.admin.get(`analytics/token-trend?days=${days}`));

  expect((await read("agent-activity")).filter((row) => row.agent_id === quiet.agentId)).toEqual([
    { agent_id: quiet.agentId, dow: lastMonth.getUTCDay(), hour: 22, count: 7 },
    { agent_id: quiet.agentId, dow: thisMonth.getUTCDay(), hour: 0, count: 2 },
  ]);
  expect((await read("agent-usage")).map((row) => [row.name, row.token_count])).toEqual([
    ["Busy", 5],
    [quiet.email, 2],
    ["Administrator", 1],
    [idle.email, 0],
  ]);

  await org.change({ limits: { retentionDays: 1 } });
  expect((await read("token-trend?days=3")).map((day) => day.count)).toEqual([0, 0, 10]);
  await stack.travelTo(thisMonth.getTime() + 31 * 86_400_000);
  await org.refresh();
  await expect
    .poll(() => server.sql("select count from token_counts where organization_id = $1", [org.id]), { timeout: 20_000 })
    .toEqual([{ count: 1 }]);
});

test("a delegated token is counted for its delegator, and for its holder only if that one authenticated", async () => {
  const org = await sharedServer.newOrganization();
  const delegator = await org.newAgent(["agents:read", "tokens:delegate"]);
  const [named, proven] = [await org.newAgent(), await org.newAgent()];
  const token = await sharedServer.token(delegator);
  await inParallel(3, () => must(201, sharedServer.delegate(token, named, "agents:read")));
  await must(200, org.admin.patch(`agents/${delegator.agentId}`, { mayDelegateTo: [proven.agentId] }));
  await must(200, sharedServer.exchange(proven, await sharedServer.token(delegator)));

  const usage = await must(200, org.admin.get("analytics/agent-usage"));
  const countOf = ({ agentId }) => usage.find((row) => row.agent_id === agentId).token_count;
  expect([delegator, named, proven].map(countOf)).toEqual([5, 0, 1]);
});
