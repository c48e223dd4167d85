// Keeps the operator's Vault token alive. It runs on the keyring's alarm, so it goes on while no request comes.
import type { Config } from "../../core/config.ts";
import { verifierOf } from "../../core/crypto/secrets.ts";
import { describeError, log } from "../../core/log.ts";
import { HOUR, MINUTE, SECOND } from "../../core/time.ts";
import { renewToken } from "../../core/vaults/token.ts";

const STORAGE_KEY = "vault-token";

interface Renewal {
  /** Tells one token from the next. */
  digest: string;
  expiresAt?: number;
}

const between = (shortest: number, pause: number, longest: number): number =>
  Math.round(Math.min(longest, Math.max(shortest, pause)));

/** Starts the renewals of a token that is new here, and starts them again if a deploy with bad settings ended them. */
export async function scheduleRenewal(storage: DurableObjectStorage, config: Config): Promise<void> {
  if (!config.VAULT_ADDR || !config.VAULT_TOKEN) return void storage.kv.delete(STORAGE_KEY);
  const digest = verifierOf(config.VAULT_TOKEN);
  const isNew = storage.kv.get<Renewal>(STORAGE_KEY)?.digest !== digest;
  if (isNew) storage.kv.put(STORAGE_KEY, { digest });
  if (isNew || (await storage.getAlarm()) === null) await storage.setAlarm(Date.now());
}

/** It never throws, because the runtime gives up on an alarm that keeps failing. */
export async function renew(storage: DurableObjectStorage, config: Config): Promise<void> {
  const renewal = storage.kv.get<Renewal>(STORAGE_KEY);
  if (!renewal || !config.VAULT_ADDR) return;
  let pause: number;
  try {
    const lease = await renewToken(config);
    // The next deploy may bring a token that does expire, and no request to tell of it.
    if (!lease) return await storage.setAlarm(Date.now() + HOUR);
    const expiresAt = Date.now() + lease.ttl * SECOND;
    storage.kv.put(STORAGE_KEY, { ...renewal, expiresAt });
    if (lease.isFinal) {
      const message = "VAULT_TOKEN cannot be renewed past this time. Deploy another, or a periodic one";
      log({ level: "warn", event: "vault.token_expiring", expiresAt: new Date(expiresAt).toISOString(), message });
    }
    // At a third of its life, so that two thirds are left for an outage.
    pause = between(SECOND, (lease.ttl * SECOND) / 3, HOUR);
  } catch (error) {
    log({ level: "error", event: "vault.renewal_failed", reason: describeError(error) });
    const left = (renewal.expiresAt ?? 0) - Date.now();
    pause = left > 0 ? between(SECOND, left / 4, MINUTE) : MINUTE;
  }
  await storage.setAlarm(Date.now() + pause);
}
