import { expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

test("an agent was last active when it last got a token, and neither a wrong secret nor being named counts", async () => {
  const org = await server.newOrganization();
  const [busy, idle] = [await org.newAgent(["agents:read", "tokens:delegate"]), await org.newAgent(["agents:read"])];
  await server.token(busy);
  await must(201, server.delegate(await server.token(busy), idle, "agents:read"));
  await must(401, server.requestToken({ ...idle, clientSecret: busy.clientSecret }));
  const { timestamp } = (await org.events()).findLast(({ action }) => action === "token.issued");

  const { data } = await must(200, org.admin.get("agents?include=lastActiveAt"));
  expect(data.slice(0, 2).map(({ lastActiveAt }) => lastActiveAt)).toEqual([undefined, timestamp]);
  for (const path of ["agents", `agents/${busy.agentId}`])
    expect(JSON.stringify(await must(200, org.admin.get(path)))).not.toContain("lastActiveAt");

  await server.sql("update token_counts set last_issued_at = null where agent_id = $1", [busy.agentId]);
  const { lastActiveAt } = (await must(200, org.admin.get("agents?include=lastActiveAt"))).data[1];
  expect(lastActiveAt, "a count from an older version gives the hour").toBe(`${timestamp.slice(0, 13)}:00:00.000Z`);
});
