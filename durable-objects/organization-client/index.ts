// What the Worker and other objects do together with an organization's object and Postgres.
export * from "./ask.ts";
export type { Verification, VerifiedRanges } from "./chain-walk.ts";
export * from "./verification.ts";
export * from "./write-path.ts";
