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
  delegations: HOUR,
};

/** Every alarm sweeps. An idle object is woken for it no more often than this. */
const SLACK_MS = HOUR;

export function sweep(sql: SqlStorage, now: number): void {
  for (const [table, keptMs] of Object.entries(KEPT_MS))
    sql.exec(`delete from ${table} where expires_at <= ?`, now - keptMs);
}

export function nextSweepAt(sql: SqlStorage): number {
  const times = Object.entries(KEPT_MS).map(([table, keptMs]) => {
    const { first } = sql.exec<{ first: number | null }>(`select min(expires_at) as first from ${table}`).one();
    return (first ?? Infinity) + keptMs;
  });
  return Math.min(...times) + SLACK_MS;
}
