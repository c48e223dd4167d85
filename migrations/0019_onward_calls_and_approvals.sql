alter table resources
  add column agent_id uuid,
  add column may_call text[] not null default '{}',
  add column authorization_details_types text[] not null default '{}';

-- A resource could already have a scope named approvals:request. An agent that was given that one must gain nothing.
alter table agents add column has_built_in_approvals_scope boolean not null default false;

alter table organizations add column approval_policy jsonb;
