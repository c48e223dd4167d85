// A count is stored with its event, then in a log, then in shared totals, and at last in its agent's own row.
import { expect, test } from "vitest";
import { replace } from "../faults/rig/bundle-edits.ts";
import { must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY } from "../support/receiver.ts";

const year = new Date().getUTCFullYear() + 1;

test("each request counts once after a crash, wherever its count was stored", async () => {
  await using stack = await startOwnStack({}, replace("MOST_RECENT_AGENTS = 1e3", "MOST_RECENT_AGENTS = 2"));
  const { server } = stack;
  await stack.travelTo(`${year}-01-10T12:00:00Z`);
  const org = await server.newOrganization({ limits: { requestsPerMinute: 1000, maxTokensPerAgentPerMonth: 30 } });
  const [agent, other] = [await org.newAgent(), await org.newAgent()];
  let tokens = 0;
  /** Gets a token, and gives the agent's requests in the rate window. */
  async function ask() {
    const { status, headers } = await server.requestToken(agent);
    expect(status).toBe(200);
    tokens++;
    return 1000 - Number(headers.get("X-RateLimit-Remaining"));
  }
  const stored = () =>
    server.sql("select from audit_events where action = 'token.issued' and agent_id = $1", [agent.agentId]);
  const shipped = () => expect.poll(stored, EVENTUALLY).toHaveLength(tokens);

  // More events than share one row of the journal. The read of the agent has no event.
  const session = await server.login(agent);
  tokens++;
  await stack.postgres.stop();
  for (let count = 2; count <= 15; count++) expect(await ask()).toBe(count);
  await stack.restart();
  expect(await ask()).toBe(16);
  await stack.postgres.start();
  await must(200, session.get(`agents/${agent.agentId}`));
  expect(await ask()).toBe(18);
  await must(200, org.admin.get("audit"));
  await stack.restart();
  expect(await ask()).toBe(19);
  await shipped();

  // Each alarm folds what came before. Two agents' totals share a row, and the third's sends all to their own.
  for (const minute of [10, 20, 30, 40]) {
    await stack.travelTo(`${year}-01-10T12:${minute}:00Z`);
    if (minute === 10) await server.token(other);
    expect(await ask()).toBe(1);
    await shipped();
  }
  await stack.restart();
  while (tokens < 30) await ask();
  await must(403, server.requestToken(agent));
});
