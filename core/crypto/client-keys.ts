import { hash } from "node:crypto";
import canonicalize from "canonicalize";
import type { JWK } from "jose";
import { publicPart } from "./signing-keys.ts";

/** What agents may sign with. `Ed25519` is RFC 9864's name for EdDSA on that curve, and newer clients send it. */
export const CLIENT_ALGORITHMS = ["RS256", "PS256", "ES256", "EdDSA", "Ed25519"];

const PRIVATE_MEMBERS = ["d", "p", "q", "dp", "dq", "qi", "oth", "k", "priv"];

// Importing a key is lenient about its members' spelling, and a thumbprint is not. A modulus has 2048 to 4096 bits.
const COORDINATE = /^[\w-]{42}[AEIMQUYcgkosw048]$/;
const MODULUS = /^(?!AAA)[\w-]{342,684}$/;

/** Some libraries write every member that a key could have, with null, "" or [] for those that it lacks. */
export function isGiven(member: unknown): boolean {
  return (member ?? "") !== "" && !(Array.isArray(member) && member.length === 0);
}

export function hasPrivatePart(jwk: object): boolean {
  return PRIVATE_MEMBERS.some((member) => isGiven(Reflect.get(jwk, member)));
}

/** Empty for a key that is malformed, too weak, of an unknown kind, or made to be slow to verify with. */
export function algorithmsFor({ kty, crv, x, y, n, e, alg }: JWK): string[] {
  const is = (form: RegExp, member: unknown): boolean => typeof member === "string" && form.test(member);
  const suiting = (possible: string[]): string[] => possible.filter((each) => !isGiven(alg) || alg === each);
  if (kty === "RSA" && e === "AQAB" && is(MODULUS, n)) return suiting(["RS256", "PS256"]);
  if (kty === "EC" && crv === "P-256" && is(COORDINATE, x) && is(COORDINATE, y)) return suiting(["ES256"]);
  const edwards = ["EdDSA", "Ed25519"];
  return kty === "OKP" && crv === "Ed25519" && is(COORDINATE, x) && suiting(edwards).length > 0 ? edwards : [];
}

/** RFC 7638. jose's own is asynchronous, and an admission must not pause between its checks and its record. */
export function thumbprintOf(jwk: JWK): string {
  return hash("sha256", canonicalize(publicPart(jwk)) ?? "", "base64url");
}
