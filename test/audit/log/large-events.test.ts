import { expect, test } from "vitest";
import { startDatabaseProxy } from "../../faults/rig/database-proxy.ts";
import { rule } from "../../support/access.ts";
import { must } from "../../support/client.ts";
import { startOwnStack } from "../../support/own-stack.ts";

test("a log of very large events is checked in pages that an isolate can hold, and to its last event", async () => {
  await using stack = await startOwnStack();
  await using proxy = await startDatabaseProxy(stack.gatewayUrl);
  await stack.restart({ DATABASE_HTTP_ENDPOINT: proxy.url });
  const org = await stack.server.newOrganization({ limits: { requestsPerMinute: null } });
  const owners = Array.from({ length: 10 }, (_, index) => String(index).repeat(100));
  for (let count = 0; count < 100; count++) {
    const rules = Array.from({ length: 55 }, (_, index) => rule("deny", { name: `${count}/${index}`, owners }));
    await must(200, org.admin.put("access-rules", { rules }));
  }
  const sizes = [];
  proxy.trap(
    ({ purpose, body }) => purpose === "read" && body.includes("audit_events"),
    async (query) => sizes.push((await query.deliver()).body.length) && query.pass(),
  );
  expect(await org.verifyChain()).toMatchObject({ verified: true, checkedCount: 104 });
  expect(sizes.reduce((sum, size) => sum + size)).toBeGreaterThan(6e6);
  expect(Math.max(...sizes)).toBeLessThan(4.5e6);
});
