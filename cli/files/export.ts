import { createWriteStream, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { stringify } from "csv-stringify/sync";
import { CliError } from "../failure.ts";
import { isPlainWord } from "../import/lists.ts";
import { choice } from "../options.ts";
import { jsonLine, note, plain, Progress } from "../output.ts";
import { guard, guardText } from "./cells.ts";
import { MOST_ROWS, writeWorkbook } from "./workbook.ts";

const FORMATS = ["csv", "tsv", "json", "ndjson", "xlsx"] as const;
type Format = (typeof FORMATS)[number];

const BY_EXTENSION = new Map<string, Format>([
  ...FORMATS.map((format) => [format, format] as const),
  ["jsonl", "ndjson"],
  ["tab", "tsv"],
]);
/** A name that promises one of these would be a lie. */
const NOT_WRITTEN = [
  "xls",
  "xlsm",
  "xlsb",
  "ods",
  "numbers",
  "yaml",
  "yml",
  "xml",
  "html",
  "pdf",
  "parquet",
  "zip",
  "gz",
];

export interface ExportOptions {
  format: Format;
  output?: string;
}

export function withExportOptions(command: Command, usual: Format): Command {
  return command
    .addOption(choice("--format <format>", "the format, where the file's name does not say it", FORMATS).default(usual))
    .option("--output <file>", "where to write (default: stdout)");
}

/** `--format` comes first, and then the file's name. `forced` replaces both `--format` and its default. */
export function chooseFormat(command: Command, forced?: Format): ExportOptions {
  const { format: option, output = "-" } = command.opts<ExportOptions>();
  const format = forced ?? option;
  const extension = path.extname(output).slice(1).toLowerCase();
  const named = BY_EXTENSION.get(extension);
  if (command.getOptionValueSource("format") !== "default") {
    if (named && named !== format) note(`${output} gets ${format}, as was asked, and not what its name says.`);
    return { format, output };
  }
  if (NOT_WRITTEN.includes(extension))
    throw new CliError(`.${extension} cannot be written. End the name in one of: ${FORMATS.join(", ")}`);
  return { format: named ?? format, output };
}

function cellOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "string") return value;
  // An empty cell would be imported as the default, which for scopes is not none.
  return Array.isArray(value) && value.length > 0 && value.every(isPlainWord) ? value.join(" ") : JSON.stringify(value);
}

/** Every cell is quoted, so that a spreadsheet which splits at semicolons starts no formula inside one. */
const csvLine = (cells: string[], delimiter: string): string =>
  stringify([cells], { delimiter, quoted: true, record_delimiter: "windows", quoted_match: /\n/ });

type Content = AsyncIterable<string | Uint8Array>;
type Item = Record<string, unknown>;

/** A file appears only once it is whole, and is no more open to others than the one that it replaces. */
async function save(lines: Content, output: string): Promise<void> {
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

async function* asJson(rows: AsyncIterable<Item>, format: "json" | "ndjson"): Content {
  let separator = "";
  if (format === "json") yield "[";
  for await (const row of rows) {
    yield format === "json" ? `${separator}\n${jsonLine(row)}` : `${jsonLine(row)}\n`;
    separator = ",";
  }
  if (format === "json") yield "\n]\n";
}

async function* asCsv(rows: AsyncIterable<Item>, columns: string[], delimiter: string, isShown: boolean): Content {
  // Without the byte-order mark, Excel reads a code page.
  yield `\uFEFF${csvLine(columns, delimiter)}`;
  for await (const row of rows) {
    const cells = columns
      .map((column) => row[column])
      .map((value) => (typeof value === "boolean" ? String(value) : guard(cellOf(value))));
    // CSV has no escapes, so a file gets the text as it is. A terminal would obey it.
    yield csvLine(isShown ? cells.map(plain) : cells, delimiter);
  }
}

async function* asWorkbook(rows: AsyncIterable<Item>, columns: string[]): Content {
  const cells: string[][] = [];
  for await (const row of rows)
    if (cells.push(columns.map((column) => guardText(cellOf(row[column])))) > MOST_ROWS)
      throw new CliError(`A workbook is written with at most ${MOST_ROWS} rows. Use CSV or JSON`);
  yield await writeWorkbook(columns, cells);
}

export async function exportRows(
  rows: AsyncIterable<object>,
  columns: string[],
  { format, output = "-" }: ExportOptions,
): Promise<void> {
  const isShown = output === "-" && process.stdout.isTTY;
  if (isShown && format === "xlsx") throw new CliError("A workbook cannot be shown. Name its file with --output");
  const isTable = format !== "json" && format !== "ndjson";
  const leftOut = new Set<string>();
  let count = 0;
  async function* counted(): AsyncGenerator<Item> {
    using progress = new Progress("Exporting");
    for await (const row of rows) {
      for (const name of Object.keys(row)) if (isTable && !columns.includes(name)) leftOut.add(name);
      progress.text = `Exported ${++count}`;
      yield row as Item;
    }
  }
  function content(): Content {
    if (!isTable) return asJson(counted(), format);
    if (format === "xlsx") return asWorkbook(counted(), columns);
    return asCsv(counted(), columns, format === "tsv" ? "\t" : ",", isShown);
  }
  await (output === "-" ? pipeline(content(), process.stdout, { end: false }) : save(content(), output));
  if (leftOut.size > 0) note(`A table has no column for ${[...leftOut].join(", ")}. JSON has every field.`);
  if (output !== "-") note(`Wrote ${count} rows to ${output}`);
}
