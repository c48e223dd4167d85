// The authorization endpoint is a static page. Its script calls these two routes, and then does the navigating itself.
import * as z from "zod";
import { documentHostOf } from "../../../core/clients/clients.ts";
import { isLoopback, redirectHostOf } from "../../../core/clients/redirect-uris.ts";
import { ApiError } from "../../../core/errors.ts";
import { hasHandle } from "../../../core/ids.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { text } from "../../../core/input/fields.ts";
import { newSignInSecret } from "../../../core/people/sign-in-secrets.ts";
import { MINUTE, SECOND } from "../../../core/time.ts";
import { organizationIssuer } from "../../../core/tokens/issuers.ts";
import { describeScopes } from "../../../core/tokens/scopes.ts";
import {
  onwardCallsOf,
  type Authorization,
  type Authorizer,
  type Consent,
  type ConsentOffer,
  type ShownResource,
} from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { refusalError } from "../../http/refusals/index.ts";
import { route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { FROM_BROWSER, openState, sealState, sessionDigestOf } from "../../people/sign-in/index.ts";
import { AuthorizationError, isAssured, isTrustedAddress, readParameters, readRecipient, valuesOf } from "./request.ts";
import { authorizationStep, redirection, type AuthorizationStep, type Parties } from "./schemas.ts";

/** A sign-in as recent as this meets any `max_age`, or a person could never get past `prompt=login`. */
const JUST_NOW_MS = MINUTE;

/** One browser's visit to the authorization endpoint. */
interface Visit {
  context: Context;
  organizationId: string;
  sessionDigest: string;
}

/** What the consent page showed. It is sealed to the session, so the decision is that person's, and about exactly this. */
interface Shown extends Pick<Consent, "authorization" | "shown"> {
  clientState: string | undefined;
}

const purposeOf = ({ sessionDigest }: Visit): string => `consent ${sessionDigest}`;

function visitOf(context: Context, organizationId: string): Visit {
  const sessionDigest = sessionDigestOf(context, organizationId);
  if (!sessionDigest) throw refusalError({ ok: false, reason: "not_signed_in" });
  return { context, organizationId, sessionDigest };
}

/** RFC 9207: every answer names the issuer, errors too. The URI's own query stays as it is (RFC 6749 §3.1.2). */
function answerUrl(
  { context, organizationId }: Visit,
  redirectUri: string,
  state: string | undefined,
  answer: Record<string, string>,
): string {
  const iss = organizationIssuer(context.config, organizationId);
  const query = new URLSearchParams({ ...answer, ...(state !== undefined && { state }), iss });
  return `${redirectUri}${redirectUri.includes("?") ? "&" : "?"}${query.toString()}`;
}

async function sendCode(
  visit: Visit,
  { authorization, shown, clientState }: Shown,
  isRemembered: boolean,
): Promise<z.output<typeof redirection>> {
  const { context, organizationId, sessionDigest } = visit;
  const { secret: code, digest: codeDigest } = newSignInSecret(organizationId);
  const consent = { sessionDigest, authorization, shown, isRemembered, codeDigest, origin: context.origin };
  await askOrganization(context, organizationId, (object) => object.giveConsent(consent));
  return { step: "redirect", url: answerUrl(visit, authorization.redirectUri, clientState, { code }) };
}

function describeParties(
  { organizationId }: Visit,
  authorizer: Authorizer,
  recipient: Pick<Authorization, "client" | "redirectUri">,
): Parties {
  const { client, redirectUri } = recipient;
  const { personId, email, name } = authorizer.person;
  return {
    organizationName: authorizer.organizationName ?? organizationId,
    person: { personId, email, name },
    client: {
      ...{
        name: client.name,
        kind: client.kind,
        documentHost: documentHostOf(client) ?? null,
        redirectHost: redirectHostOf(redirectUri),
      },
      isLocal: isLoopback(redirectUri) || !/^https:/i.test(redirectUri),
      isAssured: isAssured(recipient),
    },
  };
}

/** The object's refusals that are about the request become errors for the client. */
async function readOffer(
  { context, organizationId, sessionDigest }: Visit,
  authorization: Authorization,
): Promise<ConsentOffer> {
  return askOrganization(context, organizationId, (object) => object.offerConsent(sessionDigest, authorization), {
    idempotent: true,
  }).catch((error: unknown) => {
    throw error instanceof ApiError && error.options.oauthError
      ? new AuthorizationError(error.options.oauthError, error.message)
      : error;
  });
}

function nameResource({ identifier, name }: ShownResource): { identifier: string; name: string | null } {
  return { identifier, name: name ?? null };
}

async function decideStep(
  visit: Visit,
  authorizer: Authorizer,
  recipient: Pick<Authorization, "client" | "redirectUri">,
  query: URLSearchParams,
): Promise<AuthorizationStep> {
  const { config } = visit.context;
  const { prompts, maxAgeSeconds, ...parameters } = readParameters(config, query);
  const authorization = { ...recipient, ...parameters };
  const offer = await readOffer(visit, authorization);
  // OpenID Connect Core §3.1.2.1
  if (Date.now() - authorizer.signedInAt > Math.max(maxAgeSeconds * SECOND, JUST_NOW_MS)) {
    const message = "The client asks for a new sign-in";
    throw prompts.includes("none")
      ? new AuthorizationError("login_required", message)
      : new ApiError(403, "SIGN_IN_AGAIN", message);
  }

  const { resource, scopes, given, onward = [] } = offer;
  const shown: Shown = {
    authorization,
    shown: { scopes, resource: resource?.identifier ?? null, onward: onwardCallsOf(onward) },
    clientState: valuesOf(query, "state")[0],
  };
  const isGiven =
    given !== undefined && scopes.every((scope) => given.includes(scope)) && !onward.some(({ isNew }) => isNew);
  if (isGiven && isAssured(recipient) && !prompts.includes("consent")) return sendCode(visit, shown, true);
  if (prompts.includes("none")) throw new AuthorizationError("consent_required", "The person has to be asked");

  const describe = (names: string[], of = resource): ReturnType<typeof describeScopes> =>
    describeScopes(names, of?.scopeDescriptions);
  return {
    step: "consent",
    ...describeParties(visit, authorizer, recipient),
    resource: resource && nameResource(resource),
    scopes: describe(scopes).map((scope) => ({ ...scope, isNew: !given?.includes(scope.name) })),
    withheld: describe(offer.withheld),
    onward: onward.map((call) => ({
      from: nameResource(call.from),
      resource: nameResource(call.resource),
      scopes: describe(call.scopes, call.resource),
      isNew: call.isNew,
    })),
    state: await sealState(config, purposeOf(visit), shown),
  };
}

const ERRORS = { 401: ["NOT_SIGNED_IN"], 404: ["ORGANIZATION_NOT_FOUND"], 429: ["RATE_LIMIT_EXCEEDED"] };

const review = route({
  ...FROM_BROWSER,
  path: "/o/{id}/authorize/review",
  operationId: "reviewAuthorization",
  summary: "What the page at the authorization endpoint is to do with a request",
  description: "It needs a session, so nothing is fetched or redirected for a stranger.",
  body: z.strictObject({
    query: described(
      z.string().max(16_384),
      "The query string of the URL that the client sent the browser to",
      "response_type=code&client_id=example-client&scope=openid",
    ),
  }),
  response: authorizationStep,
  errors: {
    ...ERRORS,
    400: ["UNKNOWN_CLIENT", "WRONG_REDIRECT_URI"],
    403: ["SIGN_IN_AGAIN"],
    409: ["CONSENT_OUTDATED"],
  },
  async handle(context, { params: { id }, body }): Promise<AuthorizationStep> {
    const visit = visitOf(context, id);
    const query = new URLSearchParams(body.query);
    const agentId = [query.get("client_id")?.toLowerCase() ?? ""].find(hasHandle);
    const authorizer = await askOrganization(context, id, (object) =>
      object.readAuthorizer(id, visit.sessionDigest, agentId, context.origin),
    );
    const recipient = await readRecipient(context.config, query, authorizer.agent);
    try {
      return await decideStep(visit, authorizer, recipient, query);
    } catch (error) {
      if (!(error instanceof AuthorizationError)) throw error;
      const { code, message } = error;
      const answer = { error: code, error_description: message.replace(/[^ !#-[\]-~]/g, "?") };
      const url = answerUrl(visit, recipient.redirectUri, valuesOf(query, "state")[0], answer);
      // What only an admin can mend is said to the person, who would otherwise see nothing but the client's failure.
      if (isTrustedAddress(recipient) && code !== "access_denied") return { step: "redirect", url };
      return { step: "refused", ...describeParties(visit, authorizer, recipient), error: code, message, url };
    }
  },
});

const decide = route({
  ...FROM_BROWSER,
  path: "/o/{id}/authorize/decision",
  operationId: "decideAuthorization",
  summary: "Allow or deny what the consent page showed",
  body: z.strictObject({
    state: described(text(60_000), "The `state` of the consent step that is being answered", EXAMPLE.sealedState),
    allow: described(z.boolean(), "True gives the client a code, and false tells it `access_denied`", true),
  }),
  response: redirection,
  errors: { ...ERRORS, 409: ["CONSENT_OUTDATED"] },
  async handle(context, { params: { id }, body }) {
    const visit = visitOf(context, id);
    const shown = await openState<Shown>(context.config, purposeOf(visit), body.state);
    const outdated = refusalError({ ok: false, reason: "consent_outdated" });
    if (!shown) throw outdated;
    if (!body.allow) {
      const answer = { error: "access_denied", error_description: "The person denied it" };
      return {
        step: "redirect" as const,
        url: answerUrl(visit, shown.authorization.redirectUri, shown.clientState, answer),
      };
    }
    return sendCode(visit, shown, false).catch((error: unknown) => {
      throw error instanceof ApiError && error.options.oauthError ? outdated : error;
    });
  },
});

export const authorizationFeature: Feature = { name: "Consent", routes: [review, decide] };
