import { chainOf } from "../../../core/tokens/access-token-claims.ts";
import { factsOf, verifyNeighboursToken } from "../../auth/access-tokens.ts";
import { authorize } from "../../auth/policy.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { tokenForm } from "./introspection.ts";

export const revokeToken = route({
  method: "POST",
  path: `${API}/token/revoke`,
  operationId: "revokeToken",
  summary: "Revoke a token (RFC 7009), and all that derive from it",
  description: "An agent may revoke the tokens that it holds or has delegated. Others need `org:admin`.",
  access: "agent-or-client",
  bodyFormat: "form",
  body: tokenForm,
  errorFormat: "both",
  errors: { 403: ["FORBIDDEN"] },
  takesPlainHttp: true,
  metering: "stop",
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
