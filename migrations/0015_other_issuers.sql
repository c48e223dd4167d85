alter table trust_rules
  add column jwks_uri text,
  add column jwks json,
  add column audience_claim text not null default 'aud';

alter table partners
  add column jwks json,
  add column audience_claim text not null default 'aud';
