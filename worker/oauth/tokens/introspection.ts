import * as z from "zod";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { accessTokenClaims } from "../../../core/tokens/access-token-claims.ts";
import { factsOf } from "../../auth/access-tokens.ts";
import { clientFields } from "../../auth/client-methods/index.ts";
import type { AgentCaller } from "../../http/caller.ts";
import { API, route } from "../../http/route.ts";

/** RFC 7662 §2.1 and RFC 7009 §2.1. */
export const tokenForm = clientFields.extend({
  token: described(z.string().trim(), "The token that the request is about, without `Bearer`", EXAMPLE.jwt),
  token_type_hint: described(z.string().optional(), "Ignored: a token's form says what it is", "access_token"),
});

const introspectionSchema = z
  .union([
    accessTokenClaims.extend({
      active: described(z.literal(true), "True: the token is live, and the other fields are its claims", true),
      token_type: described(
        z.enum(["Bearer", "DPoP"]),
        "`DPoP` if the token is bound to a key, and otherwise `Bearer`",
        "Bearer",
      ),
    }),
    z.strictObject({
      active: described(
        z.literal(false),
        "False: the token is expired, revoked, malformed or another organization's. Nothing else is said",
        false,
      ),
    }),
  ])
  .meta({ id: "Introspection" });

function describeToken({ introspected, isTokenLive }: AgentCaller): z.input<typeof introspectionSchema> {
  if (!isTokenLive || !introspected || "problem" in introspected) return { active: false };
  const unproven = introspected.act && { unproven_actors: factsOf(introspected).unprovenActors };
  return { active: true, ...introspected, ...unproven, token_type: introspected.cnf ? "DPoP" : "Bearer" };
}

export const introspectToken = route({
  method: "POST",
  path: `${API}/token/introspect`,
  operationId: "introspectToken",
  summary: "Ask whether a token is live (RFC 7662)",
  description: "A token that is expired, revoked, malformed or another organization's is simply not active.",
  access: "agent-or-client",
  bodyFormat: "form",
  body: tokenForm,
  response: introspectionSchema,
  errorFormat: "both",
  inlineWork: ({ token }) => ({ type: "introspect", token, holderMayAsk: false }),
  handle: (_context, { caller }) => describeToken(caller),
});

export const spendToken = route({
  method: "POST",
  path: `${API}/token/spend`,
  operationId: "spendToken",
  summary: "Use up a token that a person approved",
  description:
    "It answers as introspection does, and ends the token. So of all calls for one token, at most one is told that it is active. Works while Postgres is down.",
  access: "agent-or-client",
  bodyFormat: "form",
  body: tokenForm,
  response: introspectionSchema,
  errorFormat: "both",
  metering: "quota-exempt",
  inlineWork: ({ token }) => ({ type: "spend", token }),
  handle: (_context, { caller }) => describeToken(caller),
});
