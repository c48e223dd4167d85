import type { Config } from "../../../core/config.ts";
import { canUnseal, unseal } from "../../../core/crypto/sealing.ts";
import { unavailable } from "../../../core/errors.ts";
import { tokenOwner } from "../../../core/providers/sealed-tokens.ts";
import { SECOND } from "../../../core/time.ts";
import type { HandOver } from "../../../durable-objects/organization/index.ts";

/** For a token that does not expire. Clients need some figure, and take it as the time to ask again. */
const ASK_AGAIN_SECONDS = 3_600;

/** It is a bearer token whatever proof the agent sent: the provider made it, and knows nothing of that key. */
export async function presentHandOver(
  config: Config,
  handOver: HandOver,
): Promise<{ access_token: string; token_type: "Bearer"; expires_in: number; scope: string }> {
  const { sealedAccessToken, expiresAt, scope } = handOver;
  if (!canUnseal(config, sealedAccessToken))
    throw unavailable("Neither ENCRYPTION_KEY nor ENCRYPTION_KEY_PREVIOUS is the key that sealed a connected account");
  return {
    access_token: await unseal(config, tokenOwner(handOver, "accessToken"), sealedAccessToken),
    token_type: "Bearer",
    expires_in: expiresAt === null ? ASK_AGAIN_SECONDS : Math.max(1, Math.floor((expiresAt - Date.now()) / SECOND)),
    scope,
  };
}
