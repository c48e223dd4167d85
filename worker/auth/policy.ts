import * as opa from "@open-policy-agent/opa-wasm";
import { DASHBOARD_CLIENT_ID } from "../../core/clients/clients.ts";
import type { AgentRow } from "../../core/database/schema.ts";
import { ApiError } from "../../core/errors.ts";
import { personParty } from "../../core/people/parties.ts";
import { ROLES } from "../../core/people/roles.ts";
import type { AccessRule } from "../../core/stored-secrets/rules.ts";
import { isBuiltInFor, isBuiltInScope } from "../../core/tokens/scopes.ts";
import compiled from "../../policies/authz.wasm";
import data from "../../policies/data/scopes.json";
import type { AgentCaller, Caller } from "../http/caller.ts";
import type { Context } from "../http/context.ts";
import type { Route } from "../http/route.ts";
import { factsOf } from "./access-tokens.ts";

/** What a handler learns once it has loaded the thing that it acts on. */
export interface Facts {
  target?: { agentId: string; scopes: string[] };
  /** Whose the thing is. For an agent's own things it follows from `target`. */
  owners?: { agents: string[]; tokens: string[] };
  grants?: string[];
  /** The call would give the person a new way to sign in. */
  needsSession?: boolean;
  /** Who asked for a stored secret, and those on whose authority. */
  requesters?: string[];
  /** The fields of an agent that the call sets, bar a list of scopes that adds none. */
  fields?: string[];
  /** What the call would give back that an admin took away, in words. */
  undoes?: string | undefined;
}

interface Decision {
  allow: boolean;
  code?: string;
  reason?: string;
}

// The package's types name this export, but its ES module has it only on the default one.
const { loadPolicySync } = (opa as unknown as { default: typeof opa }).default;

let loaded: opa.LoadedPolicy | undefined;

function evaluate<T = Decision>(input: object, policy: "authz" | "access" = "authz"): T | undefined {
  if (!loaded) {
    loaded = loadPolicySync(compiled);
    loaded.setData(data);
  }
  return (loaded.evaluate(input, `agentidp/${policy}/decision`) as { result: T }[])[0]?.result;
}

function describeCaller(caller: Caller): object {
  if (caller.type === "operator") return caller;
  const { organizationId, tier, agent, person, actor, heldScopes, token } = caller;
  if (token && factsOf(token).isHeldByClient) return { type: "client", scopes: caller.scopes };
  const kind = person
    ? { type: "person", role: person.access.role, hasSession: token?.client_id === DASHBOARD_CLIENT_ID }
    : { type: "agent", agentType: agent?.agentType, deploymentEnv: agent?.deploymentEnv };
  const attributes = { ...kind, agentId: actor.actorId, organizationId, tier };
  if (token?.act) return { ...attributes, scopes: caller.scopes, delegated: true, jti: token.jti };
  // A token for this API never holds resource scopes, so those are the agent's.
  const scopes = [
    ...caller.scopes.filter(isBuiltInScope),
    ...heldScopes.filter((scope) => !isBuiltInFor(agent, scope)),
  ];
  return { ...attributes, scopes, delegated: false };
}

function decide(context: Context, caller: Caller, { target, owners, ...facts }: Facts): Decision | undefined {
  return evaluate({
    method: context.route?.method,
    route: context.route?.path,
    caller: describeCaller(caller),
    target: target && { scopes: target.scopes },
    owners: owners ?? (target && { agents: [target.agentId], tokens: [] }),
    ...facts,
  });
}

export function isAllowed(context: Context, caller: Caller, facts: Facts): boolean {
  return decide(context, caller, facts)?.allow === true;
}

/** Throws unless the policy allows the call. The pipeline asks first; a handler asks again with what it has loaded. */
export function authorize(context: Context, caller: Caller, facts: Facts = {}): void {
  const decision = decide(context, caller, facts);
  if (decision?.allow === true) return;
  const { code = "INSUFFICIENT_SCOPE", reason = "The policy gave no decision" } = decision ?? {};
  const oauthError = code === "INSUFFICIENT_SCOPE" ? "insufficient_scope" : "unauthorized_client";
  // RFC 6750 §3
  const isChallenged = code === "INSUFFICIENT_SCOPE" && (caller.type === "operator" || caller.token);
  const tokenError = isChallenged ? "insufficient_scope" : undefined;
  throw new ApiError(403, code, reason, { details: { reason }, reason, oauthError, tokenError });
}

export function ownedByPerson(personId: string): Facts {
  return { owners: { agents: [personParty(personId)], tokens: [] } };
}

/** Whose things a list may show: an admin's is of `asked`, or of everyone, and another person's of their own. */
export function personToList(context: Context, caller: AgentCaller, asked: string | undefined): string | undefined {
  if (isAllowed(context, caller, { owners: { agents: [], tokens: [] } })) return asked;
  const personId = asked ?? caller.person?.personId;
  authorize(context, caller, ownedByPerson(personId ?? ""));
  return personId;
}

interface AccessDecision {
  outcome: "approve" | "deny" | "review" | "triage";
  reason: string;
}

/** What the organization's rules make of a request for a stored secret. */
export function decideAccess(request: {
  rules: AccessRule[];
  recordId: string;
  durationSeconds: number;
  agents: AgentRow[];
}): AccessDecision {
  const agents = request.agents.map(({ agentId, agentType, deploymentEnv, owner, capabilities, unconfirmed }) => ({
    agentId,
    agentType,
    deploymentEnv,
    owner,
    capabilities,
    unconfirmed: Object.keys(unconfirmed),
  }));
  return (
    evaluate<AccessDecision>({ ...request, agents }, "access") ?? {
      outcome: "triage",
      reason: "The policy gave no decision",
    }
  );
}

function ruleFor({ method, path }: Route): {
  anyOf?: string[];
  anyAgent?: boolean;
  anyPerson?: boolean;
  roles?: string[];
} {
  const rules: Record<string, object> = data.routes;
  return rules[`${method} ${path}`] ?? {};
}

/** The scopes that open the route to a caller. */
export function scopesFor(route: Route): string[] {
  return ruleFor(route).anyOf ?? [];
}

/** The policy is sure to deny a caller that has none of these scopes. Empty if any agent may use the route. */
export function requiredScopes(route: Route): string[] {
  return ruleFor(route).anyAgent ? [] : scopesFor(route);
}

/** The roles for which the route needs no scope. */
export function rolesFor(route: Route): string[] | undefined {
  const { anyPerson, roles } = ruleFor(route);
  return anyPerson ? [...ROLES] : roles;
}

/** Throws unless the compiled policy runs, and denies what it has never heard of. */
export function checkPolicy(): void {
  if (evaluate({})?.allow !== false) throw new Error("The policy does not deny by default");
}
