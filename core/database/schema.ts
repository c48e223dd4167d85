// The tables as queries see them. The files in migrations/ define them, with their keys, indexes and triggers.
// A row's type leaves out `position`, which only breaks ties in ordering, and which Postgres assigns.
export * from "./agents-schema.ts";
export * from "./audit-schema.ts";
export * from "./organizations-schema.ts";
export * from "./resources-schema.ts";
export * from "./stored-secrets-schema.ts";
