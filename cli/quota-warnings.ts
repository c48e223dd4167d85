import type { Command } from "commander";
import { asAgent } from "./connection.ts";
import { readIfPossible } from "./optional-reads.ts";
import { note, wantsJson } from "./output.ts";

const MOST_SHOWN = 3;

/** Tells an admin which daily limits are running out. Scripts are spared the call that this costs. */
export async function noteQuotaWarnings(command: Command): Promise<void> {
  if (wantsJson(command)) return;
  const { scopes } = await asAgent(command).tokens.get();
  if (!scopes.includes("org:admin") || !scopes.includes("audit:read")) return;
  const fromDate = new Date(new Date().setUTCHours(0, 0, 0, 0)).toISOString();
  const page = await readIfPossible(command, (client, patience) =>
    client.call("listAuditEvents", { ...patience, query: { action: "quota.warning", fromDate, limit: 100 } }),
  );
  // The organization's come first, so that agents' own warnings do not push them out.
  const warnings = (page?.data ?? []).toSorted((a, b) => Number(a.agentId !== null) - Number(b.agentId !== null));
  for (const { agentId, metadata } of warnings.slice(0, MOST_SHOWN)) {
    const use = `${String(metadata.current)} of ${String(metadata.limit)} (${String(metadata.limitName)})`;
    note(
      agentId === null
        ? `Warning: the organization reached ${use} today. The agent ${String(metadata.topAgentId)} had used the most.`
        : `Warning: the agent ${agentId} reached ${use} today.`,
    );
  }
  if (warnings.length > MOST_SHOWN) note("There are more: agentidp audit list --action quota.warning");
}
