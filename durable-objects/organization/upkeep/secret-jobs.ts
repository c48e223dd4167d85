import type { Writer } from "../../../core/database/writer.ts";
import { describeError, log } from "../../../core/log.ts";
import { SECOND, within } from "../../../core/time.ts";

export interface CustodianBinding {
  CUSTODIANS: DurableObjectNamespace;
}

interface Owner {
  ctx: DurableObjectState;
  env: CustodianBinding;
  writer: Writer;
}

const LONGEST_WAIT_MS = 2 * SECOND;

/** A change has left work in Postgres for the organization's custodian. */
export function noteCustodyDue({ ctx }: Owner, watchUntil = 0): void {
  const { kv } = ctx.storage;
  kv.put("custody-due", crypto.randomUUID());
  if (watchUntil > (kv.get<number>("custody-watches-until") ?? 0)) kv.put("custody-watches-until", watchUntil);
}

/** The revocation may have ended a delegated token on which a request hangs. */
export function noteRevocation(state: Owner): void {
  if (Date.now() < (state.ctx.storage.kv.get<number>("custody-watches-until") ?? 0)) noteCustodyDue(state);
}

export function isCustodyDue({ ctx }: Owner): boolean {
  return ctx.storage.kv.get("custody-due") !== undefined;
}

/** Until it has heard, it is told again. */
export async function tellCustodian({ ctx, env, writer: { organizationId } }: Owner): Promise<void> {
  const note = ctx.storage.kv.get<string>("custody-due");
  if (note === undefined) return;
  try {
    const custodian = env.CUSTODIANS.getByName(organizationId) as unknown as { wake(id: string): Promise<void> };
    const hasHeard = (await within(LONGEST_WAIT_MS, custodian.wake(organizationId))) !== "timeout";
    if (hasHeard && ctx.storage.kv.get("custody-due") === note) ctx.storage.kv.delete("custody-due");
  } catch (error) {
    log({ level: "warn", event: "custodian.untold", organizationId, reason: describeError(error) });
  }
}
