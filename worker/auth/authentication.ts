import { sameSecret } from "../../core/crypto/secrets.ts";
import { ApiError } from "../../core/errors.ts";
import { isUuid } from "../../core/ids.ts";
import { personParty, personIdOf } from "../../core/people/parties.ts";
import type { AccessTokenClaims } from "../../core/tokens/access-token-claims.ts";
import { ADMIN_SCOPE, splitScope, OPENID_SCOPE } from "../../core/tokens/scopes.ts";
import type { CallRequest, LoginRequest, Possession } from "../../durable-objects/organization/index.ts";
import { readAuthorization } from "../http/authorization-header.ts";
import type { AgentCaller, Caller } from "../http/caller.ts";
import type { Context } from "../http/context.ts";
import { DPOP_CHALLENGE, invalidDpopProof, invalidToken, rateHeaders } from "../http/refusals/index.ts";
import { API, type Route } from "../http/route.ts";
import { askAdmission } from "../objects/admissions.ts";
import { factsOf, verifyAccessToken, verifyNeighboursToken } from "./access-tokens.ts";
import { readClientProof, type ClientFields } from "./client-methods/index.ts";
import { readPossession } from "./dpop.ts";
import { requiredScopes, scopesFor, rolesFor } from "./policy.ts";

const NOT_DELEGATED = { chain: undefined, unprovenActors: undefined };

/** What the request asks for, as far as its admission depends on that. */
export interface Asked {
  route: Route;
  pathParams: Record<string, string>;
  body: unknown;
  /** What is wrong with the body is reported later, and only to a caller that is admitted. */
  isBodyInvalid: boolean;
}

/** Identifies the caller, in at most one hop. */
export async function authenticate(context: Context, asked: Asked, form: ClientFields): Promise<Caller> {
  const { origin, config } = context;
  const { scheme, value = "" } = readAuthorization(context.request) ?? {};
  if (scheme === "bearer" && config.OPERATOR_TOKEN !== undefined && sameSecret(value, config.OPERATOR_TOKEN)) {
    context.actorId = "operator";
    return { type: "operator" };
  }
  if (scheme === "bearer" || scheme === "dpop") {
    const token = await verifyAccessToken(context, value);
    if ("problem" in token) throw invalidToken(`token ${token.problem}`, `The access token ${token.problem}`);
    const isForIdentity =
      asked.route.takesAnyAudience &&
      personIdOf(token.sub) &&
      !token.act &&
      splitScope(token.scope).includes(OPENID_SCOPE);
    if (token.aud !== config.OIDC_ISSUER && !isForIdentity)
      throw invalidToken("wrong_audience", "The access token is for another audience");
    context.authority = factsOf(token);
    context.actorId = context.authority.agentId;
    const proof = { type: "token" as const, ...context.authority, scopes: splitScope(token.scope) };
    const possession = await checkBinding(context, scheme, value, token).catch(async (error: unknown) => {
      // A bound token without its key's proof may be stolen, so the object is called to record it. The caller gets this
      // error, not the object's refusal.
      if (token.cnf)
        await admit(context, asked, { proof: { ...proof, lacksItsKey: true }, origin }, token).catch(() => undefined);
      throw error;
    });
    return admit(context, asked, { proof, origin, possession }, token);
  }

  const takesClients = asked.route.access === "agent-or-client";
  const proof = takesClients ? readClientProof(context, form) : undefined;
  if (proof) return admit(context, asked, { proof, origin }, undefined);
  const challenges = ['Bearer realm="AgentIdP"', DPOP_CHALLENGE, ...(takesClients ? ['Basic realm="AgentIdP"'] : [])];
  throw new ApiError(401, "UNAUTHORIZED", `Send a bearer token${takesClients ? " or client credentials" : ""}`, {
    reason: "no_credentials",
    oauthError: "invalid_client",
    headers: { "WWW-Authenticate": challenges.join(", ") },
  });
}

/** RFC 9449 §7: a bound token comes with the DPoP scheme and a proof by its key, and no other token does. */
async function checkBinding(
  context: Context,
  scheme: string,
  token: string,
  { cnf }: AccessTokenClaims,
): Promise<Possession | undefined> {
  if (!cnf && scheme === "bearer") return undefined;
  if (!cnf) throw invalidToken("not_bound", "The access token is not bound to a key: send it as a Bearer token");
  if (scheme === "bearer")
    throw invalidToken("bound_as_bearer", "The access token is bound to a key: use the DPoP scheme");
  const possession = await readPossession(context, token);
  if (possession?.jkt === cnf.jkt) return possession;
  throw invalidDpopProof(possession ? "is not signed by the key that the token is bound to" : "is missing", true);
}

function describeCall({ route, pathParams, body, isBodyInvalid }: Asked): Omit<CallRequest, keyof LoginRequest> {
  const id = pathParams["id"]?.toLowerCase() ?? "";
  const idUnder = (collection: string): string | undefined =>
    route.path.startsWith(`${API}/${collection}/{id}`) && isUuid(id) ? id : undefined;
  const [agentId, personId] = [idUnder("agents"), idUnder("people")];
  const target = personId ? personParty(personId) : route.changesAgent && agentId;
  return {
    route: `${route.method} ${route.path}`,
    metering: isBodyInvalid ? "call" : (route.meteringOf?.(body) ?? route.metering ?? "call"),
    needsOneOf: requiredScopes(route),
    openToRoles: rolesFor(route),
    isForOperator: route.access === "operator",
    approves: route.approves,
    isBodyInvalid,
    namedAgentId: agentId,
    target: target ? { agentId: target, ...(!isBodyInvalid && route.leaves?.(body)) } : undefined,
  };
}

async function admit(
  context: Context,
  asked: Asked,
  login: LoginRequest,
  token: AccessTokenClaims | undefined,
): Promise<AgentCaller> {
  const { route, body, isBodyInvalid } = asked;
  const { proof, origin } = login;
  const request: CallRequest = { ...login, ...describeCall(asked) };
  context.about.targetAgentId = request.namedAgentId;
  const work = isBodyInvalid ? undefined : route.inlineWork?.(body);
  let introspected: AgentCaller["introspected"];
  if (work?.type === "introspect" || work?.type === "spend") {
    introspected = await verifyNeighboursToken(context, work.token, proof.agentId);
    request.errand = {
      ...work,
      token: "problem" in introspected ? null : factsOf(introspected),
      needsOneOf: scopesFor(route),
    };
  } else if (work) request.errand = { ...work, needsOneOf: scopesFor(route) };

  const call = await askAdmission(context, "call", request);
  context.organizationId = call.organizationId;
  Object.assign(context.headers, rateHeaders(call.rate));
  const heldScopes = (call.agent ?? call.person?.access)?.scopes ?? [];
  const { scopes, chain, unprovenActors } = proof.type === "token" ? proof : { ...NOT_DELEGATED, scopes: heldScopes };
  const isAdmin = scopes.includes(ADMIN_SCOPE);
  context.isUrgent = isAdmin;
  const actor = { actorId: proof.agentId, origin, chain, unprovenActors };
  return { ...call, type: "agent", scopes, heldScopes, isAdmin, token, actor, introspected };
}
