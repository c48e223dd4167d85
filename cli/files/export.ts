import { createWriteStream, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { stringify } from "csv-stringify/sync";
import { jsonLine, note, plain, Progress } from "../output.ts";

/**
 * What a spreadsheet would run as a formula, also after white space or in full width. A leading apostrophe is guarded
 * too, so that it survives an import.
 */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r'])/;

const guard = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

/** Undoes the guard of an export. */
export function unguard(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell;
}

function cellOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "string") return guard(value);
  // An empty cell would be imported as the default, which for scopes is not none.
  return guard(Array.isArray(value) && value.length > 0 ? value.join(" ") : JSON.stringify(value));
}

/** Every cell is quoted, so that a spreadsheet which splits at semicolons starts no formula inside one. */
const csvLine = (cells: string[]): string =>
  stringify([cells], { quoted: true, record_delimiter: "windows", quoted_match: /\n/ });

export interface ExportOptions {
  format: "csv" | "json" | "ndjson";
  output?: string;
}

/** A file appears only once it is whole, and is no more open to others than the one that it replaces. */
async function save(lines: AsyncIterable<string>, output: string): Promise<void> {
  const earlier = statSync(output, { throwIfNoEntry: false });
  // A pipe or a device is written to, and never replaced.
  if (earlier && !earlier.isFile()) return pipeline(lines, createWriteStream(output));
  const file = earlier ? realpathSync(output) : output;
  const draft = `${file}.${process.pid}.partial`;
  try {
    await pipeline(lines, createWriteStream(draft, { flags: "wx", mode: earlier && earlier.mode & 0o777 }));
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

export async function exportRows<T>(
  rows: AsyncIterable<T>,
  columns: (keyof T & string)[],
  { format, output = "-" }: ExportOptions,
): Promise<void> {
  // CSV has no escapes, so a file gets the text as it is. A terminal would obey it.
  const isShown = output === "-" && process.stdout.isTTY;
  const cellsOf = (row: T): string[] =>
    columns.map((column) => cellOf(row[column])).map((cell) => (isShown ? plain(cell) : cell));
  let count = 0;
  async function* lines(): AsyncGenerator<string> {
    using progress = new Progress("Exporting");
    // Without the byte-order mark, Excel reads a code page.
    if (format !== "ndjson") yield format === "csv" ? `\uFEFF${csvLine(columns)}` : "[";
    for await (const row of rows) {
      if (format === "csv") yield csvLine(cellsOf(row));
      else yield format === "json" ? `${count === 0 ? "" : ","}\n${jsonLine(row)}` : `${jsonLine(row)}\n`;
      progress.text = `Exported ${++count}`;
    }
    if (format === "json") yield "\n]\n";
  }
  if (output === "-") return pipeline(lines, process.stdout, { end: false });
  await save(lines(), output);
  note(`Wrote ${count} rows to ${output}`);
}
