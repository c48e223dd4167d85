// Append-only, like migrations/: every object runs the steps that it has not run yet when it next wakes.
const STEPS = [
  `create table agents (
     agent_id text primary key, record text not null, is_counted integer not null
   ) without rowid;
   create table credentials (
     agent_id text not null, credential_id text not null, record text not null, primary key (agent_id, credential_id)
   ) without rowid;
   create table marks (subject text primary key, change_id text not null, adds_agent integer not null, ends_nothing integer not null) without rowid;
   create table journal (
     last_sequence integer primary key, last_hash text not null, last_time integer not null,
     change_ids text not null, events text not null
   );
   create table usage_log (position integer primary key, last_time integer not null, uses text not null);
   create table monthly_tokens (agent_id text primary key, month integer not null, count integer not null) without rowid;
   create table revocations (
     epoch integer primary key, subject text not null unique, type text not null, expires_at integer not null
   );
   create index revocations_by_expiry on revocations (expires_at);
   create table agent_keys (
     agent_id text not null, key_id text not null, record text not null, primary key (agent_id, key_id)
   ) without rowid;
   create table resources (identifier_key text primary key, record text not null) without rowid;
   create table replay_ids (id text primary key, expires_at integer not null) without rowid;
   create index replay_ids_by_expiry on replay_ids (expires_at);
   create table delegations (
     position integer primary key, chain_id text not null unique, path text not null unique,
     delegator_id text not null, delegatee_id text not null, epoch integer not null, subjects text not null,
     expires_at integer not null, record text not null
   );
   create index delegations_by_expiry on delegations (expires_at);
   create table trust_rules (
     agent_id text not null, rule_id text not null, record text not null, primary key (agent_id, rule_id)
   ) without rowid;
   create table partners (issuer text primary key, record text not null) without rowid;
   create table key_sets (source text primary key, expires_at integer not null, record text not null);
   create table webhooks (webhook_id text primary key) without rowid;`,
  `alter table monthly_tokens add column day integer not null default 0;
   alter table monthly_tokens add column calls_that_day integer not null default 0;
   alter table monthly_tokens add column tokens_that_day integer not null default 0;
   create table quota_warnings (id text primary key, expires_at integer not null) without rowid;
   create table unsaved_stops (position integer primary key, sequence integer, agent_id text not null, record text not null);`,
  `create table people (
     person_id text primary key, identity text, status text not null, created_at integer not null, record text not null
   ) without rowid;
   create index people_by_identity on people (identity) where identity is not null;
   create table passkeys (credential_id text primary key, person_id text not null, record text not null);
   create index passkeys_by_person on passkeys (person_id);
   create table sessions (
     digest text primary key, session_id text not null, person_id text not null, expires_at integer not null,
     record text not null
   ) without rowid;
   create index sessions_by_person on sessions (person_id);
   create index sessions_by_expiry on sessions (expires_at);
   create table sign_in_links (
     digest text primary key, person_id text not null, expires_at integer not null, record text not null
   ) without rowid;
   create index sign_in_links_by_person on sign_in_links (person_id);
   create index sign_in_links_by_expiry on sign_in_links (expires_at);`,
  `create table grants (
     position integer primary key, grant_id text not null unique, person_id text not null, client_id text not null,
     expires_at integer not null, record text not null
   );
   create index grants_by_person on grants (person_id);
   create index grants_by_client on grants (client_id);
   create index grants_by_expiry on grants (expires_at);
   create table codes (digest text primary key, expires_at integer not null, record text not null) without rowid;
   create index codes_by_expiry on codes (expires_at);
   create table refresh_families (
     digest text primary key, grant_id text not null, expires_at integer not null, record text not null
   ) without rowid;
   create index refresh_families_by_grant on refresh_families (grant_id);
   create index refresh_families_by_expiry on refresh_families (expires_at);
   create table refresh_tokens (
     digest text primary key, family_id text not null, is_rotated integer not null, expires_at integer not null
   ) without rowid;
   create index refresh_tokens_newest on refresh_tokens (family_id) where is_rotated = 0;
   create index refresh_tokens_by_expiry on refresh_tokens (expires_at);`,
  `alter table journal add column uses text;`,
  `create table approvals (
     approval_id text primary key, digest text not null unique, agent_id text not null, hint text not null,
     person_id text, status text not null, due_at integer, epoch integer not null, subjects text not null,
     expires_at integer not null, record text not null
   );
   create index approvals_by_agent on approvals (agent_id);
   create index approvals_by_hint on approvals (hint);
   create index approvals_by_person on approvals (person_id) where due_at is not null;
   create index approvals_by_due_time on approvals (due_at) where due_at is not null;
   create index approvals_by_expiry on approvals (expires_at);`,
  `create table providers (provider_id text primary key, identifier_key text not null unique, record text not null);
   create table connected_accounts (
     position integer primary key, account_id text not null unique, person_id text not null, provider_id text not null,
     record text not null, unique (person_id, provider_id)
   );
   create index connected_accounts_by_provider on connected_accounts (provider_id);
   create table retired_tokens (
     position integer primary key, account_id text not null, provider_id text not null, due_at integer,
     attempts integer not null, record text not null
   );
   create index retired_tokens_by_due_time on retired_tokens (due_at) where due_at is not null;
   create index retired_tokens_held on retired_tokens (account_id) where due_at is null;`,
];

export function migrateTables(storage: DurableObjectStorage): void {
  const done = storage.kv.get<number>("tables-version") ?? 0;
  if (done >= STEPS.length) return;
  storage.transactionSync(() => {
    for (const step of STEPS.slice(done)) storage.sql.exec(step);
    storage.kv.put("tables-version", STEPS.length);
  });
}
