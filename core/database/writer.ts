import { sql } from "drizzle-orm";
import type { BatchItem } from "drizzle-orm/batch";
import type { Database } from "./client.ts";

export type Statement = BatchItem<"pg">;

/** Identifies an organization's object from its creation, or a rebuild, until the next rebuild. */
export interface Writer {
  organizationId: string;
  writerId: string;
}

/** Goes in every batch that writes for an organization, so that nothing from before a rebuild commits after it. */
export function holdWriter(db: Database, { organizationId, writerId }: Writer): Statement {
  return db.execute(sql`select hold_writer(${organizationId}, ${writerId})`);
}
