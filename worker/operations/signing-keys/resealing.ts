import { and, eq, sql } from "drizzle-orm";
import { canUnseal, seal, unseal } from "../../../core/crypto/sealing.ts";
import { connect } from "../../../core/database/client.ts";
import type { Effect } from "../../../core/database/object-records.ts";
import { isNotUnderCurrentKey, SEALED_COLUMNS, type SealedColumn } from "../../../core/database/sealed-columns.ts";
import type { Statement } from "../../../core/database/writer.ts";
import { ApiError } from "../../../core/errors.ts";
import { SECOND } from "../../../core/time.ts";
import type { Context } from "../../http/context.ts";
import { applyChange } from "../../objects/write-path.ts";
import { resealInObjects } from "./resealing-objects.ts";

const ROWS_PER_CHANGE = 100;
const LONGEST_RUN_MS = 15 * SECOND;

/** Seals with the current key what an earlier one sealed, for as long as one request can. */
export async function reseal(context: Context): Promise<{ resealed: number; remaining: number }> {
  const db = connect(context.config);
  const totals = { resealed: 0, remaining: 0 };
  for (const column of SEALED_COLUMNS) {
    while (Date.now() - context.startedAt < LONGEST_RUN_MS) {
      const [next] = await db
        .select({ id: sql<string>`${column.table.organizationId}` })
        .from(column.table)
        .where(isNotUnderCurrentKey(context.config, column))
        .limit(1);
      if (!next) break;
      totals.resealed += await resealSome(context, column, next.id);
    }
    totals.remaining += await db.$count(column.table, isNotUnderCurrentKey(context.config, column));
  }
  const inObjects = await resealInObjects(context, context.startedAt + LONGEST_RUN_MS, totals.remaining === 0);
  return { resealed: totals.resealed + inObjects.resealed, remaining: totals.remaining + inObjects.remaining };
}

function resealSome(context: Context, column: SealedColumn, organizationId: string): Promise<number> {
  const { config } = context;
  const { table, id, sealed, owner } = column;
  return applyChange(context, {
    organizationId,
    subject: "sealed values",
    async plan(db) {
      const rows = await db
        .select({ id: sql<string>`${id}`, sealed: sql<string>`${sealed}` })
        .from(table)
        .where(and(eq(table.organizationId, organizationId), isNotUnderCurrentKey(context.config, column)))
        .limit(ROWS_PER_CHANGE);
      const statements: Statement[] = [];
      const effects: Effect[] = [];
      for (const row of rows) {
        if (!canUnseal(config, row.sealed)) {
          throw new ApiError(
            409,
            "ENCRYPTION_KEY_MISSING",
            `ENCRYPTION_KEY_PREVIOUS lacks the key that sealed ${owner(row.id)}`,
          );
        }
        const value = await seal(config, owner(row.id), await unseal(config, owner(row.id), row.sealed));
        // Skips a row that has had a new value in the meantime.
        const unchanged = and(eq(id, row.id), eq(sealed, row.sealed));
        if (column.resealed) effects.push(column.resealed(row.sealed, value));
        statements.push(
          db
            .update(table)
            .set({ [sealed.name]: value })
            .where(unchanged),
        );
      }
      const event = { action: "secrets.resealed", agentId: null, metadata: { count: rows.length } } as const;
      return { statements, effects, events: rows.length > 0 ? [event] : [], result: rows.length };
    },
  });
}
