alter table webhooks add column header_names text[] not null default '{}';
