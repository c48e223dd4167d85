import { eq } from "drizzle-orm";
import type { AgentChanges, NewAgent } from "../../../core/agents/fields.ts";
import { RULE_ATTRIBUTES } from "../../../core/agents/kinds.ts";
import { updateWithdrawn, withdrawnScope } from "../../../core/agents/withdrawals.ts";
import { describeChanges, HIDDEN } from "../../../core/audit/changes.ts";
import type { Config } from "../../../core/config.ts";
import type { Database } from "../../../core/database/client.ts";
import { agentEffect } from "../../../core/database/object-records.ts";
import { agents, type AgentRow } from "../../../core/database/schema.ts";
import { APPROVALS_SCOPE } from "../../../core/tokens/scopes.ts";
import { changedFields, NO_WRITES, type Writes } from "../../objects/write-path.ts";
import { planDidKey } from "./did-key.ts";

export const DEFAULT_SCOPES = ["agents:read"];

/** Suspending and decommissioning are stops, which the organization's object makes. */
export type AgentUpdate = Omit<AgentChanges, "status" | "removeScopes" | "expected"> & { status?: "active" };

export async function planRegistration(
  config: Config,
  db: Database,
  ids: Pick<AgentRow, "organizationId" | "agentId">,
  fields: NewAgent & Pick<AgentRow, "hasBuiltInApprovalsScope">,
): Promise<Writes & { result: AgentRow }> {
  const now = new Date();
  const row: AgentRow = {
    scopes: DEFAULT_SCOPES,
    name: null,
    description: null,
    endpoint: null,
    metadata: null,
    isPublic: false,
    mayDelegateTo: [],
    acceptsDelegationFrom: null,
    sponsorId: null,
    redirectUris: [],
    ...fields,
    ...ids,
    limits: fields.limits ?? {},
    suspendedByAdmin: false,
    withdrawn: [],
    unconfirmed: {},
    status: "active",
    createdAt: now,
    updatedAt: now,
  };
  const { agentId, agentType, owner, scopes, sponsorId } = row;
  const { statements, undo } = await planDidKey(config, db, ids);
  return {
    undo,
    statements: [db.insert(agents).values(row), ...statements],
    effects: [agentEffect(row)],
    events: [
      {
        action: "agent.created",
        agentId,
        metadata: {
          agentType,
          owner,
          scopes,
          ...(sponsorId && { sponsorId }),
          ...(row.redirectUris.length > 0 && { redirectUris: row.redirectUris }),
        },
      },
    ],
    result: row,
  };
}

/** An admin confirms the attributes that it sends, changed or not. One that anyone else changes is unconfirmed. */
function unconfirmedAfter(before: AgentRow, changes: AgentUpdate, isAdmin: boolean): AgentRow["unconfirmed"] {
  const unconfirmed = { ...before.unconfirmed };
  const changed = changedFields<object>(before, changes) as string[];
  for (const name of RULE_ATTRIBUTES) {
    if (isAdmin && name in changes) delete unconfirmed[name];
    else if (changed.includes(name) && !(name in unconfirmed)) unconfirmed[name] = before[name];
  }
  return unconfirmed;
}

/** `metadata` and an endpoint's query are free text, where people put secrets, and an event cannot be taken back. */
function forEvent(row: AgentRow): Record<string, unknown> {
  return {
    ...row,
    metadata: row.metadata && Object.fromEntries(Object.keys(row.metadata).map((key) => [key, HIDDEN])),
    endpoint: row.endpoint?.split(/[?#]/)[0],
    unconfirmedAttributes: Object.keys(row.unconfirmed),
  };
}

export function planUpdate(
  db: Database,
  before: AgentRow,
  update: AgentUpdate,
  { isAdmin, givesBuiltIn }: { isAdmin: boolean; givesBuiltIn: boolean },
): Writes & { result: AgentRow } {
  const { agentId } = before;
  const { limits, ...others } = update;
  const changes: Partial<AgentRow> = limits === undefined ? others : { ...others, limits: limits ?? {} };
  const unconfirmed = unconfirmedAfter(before, update, isAdmin);
  const fields: string[] = changedFields(before, changes).filter((field) => field !== "status");
  const isReactivated = update.status === "active" && before.status !== "active";
  if (RULE_ATTRIBUTES.some((name) => name in before.unconfirmed && !(name in unconfirmed)))
    fields.push("unconfirmedAttributes");
  if (fields.length === 0 && !isReactivated) return { ...NO_WRITES, result: before };

  const { scopes = before.scopes } = changes;
  const scopesRemoved = before.scopes.filter((scope) => !scopes.includes(scope));
  const scopesAdded = scopes.filter((scope) => !before.scopes.includes(scope));
  const values: Partial<AgentRow> = {
    ...changes,
    unconfirmed,
    updatedAt: new Date(Math.max(Date.now(), before.updatedAt.getTime() + 1)),
  };
  if (scopesAdded.includes(APPROVALS_SCOPE)) values.hasBuiltInApprovalsScope = givesBuiltIn;
  if (isReactivated) values.suspendedByAdmin = false;
  if (isAdmin && fields.includes("scopes"))
    values.withdrawn = updateWithdrawn(
      before.withdrawn,
      scopesRemoved.map(withdrawnScope),
      scopesAdded.map(withdrawnScope),
    );
  // A field that is only sent back as it is must not be written: a stop may be changing it at this moment.
  if (!isReactivated) delete values.status;
  if (!fields.includes("scopes")) delete values.scopes;
  const after: AgentRow = { ...before, ...values };

  const writes: Writes = {
    statements: [db.update(agents).set(values).where(eq(agents.agentId, agentId))],
    effects: [agentEffect(after)],
    events: [],
  };
  const changesOf = (names: string[]): ReturnType<typeof describeChanges> =>
    describeChanges(forEvent(before), forEvent(after), names);
  if (fields.length > 0) {
    const scopeChanges = fields.includes("scopes") && { scopesAdded, scopesRemoved };
    writes.events.push({
      action: "agent.updated",
      agentId,
      metadata: { fields, ...scopeChanges, changes: changesOf(fields) },
    });
  }
  if (isReactivated)
    writes.events.push({ action: "agent.reactivated", agentId, metadata: { changes: changesOf(["status"]) } });
  // A redirect URI is removed when its host is no longer to be trusted, and codes have gone there.
  const losesUri = before.redirectUris.some((uri) => !after.redirectUris.includes(uri));
  if (losesUri) writes.effects.push({ type: "client-grants-ended", clientId: agentId });
  if (scopesRemoved.length > 0) writes.effects.push({ type: "agent-tokens-ended", agentId });
  return { ...writes, result: after };
}
