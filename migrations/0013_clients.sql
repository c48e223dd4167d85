alter table organizations add column client_policy jsonb not null default '{"allow": "any", "block": []}';

alter table agents add column redirect_uris text[] not null default '{}';

alter table resources add column scope_descriptions json not null default '{}';

alter table partners add column accepts_id_jag boolean not null default false;
