import type * as z from "zod";
import { readRefreshToken } from "../../../core/clients/grant-secrets.ts";
import { chainOf } from "../../../core/tokens/access-token-claims.ts";
import { factsOf, verifyNeighboursToken, verifyAccessToken } from "../../auth/access-tokens.ts";
import { authorize, isAllowed } from "../../auth/policy.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { oauthRefusal, refusalError } from "../../http/refusals/index.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization, callObject } from "../../objects/calls.ts";
import { readOutsideClient } from "../clients/index.ts";
import { tokenForm } from "./introspection.ts";

/** RFC 7009 §2.1, for a client that is no agent. A public one gives its id alone. */
async function revokeForClient(context: Context, form: z.output<typeof tokenForm>): Promise<boolean> {
  const clientId = readOutsideClient(context, form)?.clientId;
  if (clientId === undefined) return false;
  const { origin } = context;
  const refreshToken = readRefreshToken(form.token);
  if (refreshToken) {
    const answer = await callObject(context, "ORGANIZATIONS", refreshToken.handle, (object) =>
      object.revokeRefreshToken(refreshToken.familyDigest, clientId, { origin }),
    );
    if (!answer.ok && answer.reason !== "unknown_organization") throw refusalError(answer);
    return true;
  }
  const claims = await verifyAccessToken(context, form.token);
  if ("problem" in claims) return true;
  if (claims.client_id !== clientId) throw oauthRefusal("invalid_grant", "The token is another client's");
  await askOrganization(
    context,
    claims.organization_id,
    (object) => object.revokeToken(factsOf(claims), { actorId: claims.sub, origin }, "token.revoked"),
    { idempotent: true },
  );
  return true;
}

async function revokeRefreshToken(context: Context, caller: AgentCaller, familyDigest: string): Promise<void> {
  const { actorId, origin } = caller.actor;
  const owner = isAllowed(context, caller, { owners: { agents: [], tokens: [] } }) ? undefined : actorId;
  authorize(context, caller, { owners: { agents: [actorId], tokens: [] } });
  await askOrganization(
    context,
    caller.organizationId,
    (object) => object.revokeRefreshToken(familyDigest, owner, { actorId, origin }),
    { idempotent: true },
  );
}

export const revokeToken = route({
  method: "POST",
  path: `${API}/token/revoke`,
  operationId: "revokeToken",
  summary: "Revoke a token (RFC 7009), and all that derive from it",
  description:
    "An agent may revoke the tokens that it holds or has delegated. Others need `org:admin`. A client revokes the refresh and access tokens that it holds for a person, and a public one needs only its `client_id`.",
  access: "agent-or-client",
  bodyFormat: "form",
  body: tokenForm,
  errorFormat: "both",
  errors: { 403: ["FORBIDDEN"] },
  takesPlainHttp: true,
  metering: "stop",
  handleWithoutCaller: revokeForClient,
  async handle(context, { caller, body }) {
    const refreshToken = readRefreshToken(body.token);
    if (refreshToken) return revokeRefreshToken(context, caller, refreshToken.familyDigest);
    // Strips a scheme that was copied from a header. With it, the token would read as invalid, get a 200 and stay live.
    const jwt = body.token.replace(/^(bearer|dpop)\s+/i, "");
    const claims = await verifyNeighboursToken(context, jwt, caller.organizationId);
    // RFC 7009 §2.2: an invalid token is no error.
    if ("problem" in claims) return;
    const token = factsOf(claims);
    context.about.presented = token;
    // §2.1: but a caller must be told when a live token stays live.
    authorize(context, caller, {
      owners: { agents: [...chainOf(claims), claims.client_id], tokens: [...(claims.ancestors ?? []), claims.jti] },
    });
    await askOrganization(
      context,
      caller.organizationId,
      (object) => object.revokeToken(token, caller.actor, "token.revoked"),
      { idempotent: true },
    );
  },
});
