import { sql } from "drizzle-orm";
import type { Writer } from "../../../core/database/writer.ts";
import { ApiError, notFound, unavailable } from "../../../core/errors.ts";
import type { Context } from "../../http/context.ts";
import { askOrganization } from "../../objects/calls.ts";

export async function rebuildObject(context: Context, organizationId: string): Promise<void> {
  const readWriter = (): Promise<Writer> =>
    askOrganization(context, organizationId, (object) => object.writer(), { idempotent: true });
  // An object that is reset while Postgres is down could issue no tokens until it is back.
  await context.db.execute(sql`select 1`);
  const before = await readWriter();
  if (before.organizationId !== organizationId) throw notFound("organization");

  // The call breaks whether or not it worked. A new writer is the proof.
  await askOrganization(context, organizationId, (object) => object.resetForRebuild()).catch(() => undefined);
  try {
    if ((await readWriter()).writerId === before.writerId) throw unavailable("rebuild_not_started");
  } catch (error) {
    // A 503 would have the operator ask again, and so start it all over.
    if (!(error instanceof ApiError) || error.options.reason !== "rebuilding") throw error;
    context.status = 202;
  }
}
