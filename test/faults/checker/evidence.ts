import { must } from "../../support/client.ts";
import { replay } from "./replay.ts";

const VERIFY_ATTEMPTS = 4;

/** Verifying ships the journal first, which for a long backlog can take more than one call. */
async function shipAndVerify(admin) {
  for (let attempt = 1; ; attempt++) {
    const answer = await admin.get("audit/verify");
    if (answer.status !== 503 || attempt === VERIFY_ATTEMPTS) return answer;
  }
}

/** All that the checks know about one organization: the ledger's calls, Postgres's rows and a way in. */
export async function gatherEvidence({ server, ledger }, organizationId) {
  // A new admin, because the first one's secret is lost if the creation was never acknowledged.
  const admin = await server.login(await must(201, server.operator.post(`organizations/${organizationId}/admin`)));
  const verification = await shipAndVerify(admin);
  const select = (columns, table, rest = "") =>
    server.sql(`select ${columns} from ${table} where organization_id = $1 ${rest}`, [organizationId]);

  const rows = await select(
    `event_id as "eventId", sequence::int, agent_id as "agentId", actor_id as "actorId", action, outcome, metadata,
     ip_address as "ipAddress", user_agent as "userAgent", timestamp, previous_hash as "previousHash", hash`,
    "audit_events",
    "order by sequence",
  );
  const events = rows.map((row) => ({ ...row, timestamp: row.timestamp.toISOString() }));
  const callsById = new Map(ledger.calls.map((call) => [call.id, call]));
  const callOf = (event) => callsById.get(event.userAgent);
  return {
    ...{ server, admin, organizationId, verification, events, callOf },
    calls: ledger.calls.filter((call) => call.organizationId === organizationId),
    wipes: ledger.wipes.filter((wipe) => wipe.organizationId === organizationId),
    rebuilds: ledger.rebuilds.filter((rebuild) => rebuild.organizationId === organizationId),
    replayed: replay(events, callOf),
    agents: await select(`agent_id as "agentId", status, scopes`, "agents"),
    credentials: await select(`credential_id as "credentialId", status, verifier`, "credentials"),
    logins: [...(await select("key_id as id", "agent_keys")), ...(await select("rule_id as id", "trust_rules"))],
    tokenCounts: await select(`agent_id as "agentId", hour, count`, "token_counts"),
    pendingChanges: await select(`change_id as "changeId"`, "pending_changes", "and outcome is not null"),
  };
}
