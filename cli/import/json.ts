import { CliError } from "../failure.ts";
import { ObjectSplitter } from "../files/json-objects.ts";
import { parseJson } from "../files/text.ts";
import { fieldFor } from "./columns.ts";
import type { Notes } from "./notes.ts";
import type { Cell, Row } from "./rows.ts";

type Item = Record<string, unknown>;

const TOKEN = /"([^"\\]*(?:\\.[^"\\]*)*)(?:"(\s*:)?)?|[{}]|-?\d[\d.e+-]*/gi;

const isObject = (value: unknown): value is Item =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The same JSON with each number as text, since the version 1.10 is not 1.1. It also refuses a key that is there twice. */
function withNumbersAsWritten(json: string, name: string): unknown {
  const keys: Set<string>[] = [];
  const quoted = json.replace(TOKEN, (token, text?: string, colon?: string) => {
    if (token === "{") keys.push(new Set());
    else if (token === "}") keys.pop();
    else if (text === undefined) return `"${token}"`;
    else if (colon && keys.at(-1)?.has(text))
      throw new CliError(`${name} has "${text.slice(0, 60)}" twice in one object`);
    else if (colon) keys.at(-1)?.add(text);
    return token;
  });
  return JSON.parse(quoted);
}

/** A list, an object around one (as the API gives), or one agent. */
function itemsIn(value: unknown): unknown[] {
  if (!isObject(value) || Object.keys(value).some((key) => fieldFor(key) === "email")) return [value].flat();
  const lists = Object.values(value).filter((each) => Array.isArray(each) && each.some(isObject));
  return [value.agents ?? value.data ?? (lists.length === 1 ? lists[0] : value)].flat();
}

/** The whole text or, where objects follow each other, each of those. */
function documentsIn(text: string, name: string): [json: string, name: string][] {
  if (!text.trimStart().startsWith("{")) return [[text, name]];
  const splitter = new ObjectSplitter(name);
  const pieces = [...splitter.take(text), ...splitter.end()];
  const isSeries = pieces.length > 1 && pieces[0]?.text.endsWith("}");
  return isSeries ? pieces.map((piece) => [piece.text, `${name}, from line ${piece.line},`]) : [[text, name]];
}

function cellsOf(item: Item, written: Item): Cell[] {
  return Object.entries(item).map(([heading, value]) => ({
    heading,
    place: `field ${heading}`,
    value: typeof value === "number" ? written[heading] : value,
    kind: "exact",
  }));
}

export function readJsonRows(text: string, name: string, notes: Notes): Row[] {
  const rows: Row[] = [];
  let total = 0;
  for (const [json, where] of documentsIn(text, name)) {
    const value = parseJson(json, where);
    const written = itemsIn(withNumbersAsWritten(json, where));
    for (const [index, item] of itemsIn(value).entries()) {
      const place = `item ${rows.length + 1}`;
      if (!isObject(item)) throw new CliError(`${name}, ${place}: must be an object`);
      rows.push({ place, cells: cellsOf(item, written[index] as Item) });
    }
    if (isObject(value) && typeof value.total === "number") total = value.total;
  }
  if (total > rows.length)
    notes.add(`${name} is a page with ${rows.length} of ${total} agents. \`agents export\` writes all`);
  return rows;
}
