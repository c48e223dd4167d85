create table people (
  person_id uuid primary key,
  organization_id uuid not null references organizations,
  email text not null,
  name text,
  -- As an admin gave them. The person's groups can add to both.
  role text not null,
  scopes text[] not null,
  groups text[] not null,
  -- A removed person's row stays, so that the audit log can name them and their identity cannot join again.
  status text not null,
  sso_issuer text,
  sso_subject text,
  last_signed_in_at timestamptz(3),
  -- The audit event of the last stop that was written here, so that a batch that arrives twice changes nothing.
  stop_sequence bigint not null default 0,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null
);
create index people_by_id on people (organization_id, person_id);
create unique index people_identity on people (organization_id, sso_issuer, sso_subject) where status <> 'removed';

create table passkeys (
  passkey_id uuid primary key,
  organization_id uuid not null references organizations,
  person_id uuid not null references people,
  name text not null,
  -- Both in base64url. The key is in COSE's form.
  credential_id text not null,
  public_key text not null,
  created_at timestamptz(3) not null,
  constraint passkeys_credential unique (organization_id, credential_id)
);
create index passkeys_by_id on passkeys (organization_id, passkey_id);
create index passkeys_by_person on passkeys (person_id);

create table sso_settings (
  organization_id uuid primary key references organizations,
  -- It is new whenever the issuer, the client or its secret is.
  revision uuid not null,
  issuer text not null,
  authorization_host text not null,
  client_id text not null,
  sealed_client_secret text not null,
  auto_join jsonb,
  groups_claim text,
  groups json not null,
  required boolean not null,
  updated_at timestamptz(3) not null
);

alter table agents add column sponsor_id uuid references people;
create index agents_by_sponsor on agents (sponsor_id) where sponsor_id is not null;

-- The person whose delegated token asked for it.
alter table access_requests add column person_id uuid references people;
