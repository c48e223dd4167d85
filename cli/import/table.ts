import { CsvError, parse } from "csv-parse/sync";
import { CliError } from "../failure.ts";
import { unguard } from "../files/cells.ts";
import { decodeText, readBytes } from "../files/text.ts";
import { isWorkbook, readWorkbook, type SheetCell, type Table, textOf } from "../files/workbook.ts";
import { fieldFor, likelyColumn, LONGEST_HEADING } from "./columns.ts";
import { readJsonRows } from "./json.ts";
import { Notes } from "./notes.ts";
import type { Cell, Row } from "./rows.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const MOST_TITLE_ROWS = 20;

function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

/** One known word beside "email" tells it from a title, and that word may be misspelt. */
function isHeader(cells: SheetCell[]): boolean {
  const texts = cells.map(textOf);
  if (!texts.some((text) => fieldFor(text) === "email")) return false;
  return texts.filter((text) => fieldFor(text) ?? likelyColumn(text)).length > 1;
}

/** Also the line under a Markdown table's header, and the mark with which DOS ended a file. */
const isBlank = (cells: SheetCell[]): boolean =>
  cells.every((cell) => ["", "\x1a"].includes(textOf(cell).trim()) || /^\s*:?-{3,}:?\s*$/.test(textOf(cell)));

function isComment(cells: SheetCell[]): boolean {
  const first = textOf(cells[0]);
  return /^\s*#(?:\s|$)/.test(first) || (/^#[^@]*@/.test(first) && !/^#\w*@/.test(first));
}

/** The header is the one line whose words are known, so it shows the delimiter whatever stands above it. */
function dialectOf(lines: string[]): { delimiter: string; quote: string } | undefined {
  for (const delimiter of DELIMITERS) {
    const header = lines.slice(0, MOST_TITLE_ROWS + 1).find((line) => isHeader(line.split(delimiter)));
    if (header !== undefined) return { delimiter, quote: /^'[^']+'/.test(header) ? "'" : '"' };
  }
  return undefined;
}

function parseCsv(text: string, name: string, dialect: object): string[][] {
  try {
    const options = {
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
    };
    return parse(text, { ...options, ...dialect });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quote is never closed" : error.message;
    throw new CliError(`${name}, row ${Number(error.records) + 1}: ${problem}`);
  }
}

/** A spreadsheet that expects semicolons puts each line of other CSV in its first column, and saves it so. */
function fromFirstColumn(records: SheetCell[][], name: string): SheetCell[][] {
  const lines = records.map((cells) =>
    cells
      .slice(0, cells.findLastIndex((cell) => cell !== "") + 1)
      .map(textOf)
      .join(";"),
  );
  const dialect = dialectOf(lines);
  return dialect ? parseCsv(lines.join("\n"), name, dialect) : [];
}

function csvRecords(text: string, name: string): SheetCell[][] {
  const start = text.split(/\r\n|\r|\n/, MOST_TITLE_ROWS + 1);
  const dialect = dialectOf(start);
  if (!dialect) return [];
  const records = parseCsv(text, name, dialect);
  if (
    records.some(isHeader) &&
    !start.some((line) => /^"[^"]*,""|^[^",]*,"[^;]*;+$/.test(line) && isHeader(line.split(",")))
  )
    return records;
  return fromFirstColumn(parseCsv(text, name, { delimiter: ";", ltrim: false }), name);
}

function rowsOf(records: SheetCell[][], name: string, notes: Notes): Row[] {
  const headerAt = records.findIndex(isHeader);
  const headings = records[headerAt]?.map((heading) => textOf(heading).trim());
  if (!headings)
    throw new CliError(
      `${name} is not JSON, and has no header row. A table needs the columns email and owner, between commas, semicolons or tabs`,
    );

  const isHeaderAgain = (cells: SheetCell[]): boolean =>
    cells.every((cell, column) => textOf(cell).trim() === (headings[column] ?? ""));
  const cellAt = (cells: SheetCell[], column: number): Cell & { value: string } => {
    const [heading, cell] = [headings[column] ?? "", cells[column] ?? ""];
    const place = `column ${columnLetters(column)}${heading && ` (${heading.slice(0, LONGEST_HEADING)})`}`;
    if (typeof cell === "object") return { heading, place, value: cell.text, kind: cell.kind };
    const value = unguard(cell);
    return { heading, place, value, kind: value === cell ? undefined : "exact" };
  };
  // The first row has every column, so that each heading is checked. A later one that is short gets only one for each
  // field, or a wide header over many short rows would take quadratic time.
  const fieldColumns = [...new Map(headings.map((heading, column) => [fieldFor(heading), column])).values()];
  const width = headings.findLastIndex((heading) => heading !== "") + 1;
  const isAnyRowAsWide = records.some((cells, index) => index > headerAt && cells.length === headings.length);
  const [statusAt, isExport] = [headings.indexOf("status"), headings.includes("organizationId")];
  let padding = [...headings.keys()];
  return records.flatMap((cells, index) => {
    const place = `row ${index + 1}`;
    if (index === headerAt || isBlank(cells) || isHeaderAgain(cells)) return [];
    if (index < headerAt || isComment(cells)) {
      if (cells.some((cell) => textOf(cell).includes("@")))
        notes.add(`Passed over ${index < headerAt ? "what stands above the header" : "a comment"}`, place);
      return [];
    }
    // An export that was cut off here would make a stopped agent an active one.
    if (isExport && cells.length <= statusAt)
      throw new CliError(`${name}, ${place}: ends before its status. Is the file cut off?`);
    if (cells.length < width) notes.add("Took the cells that a short row lacks as empty", place);
    if (cells.length > headings.length && isAnyRowAsWide)
      notes.add("A row has more cells than the others. If a value has the delimiter in it, put it in quotes", place);
    const columns = [...cells.keys(), ...padding.filter((column) => column >= cells.length)];
    padding = fieldColumns;
    const all = columns.map((column) => cellAt(cells, column));
    return { place, cells: all.filter(({ heading, value }) => heading !== "" || value.trim() !== "") };
  });
}

/** Without the fence that a chat or a page puts around a file. Its first line stays, so that rows keep their numbers. */
function unfenced(text: string): string {
  const trimmed = text.trimEnd();
  return /^\s*```/.test(text) && trimmed.endsWith("```") ? trimmed.slice(0, -3).replace(/```\w*/, "") : text;
}

export function readRows(content: string, name: string, notes = new Notes()): Row[] {
  const text = unfenced(content);
  if (text.trim() === "") throw new CliError(`${name} is empty`);
  const firstLine = text.split(/[\r\n]/, MOST_TITLE_ROWS).findIndex((line) => !/^\s*(?:#|\/\/|\/\*|$)/.test(line));
  if (/^\s*(\{|\[\s*[{\]"[\d])/.test(text)) return readJsonRows(text, name, notes);
  if (firstLine > 0 && /^\s*(?:\{|\[\s*(?:\{|$))/.test(text.split(/[\r\n]/, firstLine + 1).at(-1) ?? ""))
    throw new CliError(`${name} starts with a comment, which JSON does not allow`);
  return rowsOf(csvRecords(text, name), name, notes);
}

function chooseSheet(tables: Table[], file: string, wanted: string | undefined, notes: Notes): Table | undefined {
  const namesOf = (some: Table[]): string => some.map(({ name }) => `"${name}"`).join(", ");
  if (wanted !== undefined) {
    const named = tables.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (!named) throw new CliError(`${file} has no sheet "${wanted}". It has ${namesOf(tables)}`);
    return named;
  }
  const lists = tables.filter(({ isHidden, rows }) => !isHidden && rows.some(isHeader));
  if (lists.length > 1) throw new CliError(`${file} has agents on the sheets ${namesOf(lists)}. Name one with --sheet`);
  const chosen = lists[0] ?? tables.find(({ isHidden }) => !isHidden);
  const others = tables.filter((table) => table !== chosen && !table.rows.every(isBlank));
  if (chosen && others.length > 0) notes.add(`Read the sheet "${chosen.name}", and passed over ${namesOf(others)}`);
  return chosen;
}

export interface FileOptions {
  encoding?: string | undefined;
  sheet?: string | undefined;
}

/** The content says which format it is, whatever the file is called. */
export async function readFileRows(file: string, { encoding, sheet }: FileOptions, notes: Notes): Promise<Row[]> {
  const bytes = readBytes(file);
  if (!isWorkbook(bytes)) return readRows(decodeText(bytes, file, encoding), file, notes);
  const { rows = [], hiddenRows = [] } = chooseSheet(await readWorkbook(bytes, file), file, sheet, notes) ?? {};
  for (const row of hiddenRows) if (!isBlank(rows[row] ?? [])) notes.add("Read hidden rows too", `row ${row + 1}`);
  return rowsOf(rows.some(isHeader) ? rows : fromFirstColumn(rows, file), file, notes);
}
