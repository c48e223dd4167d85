// What several commands share.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Listing } from "../sdk/typescript/src/index.ts";
import { type Column, note, printTable, Progress } from "./output.ts";

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

/** Separated by commas or spaces, or by giving the option again. */
export function words(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/[\s,]+/).filter(Boolean)];
}

export function jsonValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidArgumentError("It must be JSON.");
  }
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

interface ListOptions {
  limit: number;
  all?: boolean;
}

export function listCommand(parent: Command, description: string, name = "list"): Command {
  return parent
    .command(name)
    .description(description)
    .option("--limit <count>", "how many to show", wholeNumber, 50)
    .option("--all", "show all of them");
}

/** `read` gets the command's other options, as the query. `columns` can be made once the rows are known. */
export async function printListing<T, Q>(
  command: Command,
  read: (query: Q & { limit: number }) => Listing<T>,
  columns: Column<T>[] | ((rows: T[]) => Promise<Column<T>[]>),
  warningsOf: (row: T) => string[] = () => [],
): Promise<void> {
  const { limit, all, ...query } = command.opts<ListOptions>();
  const most = all ? Infinity : Math.max(1, limit);
  const listing = read({ ...(query as Q), limit: Math.min(100, most) });
  const { total } = await listing;
  const rows: T[] = [];
  {
    using progress = new Progress("Reading");
    for await (const row of listing) {
      if (rows.push(row) >= most) break;
      progress.text = `Read ${rows.length} of ${total}`;
    }
  }
  printTable(command, rows, Array.isArray(columns) ? columns : await columns(rows));
  for (const warning of rows.flatMap(warningsOf)) note(warning);
  if (rows.length < total && !all) note(`These are ${rows.length} of ${total}. Add --all for the rest.`);
}
