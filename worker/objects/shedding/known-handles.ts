// Which handles have an organization, so that a made-up one wakes no object. It is read only during a flood.
import { gt } from "drizzle-orm";
import { connect } from "../../../core/database/client.ts";
import { organizations } from "../../../core/database/schema.ts";
import { MINUTE } from "../../../core/time.ts";
import type { Context } from "../../http/context.ts";
import { BELIEVED_MS, RENEWED_AFTER_MS } from "./freshness.ts";

/** An organization's row is committed some time after the time that it has as its creation. */
const OVERLAP_MS = 5 * MINUTE;

/** Any caller can make an isolate download the list and keep it. With more organizations than this, there is no list. */
const MOST_HANDLES = 100_000;

const handles = new Set<string>();
let readAt = 0;
let triedAt = 0;

export function addHandle(handle: string): void {
  if (triedAt > 0 && handles.size <= MOST_HANDLES) handles.add(handle);
}

/** Only those that are new since the last time are downloaded. */
async function readHandles({ config }: Context, startedAt: number): Promise<void> {
  const rows = await connect(config)
    .select({ handle: organizations.handle })
    .from(organizations)
    .where(readAt > 0 ? gt(organizations.createdAt, new Date(readAt - OVERLAP_MS)) : undefined)
    .limit(MOST_HANDLES + 1);
  for (const { handle } of rows) addHandle(handle);
  readAt = Math.max(readAt, startedAt);
}

/** False where it cannot tell, as with Postgres down. No request waits for the list. */
export function isMadeUp(context: Context, handle: string, now: number): boolean {
  if (handles.size > MOST_HANDLES || handles.has(handle)) return false;
  if (now - triedAt >= RENEWED_AFTER_MS) {
    triedAt = now;
    context.execution.waitUntil(readHandles(context, now).catch(() => undefined));
  }
  return now - readAt < BELIEVED_MS;
}
