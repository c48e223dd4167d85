// The asynchronous part of a login: checking a signature. It runs first, so that login.ts can decide with no `await`.
import { decodeProtectedHeader } from "jose";
import { matchesRule } from "../../../core/agents/trust-rules.ts";
import { algorithmsFor } from "../../../core/crypto/client-keys.ts";
import type { AgentKeyRecord } from "../../../core/database/object-records.ts";
import { isSignedWith } from "../../../core/tokens/foreign-signatures.ts";
import { signedBy } from "../../../core/tokens/foreign-tokens.ts";
import { keysOf } from "../../../core/tokens/key-sources.ts";
import type { AssertionProof, ForeignRefusal, WorkloadProof } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Agent } from "../store/directory.ts";

/** The id of the key or the trust rule that the signature is good for, or why there is none. */
export type Signer = { id: string } | ForeignRefusal | undefined;

export async function findSigner(state: State, proof: AssertionProof | WorkloadProof): Promise<Signer> {
  const agent = state.directory.agent(proof.agentId);
  if (!agent) return undefined;
  return proof.type === "assertion" ? findKey(state, agent, proof) : findRule(state, agent, proof);
}

/** `kid` is only a hint, since many clients send none. */
async function findKey({ directory }: State, agent: Agent, { assertion }: AssertionProof): Promise<Signer> {
  const { alg = "", kid } = decodeProtectedHeader(assertion);
  const isNamed = (key: AgentKeyRecord): number => Number(kid === key.keyId || kid === key.jwk.kid);
  const candidates = directory.keysOf(agent).filter((key) => algorithmsFor(key.jwk).includes(alg));

  for (const key of candidates.sort((a, b) => isNamed(b) - isNamed(a))) {
    if (await isSignedWith(key.jwk, assertion, alg)) return { id: key.keyId };
  }
  return undefined;
}

/**
 * The rules come first, so that nothing is ever fetched from an issuer that no one trusts. Several can match with
 * different keys: many clusters call themselves by the same default name.
 */
async function findRule({ directory, foreignKeys }: State, agent: Agent, { token }: WorkloadProof): Promise<Signer> {
  const rules = directory.rulesOf(agent).filter((rule) => matchesRule(rule, token.claims));
  if (rules.length === 0) return undefined;
  const found = await foreignKeys.findSource(rules.map(keysOf), signedBy(token));
  return typeof found === "number" ? { id: rules[found]?.ruleId ?? "" } : found;
}
