// RFC 8693. §2.2.2 makes every refusal of a presented token an invalid_request.
import { decodeJwt } from "jose";
import { personIdOf } from "../../../../core/people/parties.ts";
import type { AccessTokenClaims } from "../../../../core/tokens/access-token-claims.ts";
import { FOREIGN_TOKEN_PROBLEMS, isHeldBy, readForeignToken } from "../../../../core/tokens/foreign-tokens.ts";
import { isOurIssuer } from "../../../../core/tokens/issuers.ts";
import { splitScope } from "../../../../core/tokens/scopes.ts";
import type { LoginRequest, TokenFacts } from "../../../../durable-objects/organization/index.ts";
import { factsOf, verifyNeighboursToken } from "../../../auth/access-tokens.ts";
import type { Context } from "../../../http/context.ts";
import { oauthRefusal } from "../../../http/refusals/index.ts";
import { ACCESS_TOKEN, checkHolder, type Grant, MisusedToken, type TokenRequestForm } from "./grant.ts";

const OUR_TYPES = [ACCESS_TOKEN, "urn:ietf:params:oauth:token-type:jwt"];
const PARTNERS_TYPES = [...OUR_TYPES, "urn:ietf:params:oauth:token-type:id_token"];

function checkType(field: string, type: string | undefined, allowed = OUR_TYPES): void {
  if (!allowed.includes(type ?? ""))
    throw oauthRefusal("invalid_request", `${field} must be one of: ${allowed.join(", ")}`);
}

async function readOurs(
  context: Context,
  form: TokenRequestForm,
  field: "subject_token" | "actor_token",
  login: LoginRequest,
): Promise<AccessTokenClaims> {
  checkType(`${field}_type`, form[`${field}_type`]);
  const claims = await verifyNeighboursToken(context, form[field]?.trim() ?? "", login.proof.agentId);
  if ("problem" in claims) {
    const refusal = oauthRefusal("invalid_request", `${field} ${claims.problem}`);
    throw claims.isExpired ? refusal : new MisusedToken(refusal, "token_not_this_organizations");
  }
  if (claims.approval_id) {
    const refusal = oauthRefusal("invalid_request", `${field} was approved for one action, and cannot be exchanged`);
    throw new MisusedToken(refusal, "token_is_approved", factsOf(claims));
  }
  return claims;
}

async function readActor(
  context: Context,
  form: TokenRequestForm,
  login: LoginRequest,
): Promise<TokenFacts | undefined> {
  if ((form.actor_token ?? form.actor_token_type) === undefined) return undefined;
  const claims = await readOurs(context, form, "actor_token", login);
  checkHolder("actor_token", claims.cnf, login.possession, factsOf(claims));
  if (claims.act || claims.client_id !== login.proof.agentId) {
    const refusal = oauthRefusal("invalid_request", "actor_token must be the client's own");
    throw new MisusedToken(refusal, "actor_not_yours", factsOf(claims));
  }
  return factsOf(claims);
}

/** Its `sub` can be longer than another issuer's may be, since it can hold a partner's. */
function claimsToBeOurs({ config }: Context, jwt: string): boolean {
  try {
    const { iss } = decodeJwt(jwt);
    return typeof iss === "string" && isOurIssuer(config, iss);
  } catch {
    return false;
  }
}

export const tokenExchange: Grant = {
  type: "urn:ietf:params:oauth:grant-type:token-exchange",
  isEnabled: (config) => config.A2A_ENABLED,
  issuedTokenType: ACCESS_TOKEN,
  async prepare(context, form, login) {
    if (form.subject_token === undefined) throw oauthRefusal("invalid_request", "subject_token is required");
    checkType("requested_token_type", form.requested_token_type ?? ACCESS_TOKEN);
    const jwt = form.subject_token.trim();
    const unverified = readForeignToken(jwt);
    if (typeof unverified === "string" && !(unverified === "malformed_token" && claimsToBeOurs(context, jwt)))
      throw oauthRefusal("invalid_request", `subject_token ${FOREIGN_TOKEN_PROBLEMS[unverified]}`);
    const actor = await readActor(context, form, login);

    if (typeof unverified !== "string" && !isOurIssuer(context.config, unverified.claims.iss)) {
      checkType("subject_token_type", form.subject_token_type, PARTNERS_TYPES);
      checkHolder("subject_token", unverified.claims["cnf"], login.possession);
      return { type: "partner_exchange", subject: unverified, actor };
    }
    const subject = await readOurs(context, form, "subject_token", login);
    // The server that a person's token was sent to does not have its key. Only the object knows who runs that server.
    if (personIdOf(subject.sub) && !isHeldBy(subject.cnf, login.possession))
      return { type: "keyless_exchange", subject: factsOf(subject), actor };
    checkHolder("subject_token", subject.cnf, login.possession, factsOf(subject));
    return { type: "token_exchange", subject: factsOf(subject), subjectScopes: splitScope(subject.scope), actor };
  },
};
