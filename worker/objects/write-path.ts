import { handleOf } from "../../core/ids.ts";
import { runChange, type Change } from "../../durable-objects/organization-client/index.ts";
import type { Context } from "../http/context.ts";
import { askerFor } from "./calls.ts";
import { noteChange } from "./shedding/index.ts";

export {
  changedFields,
  combine,
  NO_WRITES,
  type ChangeEvent,
  type Writes,
} from "../../durable-objects/organization-client/index.ts";

/** Makes a change in the name of this request's caller. */
export function applyChange<T>(context: Context, change: Change<T>): Promise<T> {
  const author = { actorId: context.actorId ?? null, ...context.origin };
  const defaults = { isUrgent: context.isUrgent, authority: context.authority };
  const ask = askerFor(context, change.organizationId);
  const work = runChange(context.config, ask, author, { ...defaults, ...change }).finally(() =>
    noteChange(handleOf(change.organizationId)),
  );
  // A caller that hangs up must not leave the change half done.
  context.execution.waitUntil(work.catch(() => undefined));
  return work;
}
