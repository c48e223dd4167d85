// Anyone can begin a sign-in, so nothing is stored for one. The browser carries its state, sealed, and brings it back.
import type { Config } from "../../../core/config.ts";
import { seal, unseal } from "../../../core/crypto/sealing.ts";
import { MINUTE } from "../../../core/time.ts";
import type { SingleUse } from "../../../durable-objects/organization/index.ts";

export const STATE_LIFETIME_MS = 15 * MINUTE;

/** `purpose` says what it is for and whose it is. It opens for no other. */
export function sealState(config: Config, purpose: string, value: object): Promise<string> {
  const use: SingleUse = { id: crypto.randomUUID(), expiresAt: Date.now() + STATE_LIFETIME_MS };
  return seal(config, purpose, JSON.stringify({ ...value, use }));
}

/** Undefined if it is forged, expired, or for another purpose. Whether `use` is spent is for the object to say. */
export async function openState<T>(
  config: Config,
  purpose: string,
  sealed: string | undefined,
): Promise<(T & { use: SingleUse }) | undefined> {
  const text = sealed && (await unseal(config, purpose, sealed).catch(() => undefined));
  const state = text ? (JSON.parse(text) as T & { use: SingleUse }) : undefined;
  return state && state.use.expiresAt > Date.now() ? state : undefined;
}
