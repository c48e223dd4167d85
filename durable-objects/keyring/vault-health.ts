import type { Config } from "../../core/config.ts";
import { describeError, log } from "../../core/log.ts";
import { SECOND } from "../../core/time.ts";
import { VaultError } from "../../core/vaults/client.ts";
import { checkVault } from "../../core/vaults/token.ts";

/** Counted from a check's start, so that a slow one is not later passed off as quick. */
const REUSED_MS = SECOND;

/** Both may be shown to anyone. */
export interface VaultFinding {
  fault?: string;
  remark?: string | undefined;
}

interface Check {
  finding: Promise<VaultFinding>;
  until: number;
}

async function tryVault(config: Config): Promise<VaultFinding> {
  try {
    return { remark: await checkVault(config) };
  } catch (error) {
    if (!(error instanceof VaultError)) throw error;
    log({ level: "error", event: "health.failed", service: "vault", reason: describeError(error) });
    return { fault: error.message };
  }
}

/** Callers share one check, since anyone may ask for the health. */
export class VaultHealth {
  #last: Check | undefined;

  check(config: Config): Promise<VaultFinding> {
    const now = Date.now();
    if (this.#last && now < this.#last.until) return this.#last.finding;
    const check: Check = { finding: tryVault(config).finally(() => (check.until = now + REUSED_MS)), until: Infinity };
    this.#last = check;
    return check.finding;
  }
}
