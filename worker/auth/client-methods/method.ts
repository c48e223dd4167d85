import * as z from "zod";
import type { ApiError } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import type { ClientProof } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { invalidClient } from "../../http/refusals/index.ts";

export const ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

export const clientFields = z.object({
  client_id: described(
    z.string().optional(),
    "The id of the agent or the client. With Basic authentication it goes in that header instead",
    EXAMPLE.agentId,
  ),
  client_secret: described(
    z.string().optional(),
    "For client_secret_post: the client's secret, in place of Basic authentication",
    EXAMPLE.secret,
  ),
  client_assertion_type: described(
    z.string().optional(),
    "Says that `client_assertion` is a JWT (RFC 7523 §2.2). Send it only with that",
    ASSERTION_TYPE,
  ),
  client_assertion: described(
    z.string().optional(),
    "For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule",
    EXAMPLE.jwt,
  ),
});
export type ClientFields = z.output<typeof clientFields>;

/** One way for a client to say who it is. */
export interface ClientMethod {
  /** As in the server's metadata. */
  name: string;
  /** Undefined if the request does not use this method. The object checks the proof. */
  read(context: Context, form: ClientFields): ClientProof | undefined;
}

export function normalClientId(clientId: string): string {
  return clientId.trim().toLowerCase();
}

export function assertionRefusal(problem: string): ApiError {
  return invalidClient("malformed_assertion", `client_assertion ${problem}`);
}
