// What the connect page and the provider's callback page call.
import * as z from "zod";
import { sameSecret } from "../../../core/crypto/secrets.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { text, uuid } from "../../../core/input/fields.ts";
import { newFlow, type Flow } from "../../../core/providers/client.ts";
import type { Context } from "../../http/context.ts";
import { refusalError } from "../../http/refusals/index.ts";
import { route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import {
  FROM_BROWSER,
  openState,
  organizationParams,
  readCookie,
  sealState,
  sessionDigestOf,
  setCookie,
  STATE_LIFETIME_MS,
} from "../sign-in/index.ts";
import { accountSchema, offerSchema, presentAccount } from "./schemas.ts";

/** It is in a cookie, so a callback counts only in the browser that began it. */
interface FlowState extends Flow {
  personId: string;
  version: string;
}

const PATH = "/o/{id}/providers/{providerId}";

const STEP = {
  ...FROM_BROWSER,
  params: organizationParams.extend({ providerId: described(uuid, "The id of the provider", EXAMPLE.id) }),
};

const ERRORS = {
  401: ["NOT_SIGNED_IN"],
  403: ["LINK_FOR_ANOTHER_PERSON"],
  404: ["ORGANIZATION_NOT_FOUND", "PROVIDER_NOT_FOUND"],
  429: ["RATE_LIMIT_EXCEEDED"],
};

const personId = described(uuid, "The id of the person whom the link was made for", EXAMPLE.personId);

/** The state opens only for this provider's redirect URI, and only in the session that began it. */
const purposeOf = (providerId: string, sessionDigest: string): string => `connecting ${providerId} ${sessionDigest}`;

function requireSession(context: Context, organizationId: string): string {
  const digest = sessionDigestOf(context, organizationId);
  if (!digest) throw refusalError({ ok: false, reason: "not_signed_in" });
  return digest;
}

const review = route({
  ...STEP,
  path: `${PATH}/review`,
  operationId: "reviewConnecting",
  summary: "What the person would agree to by connecting an account",
  body: z.strictObject({ personId: personId.optional() }),
  response: z
    .object({
      organizationName: described(z.string(), "The organization's name", "Acme"),
      person: z
        .object({
          personId: described(z.guid(), "The person's id", EXAMPLE.personId),
          email: described(z.string(), "The person's email address", "dana@example.com"),
          name: described(z.string().nullable(), "The person's name, if it is known", "Dana"),
        })
        .describe("Who is signed in"),
      offer: offerSchema.describe("The provider, and the agents that may use the account"),
      isConnected: described(z.boolean(), "Whether the person has an account there, which this would replace", false),
    })
    .meta({ id: "ConnectReview" }),
  errors: ERRORS,
  async handle(context, { params: { id, providerId }, body }) {
    const sessionDigest = requireSession(context, id);
    const request = { providerId, sessionDigest, personId: body.personId, origin: context.origin };
    const found = await askOrganization(context, id, (object) => object.reviewConnecting(id, request));
    const { organizationName = id, person, offer, isConnected } = found;
    return { organizationName, person, offer, isConnected };
  },
});

const begin = route({
  ...STEP,
  path: `${PATH}/connect`,
  operationId: "beginConnecting",
  summary: "Get the address at the provider to send the browser to",
  body: z.strictObject({
    personId,
    version: described(text(64), "That of the offer which the person was shown", EXAMPLE.hash),
  }),
  response: z
    .object({
      url: described(z.string(), "The authorization request", "https://calendar.example.com/authorize?state=example"),
    })
    .meta({ id: "ConnectRedirect" }),
  errors: { ...ERRORS, 409: ["CONNECT_OUTDATED", "PROVIDER_LACKS_SECRET"] },
  async handle(context, { params: { id, providerId }, body }) {
    const [sessionDigest, flow] = [requireSession(context, id), newFlow()];
    const request = { providerId, sessionDigest, ...body, origin: context.origin };
    const { url } = await askOrganization(context, id, (object) => object.beginConnecting(id, request, flow));
    const state: FlowState = { ...flow, ...body };
    const sealed = await sealState(context.config, purposeOf(providerId, sessionDigest), state);
    setCookie(context, "connect", id, sealed, Date.now() + STATE_LIFETIME_MS);
    return { url };
  },
});

const finish = route({
  ...STEP,
  path: `${PATH}/callback`,
  operationId: "finishConnecting",
  summary: "Hand in the provider's answer, and connect the account",
  body: z.strictObject({
    query: described(
      z.string().max(16_384),
      "The query of the URL that the provider sent the browser to",
      "?code=example&state=example",
    ),
  }),
  response: accountSchema,
  errors: { ...ERRORS, 400: ["PROVIDER_ERROR"], 409: ["CONNECT_OUTDATED"], 503: ["PROVIDER_UNAVAILABLE"] },
  async handle(context, { params: { id, providerId }, body: { query } }) {
    const sessionDigest = requireSession(context, id);
    const sealed = readCookie(context, "connect", id);
    const state = await openState<FlowState>(context.config, purposeOf(providerId, sessionDigest), sealed);
    if (!state || !sameSecret(new URLSearchParams(query).get("state") ?? "", state.state))
      throw refusalError({ ok: false, reason: "connect_outdated" });
    const { personId: madeFor, version, ...flow } = state;
    const answer = { providerId, sessionDigest, personId: madeFor, version, flow, query, origin: context.origin };
    const { account } = await askOrganization(context, id, (object) => object.finishConnecting(id, answer));
    return presentAccount(account);
  },
});

export const connectRoutes = [review, begin, finish];
