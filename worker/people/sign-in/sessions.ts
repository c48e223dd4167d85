import * as z from "zod";
import { hasHandle } from "../../../core/ids.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { uuid } from "../../../core/input/fields.ts";
import { sessionExpiry } from "../../../core/people/fields.ts";
import { newSignInSecret } from "../../../core/people/sign-in-secrets.ts";
import { SECOND } from "../../../core/time.ts";
import type { SignInProof } from "../../../durable-objects/organization/index.ts";
import { signAccessToken } from "../../auth/access-tokens.ts";
import type { Context } from "../../http/context.ts";
import { refusalError } from "../../http/refusals/index.ts";
import { route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import { sessionDigestOf, setCookie } from "./cookies.ts";

export const organizationParams = z.object({
  id: described(
    uuid.refine(hasHandle, "must be an organization's id"),
    "The id of the organization",
    EXAMPLE.organizationId,
  ),
});

/** What the routes that a sign-in page calls have in common. They are POSTs, so that a browser always names its origin. */
export const FROM_BROWSER = { method: "POST", access: "browser", params: organizationParams } as const;

export const SIGN_IN_ERRORS = {
  400: ["SIGN_IN_FAILED"],
  403: ["SSO_REQUIRED"],
  404: ["ORGANIZATION_NOT_FOUND"],
  429: ["RATE_LIMIT_EXCEEDED"],
};

export const signedIn = z
  .object({
    personId: described(z.guid(), "The id of the person who is now signed in", EXAMPLE.personId),
    expiresAt: sessionExpiry,
  })
  .meta({ id: "SignedIn" });

export async function startSession(
  context: Context,
  organizationId: string,
  proof: SignInProof,
): Promise<z.output<typeof signedIn>> {
  const { secret, digest } = newSignInSecret(organizationId);
  const request = { proof, digest, earlierDigest: sessionDigestOf(context, organizationId), origin: context.origin };
  const { session } = await askOrganization(context, organizationId, (object) =>
    object.signIn(organizationId, request),
  );
  context.organizationId = organizationId;
  setCookie(context, "session", organizationId, secret, session.expiresAt);
  return { personId: session.personId, expiresAt: new Date(session.expiresAt).toISOString() };
}

const requestSessionToken = route({
  ...FROM_BROWSER,
  path: "/o/{id}/session/token",
  operationId: "requestSessionToken",
  summary: "Turn the session's cookie into a short access token for this API",
  response: z
    .object({
      access_token: described(z.string(), "A JWT for this API, which acts as the person", EXAMPLE.jwt),
      token_type: described(z.literal("Bearer"), "The scheme to send it with in the `Authorization` header", "Bearer"),
      expires_in: described(z.int(), "How many seconds the token lives. The cookie then gets another", 300),
      scope: described(
        z.string(),
        "The scopes that the person's role gives, separated by spaces",
        "agents:read audit:read",
      ),
    })
    .meta({ id: "SessionToken" }),
  errors: { 401: ["NOT_SIGNED_IN"], 404: ["ORGANIZATION_NOT_FOUND"], 429: ["RATE_LIMIT_EXCEEDED"] },
  counter: "agentidp_tokens_issued_total",
  async handle(context, { params: { id } }) {
    const digest = sessionDigestOf(context, id);
    if (!digest) throw refusalError({ ok: false, reason: "not_signed_in" });
    const [grant, keys] = await Promise.all([
      askOrganization(context, id, (object) => object.admitSession(id, digest, context.origin)),
      currentKeys(context),
    ]);
    Object.assign(context, { organizationId: id, actorId: grant.agentId });
    return {
      access_token: await signAccessToken(context.config, keys, grant),
      token_type: "Bearer" as const,
      expires_in: (grant.expiresAt - grant.issuedAt) / SECOND,
      scope: grant.scope,
    };
  },
});

const signOut = route({
  ...FROM_BROWSER,
  path: "/o/{id}/session/end",
  operationId: "signOut",
  summary: "End the browser's session, and its tokens",
  status: 204,
  errors: { 404: ["ORGANIZATION_NOT_FOUND"] },
  async handle(context, { params: { id } }) {
    const digest = sessionDigestOf(context, id);
    if (digest)
      await askOrganization(context, id, (object) => object.signOut(digest, context.origin), { idempotent: true });
    setCookie(context, "session", id, "", 0);
  },
});

export const sessionRoutes = [requestSessionToken, signOut];
