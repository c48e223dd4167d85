-- Which events name each party or token, as one bit for each sequence number in a block of 1,024. An index would have
-- to be walked entry by entry to give a total, or to combine two filters; bits are counted and combined by the block.
create table audit_mentions (
  organization_id uuid not null,
  block bigint not null,
  -- A party's id, or "jti:" and a token's.
  term text collate "C" not null,
  is_subject boolean not null,
  is_actor boolean not null,
  action text collate "C" not null,
  outcome text collate "C" not null,
  bits bit(1024) not null,
  primary key (organization_id, term, block, is_subject, is_actor, action, outcome)
) with (fillfactor = 90);

-- An event's rows in audit_mentions, some of them twice. No metadata may make this or the insert fail, since that
-- would stop the organization's shipping for good: so it skips a chain that is no list, and a term too long for a key.
create function audit_mentions_of(sequence bigint, agent_id uuid, actor_id text, action text, metadata jsonb)
returns table (block bigint, term text, is_subject boolean, is_actor boolean, bits bit(1024))
language sql immutable as $$
  select sequence / 1024, term collate "C", term is not distinct from agent_id::text, term is not distinct from actor_id,
         B'1'::bit(1024) >> (sequence % 1024)::int
  from (
    select unnest(array[
      agent_id::text,
      nullif(actor_id, agent_id::text),
      metadata ->> 'targetAgentId',
      metadata ->> 'topAgentId',
      metadata ->> 'person',
      case when action <> 'token.issued' then 'jti:' || (metadata ->> 'jti') end,
      'jti:' || (metadata ->> 'chainId'),
      'jti:' || (metadata ->> 'parentJti')
    ])
    union all
    select jsonb_array_elements_text(metadata -> 'chain') where jsonb_typeof(metadata -> 'chain') = 'array'
    union all
    select jsonb_array_elements_text(metadata -> 'actorChain') where jsonb_typeof(metadata -> 'actorChain') = 'array'
  ) as terms (term)
  where octet_length(term) <= 2400
$$;

-- The planner takes every chain for 100 links long, and so could spend longer compiling a batch than running it.
create function add_audit_mentions() returns trigger language plpgsql set jit = off as $$
begin
  insert into audit_mentions
  select organization_id, block, term, is_subject, is_actor, action, outcome, bit_or(bits)
  from inserted, audit_mentions_of(sequence, agent_id, actor_id, action, metadata) group by 1, 2, 3, 4, 5, 6, 7
  on conflict (organization_id, term, block, is_subject, is_actor, action, outcome)
  do update set bits = audit_mentions.bits | excluded.bits;
  return null;
end $$;

create function remove_audit_mentions() returns trigger language plpgsql set jit = off as $$
begin
  merge into audit_mentions as kept
  using (
    select organization_id, block, term, is_subject, is_actor, action, outcome, bit_or(bits) as bits
    from deleted, audit_mentions_of(sequence, agent_id, actor_id, action, metadata) group by 1, 2, 3, 4, 5, 6, 7
  ) as gone
  on (kept.organization_id, kept.term, kept.block, kept.is_subject, kept.is_actor, kept.action, kept.outcome)
   = (gone.organization_id, gone.term, gone.block, gone.is_subject, gone.is_actor, gone.action, gone.outcome)
  when matched and kept.bits = gone.bits then delete
  when matched then update set bits = kept.bits & ~gone.bits;
  return null;
end $$;

-- Triggers, so that they also follow what an older Worker ships or prunes during a deploy. Making them locks out
-- writes until the rows that are there have been read below.
create trigger audit_events_add_mentions after insert on audit_events
  referencing new table as inserted
  for each statement execute function add_audit_mentions();

create trigger audit_events_remove_mentions after delete on audit_events
  referencing old table as deleted
  for each statement execute function remove_audit_mentions();

insert into audit_mentions
select organization_id, block, term, is_subject, is_actor, action, outcome, bit_or(bits)
from audit_events, audit_mentions_of(sequence, agent_id, actor_id, action, metadata) group by 1, 2, 3, 4, 5, 6, 7;

-- A token is issued once, and most are never named again. For those, an index entry is a fifth of a row of bits.
create index audit_events_by_issued_token on audit_events ((metadata ->> 'jti') collate "C")
  where action = 'token.issued';
