import { handleOf } from "../../core/ids.ts";
import { matchesVerifier } from "../../core/vaults/client-secrets.ts";
import type {
  AdmissionKind,
  Admissions,
  Admitting,
  Answer,
  TokenGrant,
} from "../../durable-objects/organization/index.ts";
import type { Context } from "../http/context.ts";
import { refusalError } from "../http/refusals/index.ts";
import { sendAdmission } from "./shared-calls.ts";
import { noteRefusal, shed } from "./shedding/index.ts";

async function decide<K extends AdmissionKind>(
  context: Context,
  handle: string,
  admitting: Admitting<K>,
): Promise<Answer<Admissions[K]["granted"]>> {
  const refusal = shed(context, handle, admitting as Admitting);
  if (refusal) return refusal;
  const answer = (await sendAdmission(context, handle, admitting as Admitting)) as Answer<Admissions[K]["granted"]>;
  if (!answer.ok) noteRefusal(context, handle, admitting as Admitting, answer);
  return answer;
}

/**
 * One call to the object, unless the caller's secret is in bcrypt or Vault. The Worker then checks the secret and calls
 * again, which also catches a secret that was revoked meanwhile.
 */
export async function askAdmission<K extends "token" | "call">(
  context: Context,
  kind: K,
  request: Admissions[K]["request"],
): Promise<Admissions[K]["granted"]> {
  const { proof } = request;
  const handle = handleOf(proof.agentId);
  let answer = await decide(context, handle, { kind, request });
  if (!answer.ok && answer.reason === "check_secret") {
    const { verifier } = answer;
    context.organizationId = answer.organizationId;
    const checked = { verifier, matches: await matchesVerifier(context.config, context.clientSecret ?? "", verifier) };
    const again = { kind, request: { ...request, proof: { ...proof, checked } } };
    answer = await decide(context, handle, again);
  }
  if (answer.ok) return answer;
  throw refusalError(answer);
}

/** For a client that is no agent. */
export async function askClientAdmission(
  context: Context,
  request: Admissions["client"]["request"],
): Promise<TokenGrant> {
  const answer = await decide(context, handleOf(request.organizationId), { kind: "client", request });
  if (answer.ok) return answer;
  throw refusalError(answer);
}
