// OpenID Connect Core §15.1: a provider must be able to sign ID tokens with RS256. Where tokens have another
// algorithm, a keyring of RSA keys does that.
import type { JWK } from "jose";
import { describeError, log } from "../../core/log.ts";
import type { Context } from "../http/context.ts";
import { currentKeys, type Keys } from "./key-cache.ts";

export async function rs256Keys(context: Context): Promise<Keys> {
  const keys = await currentKeys(context);
  return keys.signing.algorithm === "RS256" ? keys : currentKeys(context, "id-tokens");
}

/**
 * A key of another algorithm is published before it signs and after it has retired, so the RSA keys are too. Access
 * tokens do not depend on them, and can still be checked if they cannot be read.
 */
export async function publishedKeys(context: Context): Promise<{ keys: JWK[]; isWhole: boolean }> {
  const { published } = await currentKeys(context);
  if (published.every((key) => key.alg === "RS256")) return { keys: published, isWhole: true };
  try {
    return { keys: [...published, ...(await currentKeys(context, "id-tokens")).published], isWhole: true };
  } catch (error) {
    log({ level: "warn", event: "keys.unread", reason: describeError(error) });
    return { keys: published, isWhole: false };
  }
}
