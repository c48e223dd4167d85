import type { SQL } from "drizzle-orm";
import { count } from "drizzle-orm";
import type { PgSelect, PgTable } from "drizzle-orm/pg-core";
import * as z from "zod";
import type { Database } from "../../core/database/client.ts";
import { described } from "../../core/input/described.ts";
import { wholeNumberParameter } from "../../core/input/fields.ts";

export const pageQuery = z.object({
  page: described(wholeNumberParameter(1, 1_000_000_000).default(1), "Which page to give, counted from 1", 1),
  limit: described(wholeNumberParameter(1, 100).default(20), "The most items on a page", 20),
  offset: described(
    wholeNumberParameter(0, 100_000_000_000).optional(),
    "How many items to skip. Pages are counted from there. The default is 0",
    0,
  ),
});
export type PageQuery = z.output<typeof pageQuery>;

export interface Page<T> extends Omit<PageQuery, "offset"> {
  data: T[];
  total: number;
}

/** How many items come before the page. */
export function skippedBy({ page, limit, offset = 0 }: PageQuery): number {
  return offset + (page - 1) * limit;
}

const pageFields = {
  total: described(z.int(), "How many items match, on all pages together", 42),
  page: described(z.int(), "Which page this is, counted from 1", 1),
  limit: described(z.int(), "The most items on a page, as it was asked for", 20),
};

export function pageOf<T>(item: z.ZodType<unknown, T>): z.ZodType<unknown, Page<T>> {
  return z.object({
    data: z.array(item).describe("The items on this page. It is empty past the last page"),
    ...pageFields,
  });
}

/** For a list that is short, and all in memory. */
export function pageFrom<T>(items: T[], query: PageQuery): Page<T> {
  const { page, limit } = query;
  return { data: items.slice(skippedBy(query)).slice(0, limit), total: items.length, page, limit };
}

/** Reads one page of `rows`, which selects from `table` in order, and the total, in one round trip. */
export async function readPage<Rows extends PgSelect, T>(
  db: Database,
  query: PageQuery,
  source: { table: PgTable; rows: Rows; where: SQL | undefined },
  present: (row: Awaited<Rows>[number]) => T,
): Promise<Page<T>> {
  const { page, limit } = query;
  const { table, rows, where } = source;
  const [found, [counted]] = await db.batch([
    rows.where(where).limit(limit).offset(skippedBy(query)),
    db.select({ total: count() }).from(table).where(where),
  ]);
  return { data: (found as Awaited<Rows>).map(present), total: counted?.total ?? 0, page, limit };
}

/** A pattern for LIKE that finds the text anywhere, with `%` and `_` as themselves. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, "\\$&")}%`;
}
