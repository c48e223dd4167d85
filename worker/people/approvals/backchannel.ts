// OpenID Connect CIBA Core §7, in poll mode.
import * as z from "zod";
import { unavailable } from "../../../core/errors.ts";
import { handleOf } from "../../../core/ids.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { organizationIdParams } from "../../../core/input/fields.ts";
import { POLL_INTERVAL_SECONDS } from "../../../core/people/approvals.ts";
import { personIdOf } from "../../../core/people/parties.ts";
import { newSignInSecret } from "../../../core/people/sign-in-secrets.ts";
import {
  isMisleading,
  LARGEST_DETAILS,
  readAuthorizationDetails,
  type AuthorizationDetail,
} from "../../../core/tokens/authorization-details.ts";
import { splitScope } from "../../../core/tokens/scopes.ts";
import type { ApprovalRequest } from "../../../durable-objects/organization/index.ts";
import { clientFields, readClientProof } from "../../auth/client-methods/index.ts";
import { invalidClient, oauthRefusal, rateHeaders } from "../../http/refusals/index.ts";
import { route } from "../../http/route.ts";
import { askAdmission } from "../../objects/admissions.ts";

const PATH = "/o/{id}/backchannel";
const LIFETIME_SECONDS = { usual: 600, longest: 86_400 };
const LONGEST_MESSAGE = 200;
const LONGEST_HINT = 254;

const optional = z.string().optional();

const requestForm = clientFields.extend({
  login_hint: described(
    optional,
    "The id or the email of the person who is to decide. It is required",
    "finance@example.com",
  ),
  scope: described(
    optional,
    "Separated by spaces. The agent and the person must both have them. `openid` adds an ID token",
    "payments:write",
  ),
  resource: described(
    optional,
    "The API that the token is for. The default is the only one that has the scopes",
    "https://payments.example.com",
  ),
  authorization_details: described(
    optional,
    `The action, as a JSON list of objects that each have a \`type\` (RFC 9396), in at most ${LARGEST_DETAILS} bytes`,
    '[{"type":"payment","amount":"120.00"}]',
  ),
  binding_message: described(
    optional,
    `One line for the person, of at most ${LONGEST_MESSAGE} characters`,
    "Invoice 42",
  ),
  requested_expiry: described(
    optional,
    `How many seconds the person has. The default is ${LIFETIME_SECONDS.usual}, and the most ${LIFETIME_SECONDS.longest}`,
    "3600",
  ),
  id_token_hint: described(optional, "Not supported, and refused", EXAMPLE.jwt),
  login_hint_token: described(optional, "Not supported, and refused", EXAMPLE.jwt),
  request: described(optional, "Not supported, and refused", EXAMPLE.jwt),
});
type RequestForm = z.output<typeof requestForm>;

function readHint(form: RequestForm): string {
  const unsupported = (["id_token_hint", "login_hint_token", "request"] as const).find((name) => name in form);
  if (unsupported) throw oauthRefusal("invalid_request", `${unsupported} is not supported`, unsupported);
  const hint = form.login_hint?.trim().toLowerCase() ?? "";
  if (hint === "" || hint.length > LONGEST_HINT || isMisleading(hint))
    throw oauthRefusal("invalid_request", "login_hint must be a person's id or email", "login_hint");
  return personIdOf(hint) ?? hint;
}

function readDetails({ authorization_details: text }: RequestForm): AuthorizationDetail[] | undefined {
  const details = text === undefined ? undefined : readAuthorizationDetails(text);
  if (typeof details !== "string") return details;
  throw oauthRefusal("invalid_authorization_details", `authorization_details ${details}`);
}

function readMessage({ binding_message: message }: RequestForm): string | undefined {
  if (message === undefined || (message.length <= LONGEST_MESSAGE && !isMisleading(message) && !message.includes("\n")))
    return message;
  const rule = `must be one line of at most ${LONGEST_MESSAGE} characters, none of which is invisible or reorders text`;
  throw oauthRefusal("invalid_binding_message", `binding_message ${rule}`);
}

function readLifetime({ requested_expiry: seconds }: RequestForm): number {
  if (seconds === undefined) return LIFETIME_SECONDS.usual;
  if (/^[1-9]\d{0,11}$/.test(seconds)) return Math.min(Number(seconds), LIFETIME_SECONDS.longest);
  throw oauthRefusal("invalid_request", "requested_expiry must be a positive whole number", "requested_expiry");
}

export const requestApproval = route({
  method: "POST",
  path: PATH,
  operationId: "requestApproval",
  summary: "Ask a person to approve one action (CIBA)",
  description:
    "For an agent with the scope `approvals:request`, which then polls the organization's token endpoint. The answer is the same whether or not the person exists. Works while Postgres is down.",
  access: "client",
  params: organizationIdParams,
  bodyFormat: "form",
  body: requestForm,
  response: z
    .object({
      auth_req_id: described(z.string(), "To poll with. It works only for this agent", EXAMPLE.secret),
      expires_in: described(z.int(), "How many seconds the person has to decide", 600),
      interval: described(z.int(), "How many seconds to wait between polls", 5),
    })
    .meta({ id: "BackchannelResponse" }),
  errorFormat: "oauth",
  errors: {
    400: [
      "invalid_request",
      "invalid_scope",
      "invalid_target",
      "invalid_authorization_details",
      "invalid_binding_message",
      "unauthorized_client",
    ],
    401: ["invalid_client"],
    403: ["unauthorized_client"],
  },
  async handle(context, { params: { id: issuerId }, body: form }) {
    const proof = readClientProof(context, form);
    if (!proof)
      throw invalidClient(
        "no_credentials",
        "Send Basic credentials, client_id with client_secret, or client_assertion",
      );
    if (handleOf(issuerId) !== handleOf(proof.agentId)) throw invalidClient("unknown_client");
    const { secret, digest } = newSignInSecret(issuerId);
    const request: ApprovalRequest = {
      ...{ issuerId, digest, hint: readHint(form), scopes: splitScope(form.scope ?? ""), resource: form.resource },
      ...{ details: readDetails(form), message: readMessage(form), lifetimeSeconds: readLifetime(form) },
    };
    const admitted = await askAdmission(context, "call", {
      ...{ proof, origin: context.origin, route: `POST ${PATH}`, metering: "call" },
      errand: { type: "request-approval", request, needsOneOf: [] },
    });
    // During a deploy, an older object admits the call and does nothing.
    if (!admitted.isRequested) throw unavailable("approval_not_requested");
    context.organizationId = admitted.organizationId;
    Object.assign(context.headers, rateHeaders(admitted.rate));
    return { auth_req_id: secret, expires_in: request.lifetimeSeconds, interval: POLL_INTERVAL_SECONDS };
  },
});
