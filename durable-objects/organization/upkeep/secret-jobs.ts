import type { Writer } from "../../../core/database/writer.ts";
import { describeError, log } from "../../../core/log.ts";
import { SECOND, within } from "../../../core/time.ts";

export interface SecretJobsBinding {
  CUSTODIANS: DurableObjectNamespace;
}

interface Owner {
  ctx: DurableObjectState;
  env: SecretJobsBinding;
  writer: Writer;
}

/** These are stored, and so keep an older name. */
const KEYS = { due: "custody-due", watchUntil: "custody-watches-until" };

const LONGEST_WAIT_MS = 2 * SECOND;

/** A change has left work in Postgres for the organization's SecretJobs object. */
export function noteSecretJobsDue({ ctx }: Owner, watchUntil = 0): void {
  const { kv } = ctx.storage;
  kv.put(KEYS.due, crypto.randomUUID());
  if (watchUntil > (kv.get<number>(KEYS.watchUntil) ?? 0)) kv.put(KEYS.watchUntil, watchUntil);
}

/** Wakes SecretJobs if need be: the revocation may have ended a delegated token that an access request depends on. */
export function noteRevocation(state: Owner): void {
  if (Date.now() < (state.ctx.storage.kv.get<number>(KEYS.watchUntil) ?? 0)) noteSecretJobsDue(state);
}

export function areSecretJobsDue({ ctx }: Owner): boolean {
  return ctx.storage.kv.get(KEYS.due) !== undefined;
}

/** The note that work is due stays until the SecretJobs object has answered, so a failed call is made again. */
export async function wakeSecretJobs({ ctx, env, writer: { organizationId } }: Owner): Promise<void> {
  const note = ctx.storage.kv.get<string>(KEYS.due);
  if (note === undefined) return;
  try {
    const jobs = env.CUSTODIANS.getByName(organizationId) as unknown as { wake(id: string): Promise<void> };
    const hasHeard = (await within(LONGEST_WAIT_MS, jobs.wake(organizationId))) !== "timeout";
    if (hasHeard && ctx.storage.kv.get(KEYS.due) === note) ctx.storage.kv.delete(KEYS.due);
  } catch (error) {
    log({ level: "warn", event: "custodian.untold", organizationId, reason: describeError(error) });
  }
}
