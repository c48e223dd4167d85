// What the Worker and an organization's object say to each other.
export * from "./accounts.ts";
export * from "./answers.ts";
export * from "./approvals.ts";
export * from "./batches.ts";
export * from "./calls.ts";
export * from "./changes.ts";
export * from "./grants.ts";
export * from "./logins.ts";
export * from "./people.ts";
export * from "./public-agents.ts";
export * from "./tokens.ts";
