import type { Command } from "commander";
import stringWidth from "string-width";
import { plain } from "../local/system/terminal.ts";

export { plain };

const WIDEST_CELL = 60;
/** `EXIT.badInput`, whose file imports this one. */
const BAD_INPUT = 2;

/** The same JSON value, with the control characters that JSON allows escaped too. */
export function jsonLine(value: unknown): string {
  return plain(JSON.stringify(value));
}

const wantedFields = (command: Command): string[] | undefined => command.optsWithGlobals<{ field?: string[] }>().field;

/** `--field` chooses from what `--json` would print. */
export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals<{ json?: boolean }>().json === true || wantedFields(command) !== undefined;
}

function cellText(value: unknown): string {
  if (value === null || value === undefined || value === "") return "-";
  if (typeof value === "string") return plain(value);
  const isWords = Array.isArray(value) && value.every((item) => typeof item === "string");
  return isWords ? cellText(value.join(" ")) : jsonLine(value);
}

function printColumns(lines: string[][]): void {
  const widths: number[] = [];
  // The last cell needs no padding. It can be long, and every line would be padded to its width.
  for (const cells of lines)
    cells.slice(0, -1).forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, stringWidth(cell))));
  for (const cells of lines) {
    const padded = cells
      .slice(0, -1)
      .map((cell, column) => cell + " ".repeat((widths[column] ?? 0) - stringWidth(cell)));
    console.log([...padded, ...cells.slice(-1)].join("  ").trimEnd());
  }
}

function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2).split("\n").map(plain).join("\n"));
}

/** For people, on stderr, so that stdout holds only results. */
export function note(text: string): void {
  console.error(plain(text));
}

/** A result as JSON or, with `--field`, a line for each record with those fields between tabs. */
function printForScript(command: Command, result: object): void {
  const names = wantedFields(command);
  if (names === undefined) return printJson(result);
  const records = [result].flat().map((record) => new Map<string, unknown>(Object.entries(record)));
  const missing = names.find((name) => records.every((record) => record.get(name) === undefined));
  if (missing !== undefined && records.length > 0) {
    // The command has run, and its result may hold a secret that is shown only once.
    printJson(result);
    note(`Error: The result has no field "${missing}", so all of it was printed. The command itself has run.`);
    process.exitCode = BAD_INPUT;
    return;
  }
  const textOf = (value: unknown): string => (typeof value === "string" ? plain(value) : jsonLine(value ?? null));
  for (const record of records) console.log(names.map((name) => textOf(record.get(name))).join("\t"));
}

export function printRecord(command: Command, record: object): void {
  if (wantsJson(command)) return printForScript(command, record);
  const fields = Object.entries(record).filter(([, value]) => value !== undefined);
  printColumns(fields.map(([name, value]) => [name, cellText(value)]));
}

/** A field, or text that is made from the row and is never shortened. */
export type Column<T> = (keyof T & string) | { name: string; textOf: (row: T) => string };

export function shortCell(value: unknown): string {
  const text = cellText(value);
  return text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 1).toWellFormed()}…` : text;
}

export function printTable<T>(command: Command, rows: T[], columns: Column<T>[]): void {
  if (wantsJson(command)) return printForScript(command, rows);
  if (rows.length === 0) return note("None.");
  const names = columns.map((column) => (typeof column === "string" ? column : column.name));
  const headings = names.map((name) => name.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toUpperCase());
  const cellsOf = (row: T): string[] =>
    columns.map((column) => (typeof column === "string" ? shortCell(row[column]) : plain(column.textOf(row))));
  printColumns([headings, ...rows.map(cellsOf)]);
}

/** A secret or a token by itself, so that `$(…)` gets just that. */
export function printValue(command: Command, value: string, record: object): void {
  if (wantsJson(command)) printForScript(command, record);
  else if (process.stdout.isTTY) console.log(value.split("\n").map(plain).join("\n"));
  else process.stdout.write(`${value}\n`);
}

export function printDone(command: Command, text: string): void {
  if (wantsJson(command)) printForScript(command, { ok: true });
  else note(text);
}

/** One line that changes on a terminal, and elsewhere a line now and then. Quick work shows nothing. */
export class Progress implements Disposable {
  readonly #timer: NodeJS.Timeout;
  text: string;

  constructor(text: string) {
    this.text = text;
    const { isTTY } = process.stderr;
    const show = (): boolean => process.stderr.write(isTTY ? `\r\x1b[K${this.text}` : `${this.text}\n`);
    this.#timer = setInterval(show, isTTY ? 250 : 2_000).unref();
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }
}
