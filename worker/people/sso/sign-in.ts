import { sql } from "drizzle-orm";
import * as z from "zod";
import { sameSecret, sha256Hex } from "../../../core/crypto/secrets.ts";
import { ApiError } from "../../../core/errors.ts";
import { described } from "../../../core/input/described.ts";
import { SECOND } from "../../../core/time.ts";
import { isClaimedName } from "../../../core/tokens/foreign-tokens.ts";
import { recall, ssoPlace } from "../../../core/vaults/server-secrets.ts";
import { refusalError } from "../../http/refusals/index.ts";
import { route } from "../../http/route.ts";
import {
  FROM_BROWSER,
  linkSecret,
  openState,
  organizationParams,
  readCookie,
  readSignInOptions,
  sealState,
  sessionDigestOf,
  setCookie,
  SIGN_IN_ERRORS,
  signedIn,
  startSession,
  STATE_LIFETIME_MS,
} from "../sign-in/index.ts";
import { addressesOf, providerIdOf } from "./addresses.ts";
import { receive } from "./arrivals.ts";
import { authorizationUrl, newFlow, ProviderError, redeemCode, type Flow } from "./provider.ts";

/** It is in a cookie, so a callback counts only in the browser that began it. */
interface FlowState extends Flow {
  revision: string;
  linkDigest: string | undefined;
  sessionDigest: string | undefined;
}

export const providerParams = organizationParams.extend({
  providerId: described(
    z.string().max(64),
    "The provider's id, as it is in the SSO setting's `redirectUri`",
    "example-provider",
  ),
});

const ERRORS = { ...SIGN_IN_ERRORS, 400: ["SIGN_IN_FAILED", "SSO_PROVIDER_ERROR"], 503: ["SSO_PROVIDER_UNAVAILABLE"] };

const purposeOf = (organizationId: string): string => `company sign-in ${organizationId}`;
const failed = (): ApiError => refusalError({ ok: false, reason: "sign_in_failed" });

function explain(error: unknown): never {
  if (!(error instanceof ProviderError)) throw error;
  const { message, isOutage } = error;
  throw new ApiError(isOutage ? 503 : 400, isOutage ? "SSO_PROVIDER_UNAVAILABLE" : "SSO_PROVIDER_ERROR", message, {
    reason: message,
  });
}

const begin = route({
  ...FROM_BROWSER,
  path: "/o/{id}/sign-in/sso",
  operationId: "beginCompanySignIn",
  summary: "Get the address at the company's provider to send the browser to",
  description: "With a link, or with `bind` in a session, that person is bound to whoever then signs in there.",
  body: z.strictObject({
    link: linkSecret.optional(),
    bind: described(
      z.boolean().optional(),
      "Whether to bind the person of this session to whoever signs in at the provider. The default is false",
      false,
    ),
  }),
  response: z
    .object({
      url: described(
        z.string(),
        "The address at the company's provider to send the browser to",
        "https://login.example.com/authorize?client_id=example-client",
      ),
    })
    .meta({ id: "CompanySignIn" }),
  errors: { ...ERRORS, 401: ["NOT_SIGNED_IN"], 404: ["ORGANIZATION_NOT_FOUND", "SSO_NOT_CONFIGURED"] },
  async handle(context, { params: { id }, body }) {
    const { config } = context;
    const { sso, link, needsFreshSignIn } = await readSignInOptions(context, id, body.link);
    if (!sso) throw new ApiError(404, "SSO_NOT_CONFIGURED", "The organization has no company sign-in");
    if (body.link !== undefined && !link) throw failed();
    const sessionDigest = body.bind ? sessionDigestOf(context, id) : undefined;
    if (body.bind && !sessionDigest) throw refusalError({ ok: false, reason: "not_signed_in" });

    const flow: FlowState = {
      ...newFlow(),
      needsFreshSignIn,
      revision: sso.revision,
      linkDigest: body.link && sha256Hex(body.link),
      sessionDigest,
    };
    const url = await authorizationUrl(config, sso, addressesOf(config, id, sso.issuer).redirectUri, flow).catch(
      explain,
    );
    setCookie(context, "sso", id, await sealState(config, purposeOf(id), flow), Date.now() + STATE_LIFETIME_MS);
    return { url };
  },
});

// It has no allowance: only the provider can tell a real code from a made-up one, so a stranger at an admin's address
// could use that up and keep the admin out.
const finish = route({
  ...FROM_BROWSER,
  path: "/o/{id}/sso/{providerId}/callback",
  operationId: "finishCompanySignIn",
  summary: "Hand in the provider's answer, and start a session",
  params: providerParams,
  body: z.strictObject({
    query: described(
      z.string().max(16_384),
      "The query string of the URL that the provider sent the browser to",
      "code=example-code&state=example-state",
    ),
  }),
  response: signedIn,
  errors: { ...ERRORS, 403: ["SSO_REQUIRED", "SIGN_IN_AGAIN"], 409: ["IDENTITY_TAKEN", "TOO_MANY_PEOPLE"] },
  vault: "reads",
  async handle(context, { params: { id, providerId }, body }) {
    const { config } = context;
    const query = new URLSearchParams(body.query);
    const flow = await openState<FlowState>(config, purposeOf(id), readCookie(context, "sso", id));
    if (!flow || !sameSecret(query.get("state") ?? "", flow.state)) throw failed();
    const { sso } = await readSignInOptions(context, id);
    if (sso?.revision !== flow.revision || providerIdOf(sso.issuer) !== providerId) throw failed();

    const { linkDigest, sessionDigest, revision } = flow;
    // Binding needs Postgres, and the link must not be spent for nothing.
    if (linkDigest !== undefined) await context.db.execute(sql`select 1`);
    const clientSecret = await recall(config, ssoPlace(id), sso.sealedClientSecret);
    const { redirectUri } = addressesOf(config, id, sso.issuer);
    const claims = await redeemCode(config, sso, { clientSecret, redirectUri, query }, flow).catch(explain);
    if (!isClaimedName(claims.sub))
      explain(new ProviderError("The provider's sub is too long, or has a control character"));

    const identity = { issuer: sso.issuer, subject: claims.sub };
    await receive(context, id, sso, { identity, flow: flow.use, linkDigest, sessionDigest }, claims);
    const providerSessionId = isClaimedName(claims["sid"]) ? claims["sid"] : undefined;
    // A provider may ignore `max_age`. If it says when the person really signed in, that is what counts.
    const { auth_time: authTime } = claims;
    const signedInAt =
      flow.needsFreshSignIn && authTime !== undefined ? Math.min(authTime * SECOND, Date.now()) : undefined;
    return startSession(context, id, { method: "sso", identity, revision, providerSessionId, signedInAt });
  },
});

export const signInRoutes = [begin, finish];
