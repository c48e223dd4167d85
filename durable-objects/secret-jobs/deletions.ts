import { and, asc, eq } from "drizzle-orm";
import { connect } from "../../core/database/client.ts";
import { vaultDeletions } from "../../core/database/schema.ts";
import { deleteSecret } from "../../core/vaults/kv.ts";
import type { Job } from "./job.ts";

const AT_ONCE = 6;

/** Deletes from Vault some of what is due, and gives the time at which more is. A row goes once its secret has. */
export async function deleteFromVault({ config, organizationId }: Job): Promise<number> {
  const db = connect(config);
  const next = await db
    .select()
    .from(vaultDeletions)
    .where(eq(vaultDeletions.organizationId, organizationId))
    .orderBy(asc(vaultDeletions.dueAt))
    .limit(AT_ONCE);
  const due = next.filter(({ dueAt }) => dueAt.getTime() <= Date.now());
  if (due.length === 0) return next[0]?.dueAt.getTime() ?? Infinity;
  await Promise.all(
    due.map(async ({ path, dueAt }) => {
      await deleteSecret(config, path);
      await db.delete(vaultDeletions).where(and(eq(vaultDeletions.path, path), eq(vaultDeletions.dueAt, dueAt)));
    }),
  );
  return Date.now();
}
