import { hasHandle } from "../../../core/ids.ts";
import type { ClientProof } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { invalidClient, oauthRefusal } from "../../http/refusals/index.ts";
import { clientSecretBasic, clientSecretPost } from "./client-secret.ts";
import { normalClientId, type ClientFields } from "./method.ts";
import { privateKeyJwt } from "./private-key-jwt.ts";

export { basicCredentials } from "./client-secret.ts";
export { readAssertion } from "./private-key-jwt.ts";
export { clientFields, normalClientId, type ClientFields } from "./method.ts";

export const CLIENT_METHODS = [clientSecretBasic, clientSecretPost, privateKeyJwt];

/** What the client offers as proof, for its organization's object to check. Undefined if it offers none. */
export function readClientProof(context: Context, form: ClientFields): ClientProof | undefined {
  const proofs = CLIENT_METHODS.map((method) => method.read(context, form)).filter((each) => each !== undefined);
  const [proof] = proofs;
  if (!proof) return undefined;
  // RFC 6749 §2.3. With an assertion, RFC 7521 §4.2.1 makes both of the mistakes below an invalid_client.
  const refusal = (reason: string, message: string): Error =>
    proofs.some(({ type }) => type !== "secret")
      ? invalidClient(reason, message)
      : oauthRefusal("invalid_request", message);
  if (proofs.length > 1)
    throw refusal("two_methods", "Use one way to authenticate: Basic credentials, client_secret or client_assertion");
  if (form.client_id !== undefined && normalClientId(form.client_id) !== proof.agentId)
    throw refusal("other_client_id", "client_id is not the client that is authenticating");
  if (!hasHandle(proof.agentId)) throw invalidClient("malformed_client_id");
  context.actorId = proof.agentId;
  return proof;
}
