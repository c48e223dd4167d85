-- Any organization may now register any identifier. Only the one that claimed it first gets tokens for it under the
-- shared issuer, so only its resource is still tied to the claim. The default keeps earlier code tied to it too.
alter table resources
  drop constraint resources_identifier,
  drop constraint resources_owner,
  add column has_shared_issuer boolean not null default true;

alter table resources
  add column claimed_key text generated always as (case when has_shared_issuer then identifier_key end) stored;

alter table resources
  add constraint resources_identifier unique (organization_id, identifier_key),
  add constraint resources_owner foreign key (claimed_key, organization_id)
    references resource_identifiers (identifier_key, organization_id);
