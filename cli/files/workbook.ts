import { unzipSync, zipSync } from "fflate";
import type { Sheet } from "hucre/xlsx";
import { CliError } from "../failure.ts";

const MIB = 2 ** 20;
const LARGEST_PACKED = 16 * MIB;
const LARGEST_UNPACKED = 128 * MIB;
const MOST_CELLS = 5_000_000;
const LONGEST_CELL = 32_767;
export const MOST_ROWS = 100_000;

/** A cell as the spreadsheet shows it. */
export type SheetCell = string | { text: string; kind: "number" | "date" | "uncalculated" };

export interface Table {
  name: string;
  isHidden: boolean;
  rows: SheetCell[][];
  /** Counted from 0. */
  hiddenRows: number[];
}

export const textOf = (cell: SheetCell | undefined): string => (typeof cell === "object" ? cell.text : (cell ?? ""));

export const isWorkbook = (start: Uint8Array): boolean => Buffer.from(start.subarray(0, 4)).toString() === "PK\x03\x04";

/** The reader fills the whole rectangle up to the last row and column, so two far cells could use up the memory. */
function cellsSpanned(xml: Uint8Array): number {
  let [rows, columns] = [0, 0];
  const addresses = Buffer.from(xml)
    .toString("latin1")
    .matchAll(/\sr\s?=\s?["']([a-z]{1,3})(\d{1,7})["']/gi);
  for (const [, letters = "", row] of addresses) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + (letter.charCodeAt(0) & 31), 0),
    );
  }
  return rows * columns;
}

/** The workbook's XML alone, packed again without compression, so that the reader gets only what was measured here. */
function withinBounds(bytes: Uint8Array, name: string): Uint8Array {
  const tooLarge = (what: string): CliError => new CliError(`${name} is too large for a workbook: ${what}. Use CSV`);
  let [packed, unpacked] = [0, 0];
  // No part is unpacked beyond the size that it declares.
  const parts = unzipSync(bytes, {
    filter({ name: part, size, originalSize }) {
      if (!/\.(xml|rels)$/.test(part)) return false;
      if ((packed += size) > LARGEST_PACKED) throw tooLarge(`its sheets have over ${LARGEST_PACKED / MIB} MiB`);
      if ((unpacked += Math.max(size, originalSize)) > LARGEST_UNPACKED)
        throw tooLarge(`it unpacks to over ${LARGEST_UNPACKED / MIB} MiB`);
      return true;
    },
  });
  if (!Object.keys(parts).some((part) => part.startsWith("xl/workbook")))
    throw new CliError(`${name} is an archive or a workbook that is not .xlsx. Save it as .xlsx or CSV`);
  if (Object.values(parts).reduce((sum, part) => sum + cellsSpanned(part), 0) > MOST_CELLS)
    throw tooLarge(`it spans over ${MOST_CELLS} cells`);
  return zipSync(parts, { level: 0 });
}

/** A format of zeros alone, such as 00000 or 0.00, shows what was typed. Any other would add to it. */
function numberAsShown(value: number, format = ""): string {
  const [, whole, fraction = ""] = /^(0+)(?:\.(0{1,15}))?$/.exec(format) ?? [];
  const fixed = value.toFixed(fraction.length);
  if (whole === undefined || value < 0 || Number(fixed) !== value) return String(value);
  return fixed.padStart(format.length, "0");
}

function cellAt({ rows, cells }: Sheet, row: number, column: number): SheetCell {
  const value = rows[row]?.[column] ?? null;
  const details = cells?.get(`${row},${column}`);
  if (value instanceof Date) return { text: value.toJSON(), kind: "date" };
  if (typeof value === "number") return { text: numberAsShown(value, details?.style?.numFmt), kind: "number" };
  if (value === null && details?.formula !== undefined) return { text: `=${details.formula}`, kind: "uncalculated" };
  return String(value ?? "");
}

function tableOf(sheet: Sheet): Table {
  const rows = sheet.rows.map((cells, row) => cells.map((_, column) => cellAt(sheet, row, column)));
  // A cell that is merged downward speaks for each of its rows. Only overlapping ranges could use up the count.
  let left = MOST_CELLS;
  for (const { startRow, endRow, startCol } of sheet.merges ?? [])
    for (let row = startRow + 1; row <= Math.min(endRow, rows.length - 1) && left-- > 0; row++)
      rows[row]?.splice(startCol, 1, rows[startRow]?.[startCol] ?? "");
  const hiddenRows = [...(sheet.rowDefs ?? [])].filter(([, { hidden }]) => hidden).map(([row]) => row);
  return { name: sheet.name, isHidden: sheet.hidden === true || sheet.veryHidden === true, rows, hiddenRows };
}

export async function readWorkbook(bytes: Uint8Array, name: string): Promise<Table[]> {
  const { readXlsx } = await import("hucre/xlsx");
  try {
    return (await readXlsx(withinBounds(bytes, name), { readStyles: true })).sheets.map(tableOf);
  } catch (error) {
    if (error instanceof CliError) throw error;
    throw new CliError(`${name} is not a workbook that can be read: ${(error as Error).message}`);
  }
}

/** Every cell is marked as text, so that a spreadsheet converts neither it nor what is typed over it. */
export async function writeWorkbook(headings: string[], rows: string[][]): Promise<Uint8Array> {
  const { writeXlsx } = await import("hucre/xlsx");
  const stored = (text: string, column: number): string | null => {
    if (text.length > LONGEST_CELL)
      throw new CliError(`A value of ${headings[column]} is longer than a workbook's cell can be. Use CSV or JSON`);
    // ECMA-376 writes a control character as _x000D_, so text of that form needs an escape of its own.
    return text.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_") || null;
  };
  const columns = headings.map((header) => ({ header, key: header, width: 24, style: { numFmt: "@" } }));
  const data = rows.map((cells) =>
    Object.fromEntries(headings.map((heading, column) => [heading, stored(cells[column] ?? "", column)])),
  );
  const bytes = await writeXlsx({ sheets: [{ name: "Export", columns, data, freezePane: { rows: 1 } }] });
  // It must be one that can be read back.
  withinBounds(bytes, "The export");
  return bytes;
}
