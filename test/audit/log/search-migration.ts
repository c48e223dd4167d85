import { readFileSync } from "node:fs";

/** Takes a database back to before the search, with its events left in place. */
export const UNDO_SEARCH = `drop table audit_mentions; drop index audit_events_by_issued_token;
  drop function audit_mentions_of, add_audit_mentions, remove_audit_mentions cascade`;

export const ADD_SEARCH = readFileSync(new URL("../../../migrations/0010_audit_search.sql", import.meta.url), "utf8");
