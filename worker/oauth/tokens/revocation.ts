import type * as z from "zod";
import { readRefreshToken } from "../../../core/clients/grant-secrets.ts";
import { personIdOf } from "../../../core/people/parties.ts";
import { chainOf } from "../../../core/tokens/access-token-claims.ts";
import { factsOf, verifyNeighboursToken, verifyAccessToken } from "../../auth/access-tokens.ts";
import { authorize } from "../../auth/policy.ts";
import type { Context } from "../../http/context.ts";
import { refusalError } from "../../http/refusals.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization, callObject } from "../../objects/calls.ts";
import { claimedClientId, readOutsideClient } from "../clients/index.ts";
import { tokenForm } from "./introspection.ts";

/**
 * RFC 7009 §2.1 lets a public client revoke with its id alone. Whoever has a refresh token may end it, and so may a
 * client the person's token that it names as its own.
 */
async function revokeForClient(context: Context, form: z.output<typeof tokenForm>): Promise<boolean> {
  const clientId = claimedClientId(context, form);
  const refreshToken = readRefreshToken(form.token);
  if (refreshToken) {
    const { handle, familyDigest } = refreshToken;
    const answer = await callObject(context, "ORGANIZATIONS", handle, (object) =>
      object.revokeRefreshToken(familyDigest, clientId, context.origin),
    );
    if (!answer.ok && answer.reason !== "unknown_organization") throw refusalError(answer);
    return true;
  }
  if (clientId === undefined) return false;
  const claims = await verifyAccessToken(context, form.token);
  if ("problem" in claims || claims.client_id !== clientId || claims.act || !personIdOf(claims.sub))
    return readOutsideClient(context, form) !== undefined && "problem" in claims;
  const actor = { actorId: claims.sub, origin: context.origin };
  await askOrganization(
    context,
    claims.organization_id,
    (object) => object.revokeToken(factsOf(claims), actor, "token.revoked"),
    { idempotent: true },
  );
  return true;
}

export const revokeToken = route({
  method: "POST",
  path: `${API}/token/revoke`,
  operationId: "revokeToken",
  summary: "Revoke a token (RFC 7009), and all that derive from it",
  description:
    "An agent may revoke the tokens that it holds or has delegated. Others need `org:admin`. A client revokes a person's refresh or access token with its `client_id` alone.",
  access: "agent-or-client",
  bodyFormat: "form",
  body: tokenForm,
  errorFormat: "both",
  errors: { 403: ["FORBIDDEN"] },
  takesPlainHttp: true,
  metering: "stop",
  handleWithoutCaller: revokeForClient,
  async handle(context, { caller, body }) {
    // Strips a scheme that was copied from a header. With it, the token would read as invalid, get a 200 and stay live.
    const jwt = body.token.replace(/^(bearer|dpop)\s+/i, "");
    const claims = await verifyNeighboursToken(context, jwt, caller.organizationId);
    // RFC 7009 §2.2: an invalid token is no error.
    if ("problem" in claims) return;
    const token = factsOf(claims);
    context.about.presented = token;
    // §2.1: but a caller must be told when a live token stays live.
    authorize(context, caller, {
      owners: { agents: chainOf(claims), tokens: [...(claims.ancestors ?? []), claims.jti] },
    });
    await askOrganization(
      context,
      caller.organizationId,
      (object) => object.revokeToken(token, caller.actor, "token.revoked"),
      { idempotent: true },
    );
  },
});
