import { CsvError, parse } from "csv-parse/sync";
import { CliError } from "../failure.ts";
import { unguard } from "../files/export.ts";
import { parseJson } from "../files/text.ts";
import { fieldFor, LONGEST_HEADING } from "./columns.ts";

interface Cell {
  heading: string;
  /** As the user would look for it: `column C (version)`. */
  place: string;
  value: unknown;
}

export interface Row {
  /** `row 4`, counted as a spreadsheet does, or `item 2`. */
  place: string;
  cells: Cell[];
}

const DELIMITERS = [",", ";", "\t", "|"];
const MOST_TITLE_ROWS = 20;

function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

const countHeadings = (cells: string[]): number => cells.filter((cell) => fieldFor(cell) !== undefined).length;
const isHeader = (cells: string[]): boolean =>
  countHeadings(cells) > 1 && cells.some((cell) => fieldFor(cell) === "email");
const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === "");

function readCsv(text: string, name: string): Row[] {
  // The header is the one line whose words are known, so it shows the delimiter whatever stands above it.
  const start = text.split(/\r\n|\r|\n/, MOST_TITLE_ROWS + 1);
  const delimiter = DELIMITERS.find((candidate) => start.some((line) => isHeader(line.split(candidate))));
  let records: string[][];
  try {
    const options = {
      delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
    };
    records = delimiter ? parse(text, options) : [];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quote is never closed" : error.message;
    throw new CliError(`${name}, row ${Number(error.records) + 1}: ${problem}`);
  }
  const headerAt = records.findIndex(isHeader);
  const headings = records[headerAt]?.map((heading) => heading.trim());
  if (!headings)
    throw new CliError(
      `${name} is not JSON, and has no header row. CSV needs the columns email, agentType, version, owner and deploymentEnv`,
    );

  const isHeaderAgain = (cells: string[]): boolean =>
    cells.every((cell, column) => cell.trim() === (headings[column] ?? ""));
  const cellAt = (cells: string[], column: number): Cell & { value: string } => {
    const heading = headings[column] ?? "";
    const place = `column ${columnLetters(column)}${heading && ` (${heading.slice(0, LONGEST_HEADING)})`}`;
    return { heading, place, value: unguard(cells[column] ?? "") };
  };
  // The first row has every column, so that each heading is checked. A later one that is short gets only one for each
  // field, or a wide header over many short rows would take quadratic time.
  const fieldColumns = [...new Map(headings.map((heading, column) => [fieldFor(heading), column])).values()];
  let padding = [...headings.keys()];
  return records.flatMap((cells, index) => {
    if (index <= headerAt || isBlank(cells) || isHeaderAgain(cells)) return [];
    const columns = [...cells.keys(), ...padding.filter((column) => column >= cells.length)];
    padding = fieldColumns;
    const all = columns.map((column) => cellAt(cells, column));
    return {
      place: `row ${index + 1}`,
      cells: all.filter(({ heading, value }) => heading !== "" || value.trim() !== ""),
    };
  });
}

/** A list, an object around one (as the API gives), one agent, or an agent on each line. */
function jsonItems(text: string, name: string): unknown[] {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  if (lines.length > 1 && lines.every((line) => /^\s*\{.*\}\s*$/s.test(line)))
    return lines.map((line, index) => parseJson(line, `${name}, item ${index + 1},`));
  const value = parseJson(text, name) as { agents?: unknown; data?: unknown };
  return [value.agents ?? value.data ?? value].flat();
}

function readJson(text: string, name: string): Row[] {
  return jsonItems(text, name).map((item, index) => {
    const place = `item ${index + 1}`;
    if (typeof item !== "object" || item === null || Array.isArray(item))
      throw new CliError(`${name}, ${place}: must be an object`);
    const cells = Object.entries(item).map(([heading, value]: [string, unknown]) => ({
      heading,
      place: `field ${heading}`,
      value,
    }));
    return { place, cells };
  });
}

/** The content says which format it is, whatever the file is called. */
export function readRows(text: string, name: string): Row[] {
  return /^\s*(\{|\[\s*[{\]"[\d])/.test(text) ? readJson(text, name) : readCsv(text, name);
}
