// How stops are written to Postgres, in the batch that carries their events. A batch may arrive twice, or late.
import { and, eq, or, sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Database } from "../../../core/database/client.ts";
import { agentKeys, credentials, didKeys, trustRules } from "../../../core/database/schema.ts";
import type { Statement } from "../../../core/database/writer.ts";
import { planVaultDeletions } from "../../../core/vaults/references.ts";
import type { Stop } from "../protocol/index.ts";
import type { Directory } from "../store/directory.ts";
import { isDecommission, type UnsavedStop } from "./unsaved-stops.ts";

/** One parameter, however many ids there are. */
function isAmong(column: PgColumn, ids: string[]): SQL {
  return sql`${column} = any (${`{${ids.join()}}`}::uuid[])`;
}

/**
 * Writes each agent as the object has it now. No change to an agent begins before its stops are saved, so this
 * overwrites nothing newer, and `stop_sequence` keeps a late copy of the batch from undoing a reactivation. The open
 * requests for stored secrets are cut, of an agent that is not active and of those who asked on its authority.
 */
function updateAgents(organizationId: string, directory: Directory, stops: UnsavedStop[]): SQL {
  const lastSequences = new Map(stops.map(({ stop, sequence }) => [stop.agentId, sequence]));
  const rows = [...lastSequences].flatMap(([agentId, sequence]) => {
    const record = directory.agent(agentId)?.record;
    if (!record) return [];
    const { status, scopes, suspendedByAdmin, withdrawn, updatedAt } = record;
    return {
      agentId,
      sequence,
      status,
      scopes,
      suspendedByAdmin,
      withdrawn,
      updatedAt: updatedAt && new Date(updatedAt),
    };
  });
  return sql`
    with stopped as (
      update agents set
        status = stop.status, scopes = stop.scopes, stop_sequence = stop.sequence,
        suspended_by_admin = coalesce("suspendedByAdmin", suspended_by_admin),
        withdrawn = coalesce(stop.withdrawn, agents.withdrawn), updated_at = greatest("updatedAt", updated_at)
      from json_to_recordset(${JSON.stringify(rows)}::json) as stop (
        "agentId" uuid, sequence bigint, status text, scopes text[], "suspendedByAdmin" boolean, withdrawn text[],
        "updatedAt" timestamptz
      )
      where organization_id = ${organizationId} and agent_id = "agentId" and stop_sequence < stop.sequence
      returning agent_id, agents.status
    ), cut as (
      select distinct on (request_id) request_id,
        case when stopped.agent_id = request.agent_id then 'The agent was ' else 'A delegator was ' end
          || stopped.status as reason
      from access_requests as request, unnest(request.delegators || request.agent_id) as party
      join stopped on stopped.agent_id = party and stopped.status <> 'active'
      where request.organization_id = ${organizationId} and due_at is not null and cut_reason is null
      order by request_id, stopped.agent_id = request.agent_id desc
    )
    update access_requests set cut_reason = cut.reason from cut where access_requests.request_id = cut.request_id`;
}

/** A decommissioned agent's verifiers stay, so that a secret's holder can be told why it no longer works. */
function revokeCredentials(organizationId: string, stops: UnsavedStop[]): SQL[] {
  const times = (isPicked: (stop: Stop) => boolean): SQL => {
    const rows = stops
      .filter(({ stop }) => isPicked(stop))
      .map(({ stop, time }) => ({ id: "id" in stop ? stop.id : null, agentId: stop.agentId, time: new Date(time) }));
    return sql`json_to_recordset(${JSON.stringify(rows)}::json) as stop (id uuid, "agentId" uuid, time timestamptz)`;
  };
  const revoked = sql`status = 'revoked', revoked_at = coalesce(revoked_at, stop.time)`;
  const own = sql`organization_id = ${organizationId} and agent_id = "agentId"`;
  return [
    sql`update credentials set ${revoked}, verifier = null, previous_verifier = null, previous_expires_at = null
        from ${times(({ type }) => type === "credential")} where ${own} and credential_id = stop.id`,
    sql`update credentials set ${revoked} from ${times(isDecommission)} where ${own} and status = 'active'`,
  ];
}

/** Only Postgres says where in Vault a secret is, and revoking a credential erases that. */
async function deleteFromVault(
  db: Database,
  organizationId: string,
  credentialIds: string[],
  agentIds: string[],
): Promise<Statement[]> {
  const named = or(isAmong(credentials.credentialId, credentialIds), isAmong(credentials.agentId, agentIds));
  const [secrets, keys] = await db.batch([
    db
      .select({ current: credentials.verifier, previous: credentials.previousVerifier })
      .from(credentials)
      .where(and(eq(credentials.organizationId, organizationId), named)),
    db.select({ stored: didKeys.sealedPrivateJwk }).from(didKeys).where(isAmong(didKeys.agentId, agentIds)),
  ]);
  const stored = [...secrets.flatMap((row) => [row.current, row.previous]), ...keys.map((key) => key.stored)];
  return planVaultDeletions(db, organizationId, stored).statements;
}

export async function planStops(
  db: Database,
  organizationId: string,
  directory: Directory,
  stops: UnsavedStop[],
): Promise<Statement[]> {
  if (stops.length === 0) return [];
  const idsOf = (type: Stop["type"]): string[] =>
    stops.flatMap(({ stop }) => (stop.type === type && "id" in stop ? stop.id : []));
  const [credentialIds, keyIds, ruleIds] = [idsOf("credential"), idsOf("key"), idsOf("trust-rule")];
  const decommissioned = stops.flatMap(({ stop }) => (isDecommission(stop) ? stop.agentId : []));

  const statements: Statement[] = [db.execute(updateAgents(organizationId, directory, stops))];
  if (credentialIds.length + decommissioned.length > 0) {
    statements.push(...(await deleteFromVault(db, organizationId, credentialIds, decommissioned)));
    statements.push(...revokeCredentials(organizationId, stops).map((statement) => db.execute(statement)));
  }
  if (keyIds.length > 0) statements.push(db.delete(agentKeys).where(isAmong(agentKeys.keyId, keyIds)));
  if (ruleIds.length > 0) statements.push(db.delete(trustRules).where(isAmong(trustRules.ruleId, ruleIds)));
  return statements;
}
