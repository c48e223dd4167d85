import * as z from "zod";
import type { ApiError } from "../../../core/errors.ts";
import type { ClientProof } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { invalidClient } from "../../http/refusals.ts";

export const ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

export const clientFields = z.object({
  client_id: z.string().optional().describe("The agent's id"),
  client_secret: z.string().optional().describe("For client_secret_post"),
  client_assertion_type: z.string().optional().describe("For private_key_jwt"),
  client_assertion: z
    .string()
    .optional()
    .describe("For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule"),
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
