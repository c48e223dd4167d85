import { decodeJwt } from "jose";
import { CLI_CLIENT_ID, type Client } from "../../../core/clients/clients.ts";
import { sameSecret, sha256Hex } from "../../../core/crypto/secrets.ts";
import type { AssertionProof } from "../../../durable-objects/organization/index.ts";
import { basicCredentials, readAssertion, type ClientFields } from "../../auth/client-methods/index.ts";
import type { Context } from "../../http/context.ts";
import { invalidClient } from "../../http/refusals/index.ts";
import { isDocumentUrl } from "./documents.ts";
import { decodeClientId, LONGEST_CLIENT_ID } from "./registered.ts";

export interface OutsideClient {
  clientId: string;
  /** The object checks its signature, with the keys that the grant has. */
  assertion: AssertionProof | undefined;
  /** Set for a client that has registered itself, and has a secret or a key. */
  confidential: Client | undefined;
}

function subjectOf(assertion: string | undefined): string | undefined {
  try {
    const { iss, sub } = assertion === undefined ? {} : decodeJwt(assertion);
    // A workload's token has another issuer, and its subject is no client.
    return typeof sub === "string" && iss === sub ? sub : undefined;
  } catch {
    return undefined;
  }
}

/** The client that the request says it is from, by whichever method. Nothing is checked. */
function claimedClientId(context: Context, form: ClientFields): string | undefined {
  return basicCredentials(context)?.[0] ?? subjectOf(form.client_assertion) ?? form.client_id;
}

/** Undefined unless the request is from a client that is no agent. It fetches nothing. */
export function readOutsideClient(context: Context, form: ClientFields): OutsideClient | undefined {
  const clientId = claimedClientId(context, form) ?? "";
  const registered = decodeClientId(clientId);
  if (!registered && clientId !== CLI_CLIENT_ID && !(isDocumentUrl(clientId) && clientId.length <= LONGEST_CLIENT_ID))
    return undefined;
  if ((form.client_id ?? clientId) !== clientId)
    throw invalidClient("other_client_id", "client_id is not the client that is authenticating");

  const assertion = readAssertion(context, form);
  if (!registered) return { clientId, assertion, confidential: undefined };
  const { secretDigest, redirectUris, ...client } = registered;
  const secret = basicCredentials(context)?.[1] ?? form.client_secret ?? "";
  if (secretDigest !== undefined && !sameSecret(sha256Hex(secret), secretDigest)) throw invalidClient("wrong_secret");
  return {
    clientId,
    assertion,
    confidential: secretDigest !== undefined || client.needsAssertion ? client : undefined,
  };
}
