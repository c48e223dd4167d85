export { cacheTokenStore, type TokenStore } from "../token-store.ts";
export type { Claims, VerifiedAgent } from "./claims.ts";
export { authInfoOf, type McpAuthInfo, type McpHandler, protectMcp, requireScopes } from "./mcp.ts";
export type { VerifierOptions } from "./options.ts";
export type { ProofStore } from "./proofs.ts";
export type { ApprovalRequirement, Requirement } from "./requirements.ts";
export { type RequestLike, Verifier } from "./verifier.ts";
