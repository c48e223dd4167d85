import { readFileSync } from "node:fs";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { eventsWithDetails, plantEvents } from "../audit/log/planted.ts";
import { agentFields, must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { server } from "../support/shared.ts";
import { openBrowser } from "./support.ts";

test("an agent's page shows what it did, and the log's filters hold for the live tail and the export", async () => {
  const org = await server.newOrganization();
  const manager = await org.newAgent(["agents:read", "agents:write"], { name: "Manager" });
  const session = await server.login(manager);
  const { agentId } = await must(201, session.post("agents", agentFields({ name: "Intern" })));
  const { page, dialog, signIn, press, follow, fill, act, inspect } = await openBrowser(server);
  const actions = () => expect.poll(() => page.locator("tbody button").allTextContents(), EVENTUALLY);

  await signIn(org.adminClient, `/dashboard/agents/${manager.agentId}?tab=events`);
  const involving = ["agent.created", "token.issued", "credential.generated", "agent.created"];
  await actions().toEqual(involving);
  await follow("Open in the audit log");
  expect(await page.getByLabel("Party involved").inputValue()).toBe(manager.agentId);
  await actions().toEqual(involving);

  await fill({ Actor: "By Manager" });
  await actions().toEqual(["agent.created", "token.issued"]);
  await press("Live tail");
  await org.newAgent();
  await must(200, session.patch(`agents/${agentId}`, { owner: "another-team" }));
  await actions().toEqual(["agent.updated", "agent.created", "token.issued"]);
  await press("Live tail");
  const [download] = await Promise.all([page.waitForEvent("download"), act("Export")]);
  const lines = readFileSync(await download.path(), "utf8")
    .trim()
    .split("\n");
  expect(lines.map((line) => JSON.parse(line))).toEqual(await org.events({ actorId: manager.agentId }));

  const { jti } = decodeJwt(session.token);
  await press("token.issued");
  await dialog.getByRole("link", { name: jti }).click();
  await actions().toEqual(["token.issued"]);
  expect(await page.getByLabel("Token ID (jti)").inputValue()).toBe(jti);
  await fill({ "Token ID (jti)": agentId });
  await actions().toEqual([]);
  await inspect("audit-filters");
});

test("refusals, warnings and changes are put in words, and who is unproven is marked", async () => {
  await using stack = await startOwnStack();
  const org = await stack.server.newOrganization();
  const [lead, helper] = [await org.newAgent([], { name: "Lead" }), await org.newAgent([], { name: "Helper" })];
  await plantEvents(stack, org, eventsWithDetails(lead.agentId, helper.agentId));
  const { dialog, signIn, press, see, row, inspect } = await openBrowser(stack.server);
  const fact = (name) => expect.poll(() => dialog.locator(`dt:text-is("${name}") + dd`).textContent(), EVENTUALLY);

  await signIn(org.adminClient, `/dashboard/audit?involving=${lead.agentId}`);
  await see("insufficient_scope, PATCH /api/v1/agents/{id}", row("call.denied"));
  await see("maxCallsPerDay: 400 of 500", row("quota.warning"));
  await see("37 times, wrong_secret", row("auth.failed"));
  await see("Unproven", row("agent.updated"));
  await inspect("audit-details");

  await press("call.denied");
  await fact("Caller's chain").toBe("Lead → Helper Unproven");
  await fact("By").toBe("Lead");
  await fact("Target").toBe("Helper");
  await inspect("dialog-denied");
  await press("Close");
  await press("quota.warning");
  await fact("Most used by").toBe("Lead");
  await press("Close");
  await press("agent.updated");
  await fact("Changes").toBe('owner: "ops" → "risk"');
  await press("Close");
  await press("webhook.updated");
  await fact("Changes").toBe("url");
});
