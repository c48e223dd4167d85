// RFC 7523 §2.2, where the JWT is a platform's token for a workload. It must match one of the agent's trust rules.
import { decodeJwt } from "jose";
import { publicUrl } from "../../../core/config.ts";
import { hasHandle } from "../../../core/ids.ts";
import { FOREIGN_TOKEN_PROBLEMS, readForeignToken, type ForeignToken } from "../../../core/tokens/foreign-tokens.ts";
import type { WorkloadProof } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { invalidClient } from "../../http/refusals/index.ts";
import { ASSERTION_TYPE, assertionRefusal, normalClientId, type ClientFields } from "./method.ts";

/** An agent's own assertion has its id as `iss`. One that is no JWT is left to be refused as such. */
export function isFromPlatform({ client_assertion: assertion, client_assertion_type: type }: ClientFields): boolean {
  if (assertion === undefined || type !== ASSERTION_TYPE) return false;
  try {
    const { iss } = decodeJwt(assertion.trim());
    return !(typeof iss === "string" && hasHandle(normalClientId(iss)));
  } catch {
    return false;
  }
}

/** The MCP Python SDK sends no `client_id`, but the workload chooses its token's audience. */
function agentNamedBy({ claims: { aud, sub } }: ForeignToken): string | undefined {
  const audiences = [aud].flat().filter((each) => typeof each === "string");
  const named = audiences.flatMap((each) => /\/agents\/([\da-f-]{36})$/.exec(each)?.[1] ?? []);
  return [...named, normalClientId(sub)].find(hasHandle);
}

export function readWorkloadAssertion({ config }: Context, form: ClientFields): WorkloadProof {
  const token = readForeignToken(form.client_assertion?.trim() ?? "");
  if (typeof token === "string") throw assertionRefusal(FOREIGN_TOKEN_PROBLEMS[token]);
  const agentId = form.client_id === undefined ? agentNamedBy(token) : normalClientId(form.client_id);
  if (agentId !== undefined) return { type: "workload", agentId, token, isClientAssertion: true };
  throw invalidClient(
    "malformed_assertion",
    `client_assertion must have the agent's id as both iss and sub. A workload's token needs client_id beside it, or the audience ${publicUrl(config, "/agents/")}<agent id>`,
  );
}
