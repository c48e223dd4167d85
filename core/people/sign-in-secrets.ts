import { randomBytes } from "node:crypto";
import { sha256Hex } from "../crypto/secrets.ts";
import { handleOf } from "../ids.ts";

/** For a sign-in link or a session: the organization's handle, and 256 random bits. Only the digest is stored. */
export function newSignInSecret(organizationId: string): { secret: string; digest: string } {
  const secret = handleOf(organizationId) + randomBytes(32).toString("hex");
  return { secret, digest: sha256Hex(secret) };
}
