import type { Origin } from "../../../core/audit/events.ts";
import { personParty } from "../../../core/people/parties.ts";
import { ROLE_SCOPES } from "../../../core/people/roles.ts";
import { payerOf, type Payer } from "../../../core/tokens/delegation-chains.ts";
import { hasExpired, isHeldBy } from "../../../core/tokens/foreign-tokens.ts";
import { ADMIN_SCOPE } from "../../../core/tokens/scopes.ts";
import type {
  Actor,
  Answer,
  AssertionProof,
  LoginFailure,
  LoginRequest,
  Possession,
  Refusal,
  SingleUse,
  WorkloadProof,
  Person,
} from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Agent } from "../store/directory.ts";
import { checkSecret } from "./client-secrets.ts";
import { refuseGuess } from "./guesses.ts";
import { findPrincipal, type Principal } from "./principals.ts";
import { recordFailedLogin, recordGuess } from "./refusal-events.ts";
import type { Signer } from "./signatures.ts";

export interface Login extends Actor {
  principal: Principal;
  /** What was used to log in, for the audit event. */
  means: Means;
  /** Spent once the request is past its rate limit. */
  singleUses: SingleUse[];
  /** Of the access token, if it came with one. */
  jti: string | undefined;
  /** The id of that token, or of the secret, key or trust rule. */
  proofId: string;
  /** The token's scopes or, without one, all of the agent's. */
  scopes: string[];
  isAdmin: boolean;
  payer: Payer;
}

type Means =
  | { credentialId: string }
  | { keyId: string }
  | { ruleId: string; workload: string }
  | { sessionId: string }
  | Record<string, never>;

const GUESSES = new Set<LoginFailure>([
  "unknown_client",
  "wrong_secret",
  "expired_secret",
  "wrong_key",
  "no_trust_rule",
]);

/** Checks who is calling. A failure is counted and audited here. */
export function logIn(state: State, request: LoginRequest, signer: Signer): Answer<Login> {
  const { proof } = request;
  // A fault of the issuer's must not read as a wrong token.
  if (signer && "problem" in signer && signer.problem === "key_set_unavailable")
    return { ok: false, reason: "foreign_token", refusal: signer };
  const principal = findPrincipal(state, proof.agentId);
  const result = principal ? check(state, principal, request, signer) : "unknown_client";
  if (isRefusal(result)) return result;
  if (principal && typeof result !== "string") return loggedIn(principal, request, result);

  const reason = result as LoginFailure;
  // An expired secret is answered like a guess, but recorded as a failed login, since it was once the agent's own.
  if (GUESSES.has(reason) && reason !== "expired_secret") recordGuess(state, request, reason, signer);
  else recordFailedLogin(state, request, reason);
  return GUESSES.has(reason) ? refuseGuess(state.failedLogins, proof, reason) : { ok: false, reason };
}

function loggedIn(principal: Principal, { proof, origin, possession }: LoginRequest, means: Means): Answer<Login> {
  const token = proof.type === "token" ? proof : undefined;
  const { scopes } = token ?? principal;
  const singleUses: SingleUse[] = proof.type === "assertion" ? [proof] : [];
  if (possession) singleUses.push(possession);
  const ids: Partial<Record<"credentialId" | "keyId" | "ruleId" | "sessionId", string>> = means;
  return {
    ok: true,
    principal,
    actorId: proof.agentId,
    origin,
    chain: token?.chain,
    unprovenActors: token?.unprovenActors,
    means,
    singleUses,
    jti: token?.jti,
    proofId: token?.jti ?? ids.credentialId ?? ids.keyId ?? ids.ruleId ?? proof.agentId,
    scopes,
    isAdmin: scopes.includes(ADMIN_SCOPE),
    payer: payerOf(proof),
  };
}

/** For a person whose session has been checked. */
export function sessionLogin(person: Person, sessionId: string, origin: Origin): Login {
  const [actorId, { role, scopes }] = [personParty(person.personId), person.access];
  return {
    ...{ principal: { scopes, person }, actorId, origin, payer: { agentId: actorId, isDelegated: false } },
    ...{ means: { sessionId }, singleUses: [], jti: undefined, proofId: sessionId },
    scopes: ROLE_SCOPES[role],
    isAdmin: role === "admin",
  };
}

/** For a client that is no agent. It uses the person's allowance as a delegatee would, unless it is the CLI. */
export function clientLogin(person: Person, grantId: string, isCli: boolean, origin: Origin): Login {
  const login = { ...sessionLogin(person, grantId, origin), means: {} };
  return isCli ? login : { ...login, scopes: [], isAdmin: false, payer: { ...login.payer, isDelegated: true } };
}

/** The same check, with nothing counted or recorded. */
export function wouldLogIn(state: State, request: LoginRequest, signer: Signer): boolean {
  const principal = findPrincipal(state, request.proof.agentId);
  const result = principal ? check(state, principal, request, signer) : "unknown_client";
  return typeof result !== "string" && !isRefusal(result);
}

function isRefusal(result: Means | LoginFailure | Refusal): result is Refusal {
  return typeof result === "object" && "reason" in result;
}

function check(
  state: State,
  { agent }: Principal,
  { proof, possession }: LoginRequest,
  signer: Signer,
): Means | LoginFailure | Refusal {
  const isProofReplayed = possession !== undefined && state.replayIds.isSpent(possession);
  if (proof.type === "token") {
    if (proof.lacksItsKey) return "token_without_its_key";
    if (!state.revocations.isLive(proof)) return "token_revoked";
    return isProofReplayed ? "dpop_replayed_with_token" : {};
  }
  if (!agent) return "unknown_client";
  const signerId = signer && "id" in signer ? signer.id : undefined;
  const means =
    proof.type === "secret"
      ? checkSecret(state, agent, proof)
      : proof.type === "assertion"
        ? checkAssertion(state, agent, proof, signerId)
        : checkWorkload(state, agent, proof, signerId, possession);
  if (typeof means === "string" || isRefusal(means)) return means;
  // The status is checked after the proof, so that only the secret's or key's holder learns it.
  if (agent.record.status !== "active") return `agent_${agent.record.status}`;
  if (state.directory.organization?.status !== "active") return "organization_suspended";
  return isProofReplayed ? "dpop_replayed" : means;
}

/** The key may have been removed while the signature was being checked. */
function checkAssertion(
  state: State,
  agent: Agent,
  proof: AssertionProof,
  keyId: string | undefined,
): Means | LoginFailure {
  if (keyId === undefined || !state.directory.keysOf(agent).some((key) => key.keyId === keyId)) return "wrong_key";
  return state.replayIds.isSpent(proof) ? "assertion_replayed" : { keyId };
}

/** A platform hands a workload one token for minutes on end, so it may be used more than once. */
function checkWorkload(
  state: State,
  agent: Agent,
  { token }: WorkloadProof,
  ruleId: string | undefined,
  possession: Possession | undefined,
): Means | LoginFailure {
  if (!isHeldBy(token.claims["cnf"], possession)) return "no_trust_rule";
  const rule = state.directory.rulesOf(agent).find((candidate) => candidate.ruleId === ruleId);
  return rule && !hasExpired(token) ? { ruleId: rule.ruleId, workload: token.claims.sub } : "no_trust_rule";
}
