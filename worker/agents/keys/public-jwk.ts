import { importJWK, type JWK } from "jose";
import { algorithmsFor, hasPrivatePart, thumbprintOf } from "../../../core/crypto/client-keys.ts";
import { publicPart } from "../../../core/crypto/signing-keys.ts";
import { invalidField } from "../../../core/errors.ts";

const LONGEST_KID = 256;

/** The members that are worth keeping of a key that can verify, or a 400 that says what is wrong with it. */
export async function checkPublicJwk(given: JWK): Promise<{ jwk: JWK; thumbprint: string }> {
  if (hasPrivatePart(given))
    throw invalidField("jwk", "must be a public key. This one has a private part: do not use it");
  // Another spelling is refused and not mended: its holder's DPoP proofs would have another thumbprint than ours.
  const [algorithm] = algorithmsFor(given);
  if (!algorithm)
    throw invalidField(
      "jwk",
      "must be RSA (2048 to 4096 bits, exponent 65537), P-256 or Ed25519, with an alg that suits it",
    );
  const [kid, alg] = [given.kid ?? undefined, given.alg || undefined];
  if ((given.use || "sig") !== "sig") throw invalidField("jwk", "must be for signatures");
  if (kid !== undefined && (typeof kid !== "string" || kid.length > LONGEST_KID)) {
    throw invalidField("jwk.kid", `must be a string of at most ${LONGEST_KID} characters`);
  }
  const bare = publicPart(given);
  try {
    await importJWK(bare, algorithm);
    return { jwk: { ...bare, kid, alg }, thumbprint: thumbprintOf(bare) };
  } catch {
    throw invalidField("jwk", "is not a valid key");
  }
}
