// Codes and refresh tokens. Each starts with its organization's handle, and only digests of them are stored.
import { randomBytes } from "node:crypto";
import { sha256Hex } from "../crypto/secrets.ts";
import { handleOf } from "../ids.ts";

/** `rt_`, the handle, a secret that all of one login's tokens share, the token's own secret, and a checksum. */
const REFRESH_TOKEN = /^(rt_([\da-f]{12})[\da-f]{64})[\da-f]{64}([\da-f]{8})$/;

const randomHex = (): string => randomBytes(32).toString("hex");
const checksumOf = (text: string): string => sha256Hex(text).slice(0, 8);

export interface RefreshToken {
  token: string;
  handle: string;
  /** By the shared secret, a token that was rotated long ago is recognized without a row being kept for it. */
  familyDigest: string;
  digest: string;
}

/** Undefined for other text. The checksum keeps a token that was damaged in transit from being taken for an old one. */
export function readRefreshToken(token: string): RefreshToken | undefined {
  const [, family, handle, checksum] = REFRESH_TOKEN.exec(token) ?? [];
  if (!family || !handle || checksum !== checksumOf(token.slice(0, -8))) return undefined;
  return { token, handle, familyDigest: sha256Hex(family), digest: sha256Hex(token) };
}

/** The first of a new family, or a successor of `earlier`. */
export function newRefreshToken(organizationId: string, earlier?: RefreshToken): RefreshToken {
  const handle = handleOf(organizationId);
  const family = earlier ? earlier.token.slice(0, -72) : `rt_${handle}${randomHex()}`;
  const body = family + randomHex();
  const token = body + checksumOf(body);
  return { token, handle, familyDigest: sha256Hex(family), digest: sha256Hex(token) };
}
