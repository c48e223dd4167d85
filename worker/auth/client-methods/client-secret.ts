import { verifierOf } from "../../../core/crypto/secrets.ts";
import type { SecretProof } from "../../../durable-objects/organization/index.ts";
import { readAuthorization } from "../../http/authorization-header.ts";
import type { Context } from "../../http/context.ts";
import { invalidClient } from "../../http/refusals/index.ts";
import { normalClientId, type ClientMethod } from "./method.ts";

function secretProof(context: Context, clientId: string, secret: string): SecretProof {
  context.clientSecret = secret.trim();
  return { type: "secret", agentId: normalClientId(clientId), verifier: verifierOf(context.clientSecret) };
}

/** RFC 6749 §2.3.1 has both halves form-encoded. Many clients skip that, and our ids and secrets read the same. */
function decodeBasic(value: string): [clientId: string, secret: string] {
  try {
    const text = atob(value);
    const colon = text.indexOf(":");
    if (colon >= 0) return [decodeURIComponent(text.slice(0, colon)), decodeURIComponent(text.slice(colon + 1))];
  } catch {
    // Refused below, like a value without a colon.
  }
  throw invalidClient("malformed_basic", "The Basic credentials must be the base64 of client_id:client_secret");
}

export function basicCredentials({ request }: Context): [clientId: string, secret: string] | undefined {
  const authorization = readAuthorization(request);
  return authorization?.scheme === "basic" ? decodeBasic(authorization.value) : undefined;
}

export const clientSecretBasic: ClientMethod = {
  name: "client_secret_basic",
  read(context) {
    const credentials = basicCredentials(context);
    return credentials && secretProof(context, ...credentials);
  },
};

export const clientSecretPost: ClientMethod = {
  name: "client_secret_post",
  read: (context, { client_id = "", client_secret }) =>
    client_secret === undefined ? undefined : secretProof(context, client_id, client_secret),
};
