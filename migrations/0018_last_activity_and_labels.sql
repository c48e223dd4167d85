alter table credentials add column label text;

-- Null in older rows, where the hour stands in for it.
alter table token_counts add column last_issued_at timestamptz(3);

create index token_counts_by_agent on token_counts (agent_id, hour);
