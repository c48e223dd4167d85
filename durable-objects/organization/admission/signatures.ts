// The asynchronous part of a login: checking a signature. It runs first, so that login.ts can decide with no `await`.
import { compactVerify, decodeProtectedHeader } from "jose";
import { matchesRule } from "../../../core/agents/trust-rules.ts";
import { algorithmsFor } from "../../../core/crypto/client-keys.ts";
import { publicPart } from "../../../core/crypto/signing-keys.ts";
import type { AgentKeyRecord } from "../../../core/database/object-records.ts";
import type { AssertionProof, ForeignRefusal, WorkloadProof } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Agent } from "../store/directory.ts";

/** The id of the key or the trust rule that the signature is good for, or why there is none. */
export type Signer = { id: string } | ForeignRefusal | undefined;

/** jose imports a JWK once for as long as it is given the same object. */
const bareKeys = new WeakMap<AgentKeyRecord, object>();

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
    const jwk = bareKeys.get(key) ?? publicPart(key.jwk);
    bareKeys.set(key, jwk);
    if (await compactVerify(assertion, jwk, { algorithms: [alg] }).catch(() => undefined)) return { id: key.keyId };
  }
  return undefined;
}

/** The rule comes first, so that nothing is ever fetched from an issuer that no one trusts. */
async function findRule({ directory, foreignKeys }: State, agent: Agent, { token }: WorkloadProof): Promise<Signer> {
  const rule = directory.rulesOf(agent).find((candidate) => matchesRule(candidate, token.claims));
  return rule && ((await foreignKeys.checkSignature({ issuer: rule.issuer }, token)) ?? { id: rule.ruleId });
}
