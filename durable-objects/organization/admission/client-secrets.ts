import { hintOf } from "../../../core/crypto/secrets.ts";
import type { Refusal, SecretProof } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Agent } from "../store/directory.ts";

/** Only a secret with the right hint reaches a slow check, so no stranger can use up this allowance. */
const FAILED_CHECKS_PER_MINUTE = 10;

interface Candidate {
  credentialId: string;
  verifier: string;
  hasExpired: boolean;
}

/** Verifiers are digests, so the time that a comparison takes says nothing about a secret. */
function findCandidate(state: State, agent: Agent, proof: SecretProof): Candidate | undefined {
  const hint = hintOf(proof.verifier);
  const fits = (verifier: string): boolean => verifier === proof.verifier || verifier.endsWith(hint);
  for (const credential of state.directory.credentialsOf(agent)) {
    const { verifier, expiresAt } =
      credential.previous && fits(credential.previous.verifier) ? credential.previous : credential;
    if (fits(verifier))
      return { credentialId: credential.credentialId, verifier, hasExpired: (expiresAt ?? Infinity) <= Date.now() };
  }
  return undefined;
}

/** A refusal asks the Worker to do the slow check of a bcrypt or Vault verifier, and come back. */
export function checkSecret(
  state: State,
  agent: Agent,
  proof: SecretProof,
): { credentialId: string } | "wrong_secret" | "expired_secret" | Refusal {
  const candidate = findCandidate(state, agent, proof);
  if (!candidate) return "wrong_secret";
  if (candidate.hasExpired) return "expired_secret";
  const { credentialId, verifier } = candidate;
  // An agent that is not active is refused next in any case, and its secret may be gone from Vault.
  if (verifier === proof.verifier || agent.record.status !== "active") return { credentialId };

  const { failedLogins } = state;
  if (proof.checked) {
    if (proof.checked.matches && proof.checked.verifier === verifier) return { credentialId };
    failedLogins.count(credentialId, Date.now());
    return "wrong_secret";
  }
  return failedLogins.countOf(credentialId, Date.now()) < FAILED_CHECKS_PER_MINUTE
    ? { ok: false, reason: "check_secret", verifier }
    : { ok: false, reason: "failed_login_limit", retryAt: failedLogins.minuteEndsAt };
}
