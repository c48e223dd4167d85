import * as z from "zod";
import { ConfigError } from "../../core/config.ts";
import { databaseFault } from "../../core/database/faults.ts";
import { ApiError, unavailable } from "../../core/errors.ts";
import { described, EXAMPLE } from "../../core/input/described.ts";
import { describeError } from "../../core/log.ts";
import { VaultError } from "../../core/vaults/client.ts";
import type { Route } from "./route.ts";

const apiPair = z.object({
  code: described(z.string(), "A stable name for the cause, for programs to branch on", "VALIDATION_ERROR"),
  message: described(z.string(), "The cause in words, for people. The wording may change", "owner is required"),
  details: described(
    z.record(z.string(), z.unknown()).optional(),
    "More about the cause, for some codes. A `VALIDATION_ERROR` has `field` and `reason`",
    { field: "owner", reason: "is required" },
  ),
});
const oauthPair = z.object({
  error: described(z.string(), "OAuth's name for the cause (RFC 6749 §5.2)", "invalid_request"),
  error_description: described(z.string(), "The cause in words, in printable ASCII", "grant_type is required"),
});
const interactionUri = described(
  z.string().optional(),
  "With `interaction_required`: the page on which the person connects their account. It holds no secret",
  `${EXAMPLE.ownIssuer}/providers/${EXAMPLE.id}/connect?person=${EXAMPLE.personId}`,
);

export const errorSchemas = {
  api: apiPair.meta({ id: "Error" }),
  oauth: oauthPair.extend({ ...apiPair.partial().shape, interaction_uri: interactionUri }).meta({ id: "OAuthError" }),
  both: oauthPair.extend(apiPair.shape).meta({ id: "OAuthAndApiError" }),
  rpc: z
    .object({
      code: described(z.int(), "A gRPC status code, such as 3 for a bad request and 5 for not found", 5),
      message: described(z.string(), "The cause in words, for people", "No active, public agent has this id"),
    })
    .meta({ id: "RpcError" }),
};

/** From google.rpc.Code. Any other status is about the request, and is INVALID_ARGUMENT. */
const RPC_CODE_BY_STATUS: Record<number, number> = { 404: 5, 429: 8, 500: 13, 503: 14 };
const RPC_INVALID_ARGUMENT = 3;

export function rpcCode(status: number): number {
  return RPC_CODE_BY_STATUS[status] ?? RPC_INVALID_ARGUMENT;
}

const OAUTH_ERROR_BY_STATUS: Record<number, string> = {
  400: "invalid_request",
  413: "invalid_request",
  431: "invalid_request",
  500: "server_error",
  503: "temporarily_unavailable",
};

export function toApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof ConfigError) return unavailable(error.message, error.message);
  if (error instanceof VaultError) {
    const code = error.isWrite ? "VAULT_WRITE_ERROR" : "VAULT_READ_ERROR";
    return new ApiError(503, code, error.message, { reason: error.message });
  }
  const fault = databaseFault(error);
  if (fault?.transient) return unavailable(fault.summary);
  const frames = !fault && error instanceof Error ? (error.stack?.match(/^ +at .*/gm) ?? []) : [];
  const reason = [describeError(error), ...frames.slice(0, 5).map((frame) => frame.trim())].join(" ");
  return new ApiError(500, "INTERNAL_SERVER_ERROR", "Something went wrong on our side", { reason });
}

/** On OAuth's own endpoints, these codes are a 400 whatever the API would make of them (RFC 6749 §5.2). */
export function errorStatus({ status, options }: ApiError, format: Route["errorFormat"]): number {
  return format === "oauth" && (options.oauthError === "invalid_request" || options.oauthError === "invalid_target")
    ? 400
    : status;
}

export function errorBody({ status, code, message, options }: ApiError, format: Route["errorFormat"]): object {
  const api = { code, message, details: options.details };
  if (!format) return api;
  if (format === "rpc") return { code: rpcCode(status), message };
  const oauth = {
    error: options.oauthError ?? OAUTH_ERROR_BY_STATUS[status] ?? code.toLowerCase(),
    // RFC 6749 §5.2 allows printable ASCII only, less the quote and the backslash.
    error_description: message.replace(/[^ !#-[\]-~]/g, "?"),
    interaction_uri: options.interactionUri,
  };
  // OAuth has no words for limits or for Vault, so those answers keep the API's code and details.
  return format === "both" || [413, 429, 431].includes(status) || code.startsWith("VAULT_")
    ? { ...oauth, ...api }
    : oauth;
}
