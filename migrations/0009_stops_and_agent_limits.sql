alter table organizations add column agent_limits jsonb not null default '{}';

alter table agents
  add column limits jsonb not null default '{}',
  -- Null for anyone in the organization.
  add column accepts_delegation_from uuid[],
  add column suspended_by_admin boolean not null default false,
  -- The scopes, keys and trust rules that an admin took away, and that only an admin may give back.
  add column withdrawn text[] not null default '{}',
  -- The attributes that a non-admin has changed, each with the value that it had before, or null if that is not known.
  add column unconfirmed jsonb not null default '{}',
  -- The audit event of the last stop that was written here, so that a batch that arrives twice changes nothing.
  add column stop_sequence bigint not null default 0;

-- An earlier suspension is an admin's, unless the log shows that an agent without org:admin made it.
update agents set suspended_by_admin = true
where status = 'suspended' and not exists (
  select from agents as actor
  where not 'org:admin' = any (actor.scopes) and actor.organization_id = agents.organization_id
    and actor.agent_id::text = (
      select actor_id from audit_events
      where agent_id = agents.agent_id and action = 'agent.suspended' order by sequence desc limit 1
    )
);

with last_changes as (
  select distinct on (agent_id, field) organization_id, agent_id, field, actor_id
  from audit_events, jsonb_array_elements_text(metadata -> 'fields') as field
  where action = 'agent.updated' and field in ('agentType', 'deploymentEnv', 'owner', 'capabilities')
  order by agent_id, field, sequence desc
), by_others as (
  select last_changes.agent_id, jsonb_object_agg(field, 'null'::jsonb) as unconfirmed
  from last_changes
  join agents as actor on actor.organization_id = last_changes.organization_id and actor.agent_id::text = actor_id
  where not 'org:admin' = any (actor.scopes)
  group by 1
)
update agents set unconfirmed = by_others.unconfirmed from by_others where by_others.agent_id = agents.agent_id;

alter table resources add column require_proven_actor boolean not null default false;

alter table access_requests
  -- Null in a request from before tokens said who is unproven.
  add column unproven_actors uuid[],
  -- For a Vault record: the path and the version that the share holds, so that a renewal shares the same value.
  add column shared_path text,
  add column shared_revision integer;
