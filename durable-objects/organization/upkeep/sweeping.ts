import { HOUR } from "../../../core/time.ts";

/** How long each table keeps a row after its `expires_at`. A delegation is still listed for a while. */
const KEPT_MS = {
  revocations: 0,
  replay_ids: 0,
  key_sets: 0,
  quota_warnings: 0,
  sessions: 0,
  sign_in_links: 0,
  grants: 0,
  codes: 0,
  refresh_families: 0,
  refresh_tokens: 0,
  approvals: 0,
  delegations: HOUR,
};

/** Every alarm sweeps. An idle object is woken for it no more often than this. */
const SLACK_MS = HOUR;

/** One statement for all tables, since an organization in use asks with every shipment. */
const FIRST_DUE = `select ${Object.entries(KEPT_MS)
  .map(([table, keptMs]) => `(select min(expires_at) from ${table}) + ${keptMs} as ${table}`)
  .join(", ")}`;

/** When each table's first row may go. */
function dueTimes(sql: SqlStorage): Record<string, number | null> {
  return sql.exec<Record<string, number | null>>(FIRST_DUE).one();
}

export function sweep(sql: SqlStorage, now: number): void {
  const due = dueTimes(sql);
  for (const [table, keptMs] of Object.entries(KEPT_MS))
    if ((due[table] ?? Infinity) <= now) sql.exec(`delete from ${table} where expires_at <= ?`, now - keptMs);
}

export function nextSweepAt(sql: SqlStorage): number {
  return Math.min(...Object.values(dueTimes(sql)).map((time) => time ?? Infinity)) + SLACK_MS;
}
