// This table is not in schema.ts, to avoid a circle of imports: its rows hold object records, whose types come from
// there.
import { bigint, jsonb, pgTable, timestamp, uuid } from "drizzle-orm/pg-core";
import { instant, safeInteger } from "./column-types.ts";
import type { ChangeOutcome } from "./object-records.ts";

export const pendingChanges = pgTable("pending_changes", {
  changeId: uuid().primaryKey(),
  organizationId: uuid().notNull(),
  outcome: jsonb().$type<ChangeOutcome>(),
  createdAt: timestamp(instant).notNull().defaultNow(),
  position: bigint(safeInteger).generatedAlwaysAsIdentity(),
});
