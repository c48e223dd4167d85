import * as z from "zod";
import { ApiError } from "../../core/errors.ts";
import { described, EXAMPLE } from "../../core/input/described.ts";
import { readForeignToken } from "../../core/tokens/foreign-tokens.ts";
import type { ForeignRefusal } from "../../durable-objects/organization/index.ts";
import { describeForeignRefusal } from "../http/refusals/index.ts";
import { API, route, type Feature } from "../http/route.ts";
import { partnerRoutes } from "./partners.ts";

export { checkIssuer, checkIssuerName, checkKeys, reloadEffects, thumbprintsOf } from "./checks.ts";

function verificationError(refusal: ForeignRefusal): ApiError {
  return new ApiError(401, "FEDERATION_VERIFICATION_ERROR", `The token ${describeForeignRefusal(refusal)}`, {
    details: { reason: refusal.problem },
    reason: refusal.problem,
    // The challenge names no error, because the caller's own token is fine.
    headers: { "WWW-Authenticate": 'Bearer realm="AgentIdP"' },
  });
}

const verify = route({
  method: "POST",
  path: `${API}/federation/verify`,
  operationId: "verifyFederatedToken",
  summary: "Check a partner's token",
  access: "agent",
  body: z.strictObject({
    token: described(
      z
        .string()
        .trim()
        .min(1)
        .transform((token) => readForeignToken(token)),
      "The JWT that a partner issued",
      EXAMPLE.jwt,
    ),
  }),
  response: z
    .object({
      valid: described(z.literal(true), "Always true, since a token that fails gets a 401", true),
      issuer: described(z.string(), "The token's `iss`, which is a partner's", "https://id.partner.example.com"),
      subject: described(z.string(), "The token's `sub`: who it is about, in the partner's own terms", "translator-7"),
      organization_id: described(
        z.string().nullable(),
        "The token's own `organization_id` claim. It is null if it has none",
        "partner-org",
      ),
      partner_id: described(z.guid(), "The id of the partner whose keys verified the token", EXAMPLE.id),
      claims: described(z.record(z.string(), z.unknown()), "All of the token's claims", {
        iss: "https://id.partner.example.com",
        sub: "translator-7",
        exp: 1772447400,
      }),
    })
    .meta({ id: "FederatedToken" }),
  errors: { 401: ["FEDERATION_VERIFICATION_ERROR"] },
  inlineWork: ({ token }) => (typeof token === "string" ? undefined : { type: "verify-federated", token }),
  handle(_context, { caller: { federated }, body: { token } }) {
    if (typeof token === "string") throw verificationError({ problem: token });
    if (!federated) throw new Error("The policy allowed a check that the object did not make");
    if ("problem" in federated) throw verificationError(federated);
    const { claims } = token;
    const organization_id = typeof claims["organization_id"] === "string" ? claims["organization_id"] : null;
    return {
      valid: true as const,
      issuer: claims.iss,
      subject: claims.sub,
      organization_id,
      partner_id: federated.partnerId,
      claims,
    };
  },
});

export const federationFeature: Feature = { name: "Federation", routes: [...partnerRoutes, verify] };
