// Reads an export in any format that `audit export` writes. The content says which, whatever the file is called.
import { Readable } from "node:stream";
import { CsvError, parse } from "csv-parse";
import { type AuditEvent, hasOwnHash } from "../../core/audit/events.ts";
import { CliError } from "../failure.ts";
import { unguard } from "../files/cells.ts";
import { ObjectSplitter, type Piece } from "../files/json-objects.ts";
import { decodeChunks, gatherBytes, readChunks } from "../files/text.ts";
import { isWorkbook, readWorkbook, textOf } from "../files/workbook.ts";

/** An audit event holds at most a few requests' worth of text. */
const LONGEST_EVENT = 4 * 2 ** 20;

export const EVENT_COLUMNS = [
  ...["sequence", "timestamp", "action", "outcome", "agentId", "actorId"],
  ...["ipAddress", "userAgent", "metadata", "eventId", "previousHash", "hash"],
] as const;

export interface Entry {
  /** `Line 4` or `Row 4`. */
  place: string;
  /** Undefined if what stands there is no event. */
  event: AuditEvent | undefined;
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function asEvent(value: unknown): AuditEvent | undefined {
  const event = value as Partial<AuditEvent> | null | undefined;
  const isEvent = Number.isSafeInteger(event?.sequence) && typeof event?.previousHash === "string";
  return isEvent ? (event as AuditEvent) : undefined;
}

function entriesOf({ text, line }: Piece): Entry[] {
  const value = jsonIn(text) as { data?: unknown } | undefined;
  const isPage = !asEvent(value) && Array.isArray(value?.data);
  return (isPage ? (value.data as unknown[]) : [value]).map((each) => ({
    place: `Line ${line}`,
    event: asEvent(each),
  }));
}

async function* fromJson(pieces: AsyncIterable<string>, file: string): AsyncGenerator<Entry> {
  const splitter = new ObjectSplitter(file, LONGEST_EVENT);
  for await (const text of pieces) for (const piece of splitter.take(text)) yield* entriesOf(piece);
  yield* splitter.end().flatMap(entriesOf);
}

const simplify = (heading: string): string => heading.toLowerCase().replace(/[^a-z:]/g, "");

function eventIn(cells: string[], columns: number[]): AuditEvent | undefined {
  const texts = columns.map((column) => unguard(cells[column] ?? "") || null);
  const fields = Object.fromEntries(EVENT_COLUMNS.map((name, index) => [name, texts[index]]));
  const event = asEvent({
    ...fields,
    sequence: Number(fields.sequence ?? NaN),
    metadata: jsonIn(fields.metadata ?? ""),
  });
  // An empty cell stands for both no header and an empty one.
  const withEmptyAgent = event?.userAgent === null && !hasOwnHash(event) && { ...event, userAgent: "" };
  return withEmptyAgent || event;
}

async function* fromTable(rows: AsyncIterable<string[]> | string[][], file: string): AsyncGenerator<Entry> {
  let columns: number[] | undefined;
  let number = 0;
  for await (const cells of rows) {
    number++;
    if (cells.every((cell) => cell.trim() === "")) continue;
    if (columns) {
      yield { place: `Row ${number}`, event: eventIn(cells, columns) };
      continue;
    }
    const headings = cells.map(simplify);
    if (!headings.includes("previoushash")) continue;
    columns = EVENT_COLUMNS.map((name) => headings.indexOf(simplify(name)));
    const missing = EVENT_COLUMNS.filter((name) => !headings.includes(simplify(name)));
    if (missing.length > 0) throw new CliError(`${file} lacks columns that the hashes cover: ${missing.join(", ")}`);
  }
  if (!columns) yield { place: "Row 1", event: undefined };
}

async function* fromCsv(pieces: AsyncIterable<string>, start: string, file: string): AsyncGenerator<Entry> {
  const delimiter = /([,;\t|])["' ]{0,3}previous.?hash|previous.?hash["' ]{0,3}([,;\t|])/i.exec(start);
  const parser = parse({
    delimiter: delimiter?.[1] ?? delimiter?.[2] ?? ",",
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    max_record_size: LONGEST_EVENT,
  });
  try {
    yield* fromTable(Readable.from(pieces).compose(parser) as AsyncIterable<string[]>, file);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new CliError(`${file} is not valid CSV in row ${Number(error.records) + 1} (${error.code})`);
  }
}

/** Gives the first item, and the whole again. */
async function peek<T>(items: AsyncGenerator<T>): Promise<[T | undefined, AsyncGenerator<T>]> {
  const first = await items.next();
  async function* whole(): AsyncGenerator<T> {
    if (!first.done) yield first.value;
    yield* items;
  }
  return [first.done ? undefined : first.value, whole()];
}

/** In constant memory, except for a workbook. */
export async function* readEvents(file: string): AsyncGenerator<Entry> {
  const [firstBytes, chunks] = await peek(readChunks(file));
  if (firstBytes && isWorkbook(firstBytes)) {
    const tables = await readWorkbook(await gatherBytes(chunks, file), file);
    const rows = tables.filter(({ isHidden }) => !isHidden).map((table) => table.rows.map((row) => row.map(textOf)));
    const isLog = (sheet: string[][]): boolean => sheet.some((row) => row.map(simplify).includes("previoushash"));
    yield* fromTable(rows.filter(isLog).flat(), file);
    return;
  }
  const [start = "", pieces] = await peek(decodeChunks(chunks, file));
  yield* /^\s*(?:[[{]|$)/.test(start) ? fromJson(pieces, file) : fromCsv(pieces, start, file);
}
