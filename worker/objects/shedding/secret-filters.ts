// An isolate's copies of the marks of an organization's secrets. They are read only during a flood.
import { secretMark } from "../../../core/crypto/secrets.ts";
import type { SecretProof } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { callObject } from "../calls.ts";
import { BELIEVED_MS, RENEWED_AFTER_MS } from "./freshness.ts";

const MOST_FILTERS = 20;

/** Guesses at further ids are counted with no id. */
const MOST_NAMED = 100;

interface Filter {
  marks: Uint32Array | undefined;
  readAt: number;
  /** When the last read was set to begin. */
  dueAt: number;
  changes: number;
  shed: Map<string, number>;
}

const filters = new Map<string, Filter>();

/** After a change by this isolate, which may have made a secret. */
export function forgetMarks(handle: string): void {
  const filter = filters.get(handle);
  if (filter) Object.assign(filter, { marks: undefined, changes: filter.changes + 1 });
}

/** The same call takes the counts of what was refused here to the audit log. */
async function renew(context: Context, handle: string, filter: Filter): Promise<void> {
  await scheduler.wait(Math.max(0, filter.dueAt - Date.now()));
  const [{ shed, changes }, readAt] = [filter, Date.now()];
  filter.shed = new Map();
  const answer = await callObject(context, "ORGANIZATIONS", handle, (object) => object.readSecretFilter(shed));
  if (answer.ok && filter.changes === changes && readAt > filter.readAt)
    Object.assign(filter, { marks: answer.filter, readAt });
}

/** False where it cannot tell. No request waits for the marks. */
export function isWrongSecret(context: Context, handle: string, proof: SecretProof, now: number): boolean {
  if (filters.size >= MOST_FILTERS && !filters.has(handle)) {
    for (const [other, { dueAt }] of filters) if (now - dueAt > BELIEVED_MS) filters.delete(other);
    if (filters.size >= MOST_FILTERS) return false;
  }
  const filter: Filter = filters.get(handle) ?? { marks: undefined, readAt: 0, dueAt: 0, changes: 0, shed: new Map() };
  filters.set(handle, filter);
  const { marks, shed } = filter;
  if (marks?.includes(secretMark(proof.agentId, proof.verifier))) return false;
  if (now >= filter.dueAt) {
    filter.dueAt = Math.max(now, filter.dueAt + RENEWED_AFTER_MS);
    context.execution.waitUntil(renew(context, handle, filter).catch(() => undefined));
  }
  if (!marks || now - filter.readAt >= BELIEVED_MS) return false;
  const clientId = shed.has(proof.agentId) || shed.size < MOST_NAMED ? proof.agentId : "";
  shed.set(clientId, (shed.get(clientId) ?? 0) + 1);
  return true;
}
