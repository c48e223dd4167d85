// What an agent or a person is told when an account cannot be connected, or its token handed over.
import { ApiError, notFound } from "../../../core/errors.ts";
import type { AccountRefusal, Refusal } from "../../../durable-objects/organization/index.ts";

function refuseExchange(oauthError: string, message: string, interactionUri?: string): ApiError {
  return new ApiError(400, "VALIDATION_ERROR", message, { oauthError, interactionUri });
}

const ERRORS: { [R in AccountRefusal["reason"]]: (refusal: AccountRefusal & { reason: R }) => ApiError } = {
  unknown_provider: () => notFound("provider"),
  agent_not_listed: () => refuseExchange("invalid_target", "The client is not in this provider's agentIds"),
  provider_not_alone: () =>
    refuseExchange("invalid_target", "A provider's identifier must be the only resource of a request"),
  subject_not_for_account: () =>
    refuseExchange(
      "invalid_request",
      "subject_token must be a person's: for a resource that the client runs, or held by the client as a proven actor",
    ),
  subject_from_id_jag: () =>
    refuseExchange(
      "invalid_request",
      "subject_token comes from an ID-JAG, which opens no connected account. The person must log in to the client themselves",
    ),
  interaction_required: ({ reason, problem, uri }) =>
    refuseExchange(reason, `${problem}. Have them open interaction_uri`, uri),
  link_for_another: () => new ApiError(403, "LINK_FOR_ANOTHER_PERSON", "This link was made for someone else"),
  connect_outdated: () =>
    new ApiError(
      409,
      "CONNECT_OUTDATED",
      "This was begun in another browser or session, is used or too old, or the provider has changed. Start again",
    ),
  provider_lacks_secret: () =>
    new ApiError(409, "PROVIDER_LACKS_SECRET", "An admin must first give this provider its client secret"),
  provider_refused: ({ problem }) => new ApiError(400, "PROVIDER_ERROR", `The provider ${problem}`),
  provider_unavailable: ({ problem }) =>
    new ApiError(503, "PROVIDER_UNAVAILABLE", `The provider ${problem}; try again shortly`),
  encryption_key_missing: ({ owner }) =>
    new ApiError(409, "ENCRYPTION_KEY_MISSING", `ENCRYPTION_KEY_PREVIOUS lacks the key that sealed ${owner}`),
};

export function isAccountRefusal(refusal: Refusal): refusal is Refusal & AccountRefusal {
  return refusal.reason in ERRORS;
}

export function accountError(refusal: AccountRefusal): ApiError {
  return (ERRORS[refusal.reason] as (refusal: AccountRefusal) => ApiError)(refusal);
}
