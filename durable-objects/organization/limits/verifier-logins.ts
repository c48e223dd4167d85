// A verifier on Workers logs in once for each isolate, and hundreds of those can start in a minute. So once an agent's
// ordinary rate is used up, it has a reserve for tokens that hold `tokens:read` alone.
import { HOUR, MINUTE } from "../../../core/time.ts";
import { isBuiltInFor } from "../../../core/tokens/scopes.ts";
import type { Login } from "../admission/login.ts";
import type { TokenGrant, TokenRequest } from "../protocol/index.ts";
import type { State } from "../state.ts";
import { limitsOf } from "./quotas.ts";
import { ordinaryRate, type Rate } from "./rates.ts";

const RESERVE_PER_MINUTE = 1_000;
const REPEATED_FOR_MS = 30 * MINUTE;
/** New tokens from the reserve stop at this share of JOURNAL_MAX_BACKLOG, so they cannot fill the journal. */
const BACKLOG_SHARE = 0.1;

/** Each is an audit event that no quota counts, and a caller gets one by changing only its user agent. */
const NEW_TOKENS_PER_HOUR = 1_000;
const NEW_TOKENS_KEY = "verifiers-new-tokens";

/** Stored, or an agent could start its count again by letting the object go idle. */
interface NewTokens {
  hour: number;
  byAgent: Record<string, number>;
}

export interface VerifierRate extends Rate {
  /** The token to give again, in place of a new one. It has its audit event already. */
  repeated?: TokenGrant | undefined;
  isReserve?: true;
}

export function isVerifiersScope(scopes: string[]): boolean {
  return scopes.length === 1 && scopes[0] === "tokens:read";
}

/** Released verifiers name no scope, and get all of their agent's built-in ones. */
export function isVerifierLogin(login: Login, { grant, scopes, resources }: TokenRequest): boolean {
  if (grant.type !== "client_credentials" || resources?.length || !login.scopes.includes("tokens:read")) return false;
  const isBuiltIn = (scope: string): boolean => isBuiltInFor(login.principal.agent?.record, scope);
  return isVerifiersScope(scopes.length > 0 ? scopes : login.scopes.filter(isBuiltIn));
}

/** What the token's audit event says of a login. One that differs in any of this needs an event of its own. */
function describeLogin({ means, origin }: Login, { issuerId, possession }: TokenRequest): string {
  return JSON.stringify([means, origin, issuerId, possession?.jkt]);
}

export function rememberVerifierToken(state: State, login: Login, request: TokenRequest, grant: TokenGrant): void {
  state.verifierTokens.set(login.actorId, { login: describeLogin(login, request), grant: { ...grant } });
}

function findRepeatable(state: State, login: Login, request: TokenRequest, now: number): TokenGrant | undefined {
  const last = state.verifierTokens.get(login.actorId);
  if (last?.login !== describeLogin(login, request) || now - last.grant.issuedAt > REPEATED_FOR_MS) return undefined;
  return state.revocations.isLive(last.grant) ? { ...last.grant, repeatedAt: now } : undefined;
}

function newTokensThisHour({ ctx }: State, now: number): NewTokens {
  const [hour, stored] = [Math.floor(now / HOUR), ctx.storage.kv.get<NewTokens>(NEW_TOKENS_KEY)];
  return stored?.hour === hour ? stored : { hour, byAgent: {} };
}

export function countReserveToken(state: State, agentId: string, now: number): void {
  const counts = newTokensThisHour(state, now);
  counts.byAgent[agentId] = (counts.byAgent[agentId] ?? 0) + 1;
  state.ctx.storage.kv.put(NEW_TOKENS_KEY, counts);
}

function mayHaveNewTokens(state: State, agentId: string, now: number): boolean {
  if ((newTokensThisHour(state, now).byAgent[agentId] ?? 0) >= NEW_TOKENS_PER_HOUR) return false;
  const { requestsPerMinute = null, maxTokensPerDay = null } = limitsOf(state, agentId);
  const hasRoom = state.journal.backlog < state.config.JOURNAL_MAX_BACKLOG * BACKLOG_SHARE;
  return hasRoom && requestsPerMinute === null && maxTokensPerDay === null;
}

/** The reserve is the agent's, however many secrets it makes, and its delegatees cannot reach it. */
export function verifierLoginRate(state: State, login: Login, request: TokenRequest, now: number): VerifierRate {
  const ordinary = ordinaryRate(state, login.payer, now);
  const hasOwnRate = typeof login.principal.agent?.record.limits?.requestsPerMinute === "number";
  if (ordinary.status?.remaining !== 0 || hasOwnRate) return ordinary;
  const repeated = findRepeatable(state, login, request, now);
  if (!repeated && !mayHaveNewTokens(state, login.actorId, now)) return ordinary;
  const window = `${login.actorId} verifier logins`;
  return { status: state.usage.rate(window, RESERVE_PER_MINUTE, now), windows: [window], repeated, isReserve: true };
}
