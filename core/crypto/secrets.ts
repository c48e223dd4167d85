import { hash, randomBytes, timingSafeEqual } from "node:crypto";

export function sha256Hex(text: string): string {
  return hash("sha256", text, "hex");
}

export function newClientSecret(): string {
  return `sk_live_${randomBytes(32).toString("hex")}`;
}

/** What is stored in a secret's place. A secret has 256 random bits, so a slow hash would add nothing. */
export function verifierOf(secret: string): string {
  return `sha256:${sha256Hex(secret)}`;
}

/** Compares digests, because `timingSafeEqual` needs equal lengths. */
export function sameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(hash("sha256", given, "buffer"), hash("sha256", expected, "buffer"));
}

/**
 * The end of a bcrypt or Vault verifier: 48 bits of the secret's digest. That is too little to log in with, and enough
 * that a wrong secret is refused without slow work, so a flood of them neither costs anything nor locks anyone out.
 */
export function hintOf(verifier: string): string {
  return `#${verifier.slice("sha256:".length, "sha256:".length + 12)}`;
}

/**
 * 32 bits that stand for an agent's id together with a secret of its own, from any kind of verifier. A login whose mark
 * no credential has is certainly wrong.
 */
export function secretMark(agentId: string, verifier: string): number {
  const hint = verifier.startsWith("sha256:") ? hintOf(verifier) : verifier.slice(verifier.lastIndexOf("#"));
  return (Number.parseInt(hint.slice(1, 9), 16) ^ Number.parseInt(agentId.slice(-8), 16)) >>> 0;
}
