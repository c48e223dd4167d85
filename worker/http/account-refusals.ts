// What an agent or a person is told when an account cannot be connected, or its token handed over.
import { ApiError, notFound } from "../../core/errors.ts";
import type { AccountRefusal } from "../../durable-objects/organization/index.ts";

function refuseExchange(oauthError: string, message: string, interactionUri?: string): ApiError {
  return new ApiError(400, "VALIDATION_ERROR", message, { oauthError, interactionUri });
}

export function accountError(refusal: AccountRefusal): ApiError {
  switch (refusal.reason) {
    case "unknown_provider":
      return notFound("provider");
    case "agent_not_listed":
      return refuseExchange("invalid_target", "The client is not in this provider's agentIds");
    case "provider_not_alone":
      return refuseExchange("invalid_target", "A provider's identifier must be the only resource of a request");
    case "subject_not_for_account":
      return refuseExchange(
        "invalid_request",
        "subject_token must be a person's: for a resource that the client runs, or held by the client as a proven actor",
      );
    case "interaction_required":
      return refuseExchange(refusal.reason, `${refusal.problem}. Have them open interaction_uri`, refusal.uri);
    case "link_for_another":
      return new ApiError(403, "LINK_FOR_ANOTHER_PERSON", "This link was made for someone else");
    case "connect_outdated":
      return new ApiError(
        409,
        "CONNECT_OUTDATED",
        "This was begun in another browser or session, is used or too old, or the provider has changed. Start again",
      );
    case "provider_lacks_secret":
      return new ApiError(409, "PROVIDER_LACKS_SECRET", "An admin must first give this provider its client secret");
    case "provider_refused":
      return new ApiError(400, "PROVIDER_ERROR", `The provider ${refusal.problem}`);
    case "provider_unavailable":
      return new ApiError(503, "PROVIDER_UNAVAILABLE", `The provider ${refusal.problem}; try again shortly`);
    case "encryption_key_missing":
      return new ApiError(
        409,
        "ENCRYPTION_KEY_MISSING",
        `ENCRYPTION_KEY_PREVIOUS lacks the key that sealed ${refusal.owner}`,
      );
  }
}
