// Has providers revoke the tokens of accounts that have ended. The alarm starts it and does not wait for it, so a slow
// provider delays neither the journal nor another provider.
import { describeError, log } from "../../../core/log.ts";
import { ProviderFailure } from "../../../core/providers/answers.ts";
import { revokeTokens } from "../../../core/providers/client.ts";
import { openTokens } from "../../../core/providers/sealed-tokens.ts";
import { HOUR, SECOND } from "../../../core/time.ts";
import type { State } from "../state.ts";
import type { DueRevocation } from "../store/retired-tokens.ts";
import { recordAccountEvent } from "./disconnecting.ts";

const AT_ONCE = 4;

/** The pauses are 2 s, 8 s, 32 s and so on, up to 6 hours. So the last attempt is after some 27 hours. */
const MOST_ATTEMPTS = 12;
const pauseAfter = (attempts: number): number => Math.min(2 * SECOND * 4 ** attempts, 6 * HOUR);

/** Gives what went wrong, if anything did. */
async function attempt(state: State, due: DueRevocation): Promise<string | undefined> {
  // An admin may have mended the client secret since.
  const current = state.providers.find(due.providerId);
  const provider = current?.revision === due.provider.revision ? current : due.provider;
  try {
    await revokeTokens(state.config, provider, await openTokens(state.config, due, due.tokens));
    return undefined;
  } catch (error) {
    if (error instanceof ProviderFailure) return `The provider ${error.message}`;
    const { organizationId } = state.writer;
    log({ level: "error", event: "account.failed", organizationId, reason: describeError(error) });
    return "The provider could not be asked";
  }
}

async function revokeOne(state: State, due: DueRevocation): Promise<boolean> {
  const problem = await attempt(state, due);
  state.commit.now(() => {
    if (problem && due.attempts + 1 < MOST_ATTEMPTS)
      return state.retiredTokens.noteAttempt(due, Date.now() + pauseAfter(due.attempts));
    state.retiredTokens.remove(due);
    const result = problem ? ({ outcome: "failure", metadata: { reason: problem } } as const) : {};
    recordAccountEvent(state, due, due.provider, { action: "account.revoked", ...result });
  });
  return !problem;
}

/** After a failure the rest waits for the next alarm, so that a provider that is down is asked only a few times a second. */
async function revokeAt(state: State, providerId: string): Promise<void> {
  for (let goesOn = true; goesOn;) {
    const some = state.retiredTokens.due(providerId, Date.now(), AT_ONCE);
    goesOn = some.length > 0 && (await Promise.all(some.map((due) => revokeOne(state, due)))).every(Boolean);
  }
}

/** A row stays due until its attempt has ended, so the alarm comes back for one that a crash cut short. */
export function startRevoking(state: State): void {
  const { revoking } = state.providerCalls;
  for (const providerId of state.retiredTokens.providersDue(Date.now())) {
    if (revoking.has(providerId)) continue;
    revoking.add(providerId);
    state.ctx.waitUntil(revokeAt(state, providerId).finally(() => revoking.delete(providerId)));
  }
}
