import { sql } from "drizzle-orm";
import type { Writer } from "../../../core/database/writer.ts";
import { ApiError, notFound, unavailable } from "../../../core/errors.ts";
import type { Context } from "../../http/context.ts";
import { askOrganization } from "../../objects/calls.ts";

export async function rebuildObject(context: Context, organizationId: string): Promise<void> {
  const readWriter = (): Promise<Writer> =>
    askOrganization(context, organizationId, (object) => object.writer(), { idempotent: true });
  // Postgres is checked first: an object that is reset while it is down could issue no tokens until it is back.
  await context.db.execute(sql`select 1`);
  const before = await readWriter();
  if (before.organizationId !== organizationId) throw notFound("organization");

  // The reset breaks this call whether or not it worked. A new writer id shows that it did.
  await askOrganization(context, organizationId, (object) => object.resetForRebuild()).catch(() => undefined);
  try {
    if ((await readWriter()).writerId === before.writerId) throw unavailable("rebuild_not_started");
  } catch (error) {
    // A rebuild that is still running is a 202. After a 503 the operator would ask again, and so restart it.
    if (!(error instanceof ApiError) || error.options.reason !== "rebuilding") throw error;
    context.status = 202;
  }
}
