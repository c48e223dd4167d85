-- Third parties at which people connect their accounts. The accounts themselves are in the organization's object.
create table providers (
  provider_id uuid primary key,
  organization_id uuid not null references organizations,
  -- It is new whenever an endpoint or the client's id is. An account counts only under the one that it was made under.
  revision uuid not null,
  name text not null,
  identifier text not null,
  identifier_key text not null,
  preset text,
  authorization_endpoint text not null,
  token_endpoint text not null,
  revocation_endpoint text,
  issuer text,
  client_id text not null,
  -- Null after an endpoint has moved to another origin, until an admin gives the secret again.
  sealed_client_secret text,
  token_endpoint_auth_method text not null,
  scopes text[] not null,
  agent_ids uuid[] not null,
  created_at timestamptz(3) not null,
  updated_at timestamptz(3) not null,
  position bigint generated always as identity,
  constraint providers_identifier unique (organization_id, identifier_key)
);
create index providers_by_id on providers (organization_id, provider_id);

-- The organizations whose objects may hold sealed tokens. A row outlasts the providers, as tokens still to be revoked do.
create table account_holders (
  organization_id uuid primary key references organizations,
  -- While a rotation of ENCRYPTION_KEY is under way: the key under which this object is done.
  resealed_under text
);
