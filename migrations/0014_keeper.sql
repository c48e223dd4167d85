-- The Secrets Manager application through which an organization's records are read.
create table keeper_applications (
  organization_id uuid primary key references organizations,
  hostname text not null,
  sealed_configuration text not null,
  updated_at timestamptz(3) not null
);

-- The Commander that makes an organization's one-time shares.
create table keeper_commanders (
  organization_id uuid primary key references organizations,
  url text not null,
  sealed_api_key text not null,
  -- Once it is removed, the row stays until the shares that it made are withdrawn.
  removed_at timestamptz(3)
);

alter table records
  drop constraint records_store_check,
  add constraint records_store_check check (store in ('builtin', 'vault', 'keeper')),
  -- Null until it is linked.
  add column keeper_uid text,
  -- Keeper's revisions have 64 bits.
  alter column vault_revision type bigint;
create unique index records_keeper_uid on records (organization_id, keeper_uid) where deleted_at is null;

alter table access_requests
  add column delivery text not null default 'value' check (delivery in ('value', 'one_time_share'));

-- The one-time shares that may exist in Keeper. A row is written before Commander is asked, and never holds the URL.
create table one_time_shares (
  name text primary key,
  organization_id uuid not null references organizations,
  request_id uuid not null references access_requests,
  keeper_uid text not null,
  -- The request was issued with this one. Any other is left from a failed attempt, or from before a renewal.
  is_current boolean not null,
  -- By then it has run out by itself.
  expires_at timestamptz(3) not null,
  failed_withdrawals integer not null,
  retry_at timestamptz(3) not null
);
create index one_time_shares_by_organization on one_time_shares (organization_id, retry_at);
create index one_time_shares_by_request on one_time_shares (request_id);
