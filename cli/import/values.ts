// What a cell means for its column. A value that makes no sense is passed on, for the API's schemas to refuse.
import { isDeepStrictEqual } from "node:util";
import { distance } from "fastest-levenshtein";
import { AGENT_TYPES } from "../../core/agents/kinds.ts";
import { LOST_VALUE } from "../files/cells.ts";
import type { Column } from "./columns.ts";
import { capabilitiesIn, PLACEHOLDER, readCapabilities, readUrls, readWords } from "./lists.ts";
import type { Cell } from "./rows.ts";

export interface Meaning {
  /** Undefined for a cell that says nothing, and null for one that says there is no value. */
  value?: unknown;
  /** Set where the value is not plainly what was written. */
  note?: string | undefined;
  problem?: string;
}

/** What the rest of the file says about spaces in a list of capabilities. */
export type Spaces = "separate" | "join" | "unknown";

const byWord = <T>(groups: [T, string][]): Map<string, T> =>
  new Map(groups.flatMap(([meant, words]) => words.split(" ").map((word) => [word, meant] as const)));

const ENVIRONMENTS = byWord([
  ["development", "dev devel develop local"],
  ["staging", "stage stg preprod pre-prod preproduction pre-production"],
  ["production", "prod prd live"],
]);

/** Decommissioning cannot be undone, so no other word stands for it. */
const STATUSES = byWord([
  ["active", "enabled"],
  ["suspended", "suspend disabled inactive paused"],
  ["decommissioned", "decommission"],
]);

/** With the words that a spreadsheet in another language saves in their place. */
const BOOLEANS = byWord([
  [true, "true t yes y on 1 1.0 wahr vrai verdadero verdadeiro vero waar sant prawda истина ja oui sí"],
  [false, "false f no n off 0 0.0 falsch faux falso onwaar falskt fałsz ложь nein non"],
]);

const FREE_TEXT: Column[] = ["name", "description", "owner"];
const LISTS: Column[] = ["capabilities", "scopes", "mayDelegateTo", "acceptsDelegationFrom", "redirectUris"];
const NULLABLE: Column[] = [
  "name",
  "description",
  "endpoint",
  "metadata",
  "limits",
  "sponsorId",
  "acceptsDelegationFrom",
];
const AS_TEXT = "Format the column as text, and type it again";

const shown = (value: unknown): string => JSON.stringify(value).slice(0, 120);
const took = (column: Column, written: unknown, value: unknown, why = ""): Meaning => ({
  value,
  note: `Took ${column} ${shown(written)} as ${shown(value)}${why}`,
});

function readChoice(column: Column, text: string, aliases: Map<string, string>): Meaning {
  const meant = aliases.get(text.toLowerCase());
  return meant ? took(column, text, meant) : { value: text.toLowerCase() };
}

function readType(text: string): Meaning {
  const word = text.toLowerCase();
  const isWords = /^\p{L}[\p{L}\p{N} _/&-]{0,63}$/u.test(word);
  if (!isWords || AGENT_TYPES.some((type) => type === word)) return { value: word };
  const stem = word.replace(/[ _-]agent$/, "").replace(/(?:ing|ion|ation)$/, "er");
  const near = AGENT_TYPES.find((type) => distance(type, stem) <= (type.length > 7 ? 2 : 1));
  return near ? took("agentType", text, near) : took("agentType", text, "custom", ", since there is no such type");
}

function readVersion(text: string, { kind }: Cell): Meaning {
  if (/^(?:0\d\.\d\d\.\d\d|\d\d\.0\d\.\d\d|\d{1,4}[/-]\d\d?[/-]\d|\d\d?[ -][a-z]{3}(?:$|[ -]\d))/i.test(text))
    return {
      problem: `"${text.slice(0, 60)}" looks like a date, which a spreadsheet makes of some versions. ${AS_TEXT}`,
    };
  const [, major, minor = "0", patch = "0", rest = ""] =
    /^(?:(?:version|ver|v)\.? ?)?(\d+)(?:[.,](\d+)(?:\.(\d+))?)?([-+].*)?$/i.exec(text) ?? [];
  const version = `${major}.${minor}.${patch}${rest}`;
  if (major === undefined || version === text) return { value: text };
  const mayHaveLostZero = kind === "number" && /\.\d*[1-9]$/.test(text);
  return took(
    "version",
    text,
    version,
    mayHaveLostZero ? `. The cell is a number, so ${text}0 would look the same` : "",
  );
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Some programs write every number as text. */
function withNumbers(limits: unknown): unknown {
  if (typeof limits !== "object" || limits === null || Array.isArray(limits)) return limits;
  const numberIn = (value: unknown): unknown =>
    typeof value === "string" && /^\d+$/.test(value) ? Number(value) : value;
  return Object.fromEntries(Object.entries(limits).map(([name, value]) => [name, numberIn(value)]));
}

function readItems(column: Column, items: unknown[]): Meaning {
  const itemsIn = (item: string): string[] => (column === "capabilities" ? capabilitiesIn(item) : [item.trim()]);
  const value = items.flatMap((item) => (typeof item === "string" ? itemsIn(item) : [item]));
  return isDeepStrictEqual(value, items) ? { value } : took(column, items, value);
}

function readList(column: Column, text: string, spaces: Spaces): Meaning {
  const items = jsonIn(text);
  if (Array.isArray(items)) return readItems(column, items);
  if (column !== "capabilities") return { value: column === "redirectUris" ? readUrls(text) : readWords(text) };
  const value = readCapabilities(text, spaces === "join");
  if (value.some((word) => !text.includes(word))) return took(column, text, value);
  const mayBePhrase = spaces === "unknown" && /^[a-z\d]+(?: +[a-z\d]+)+$/i.test(text);
  return mayBePhrase ? took(column, text, value, ". Join the words of one capability with a hyphen") : { value };
}

function readPlaceholder(column: Column, text: string): Meaning {
  if (FREE_TEXT.includes(column))
    return { value: text, note: `Kept ${column} ${shown(text)} as text. Empty the cell if it means no value` };
  // For these two, a list that is left out allows more than an empty one.
  const isNarrower = column === "scopes" || (column === "acceptsDelegationFrom" && !/^null$/i.test(text));
  if (isNarrower || (LISTS.includes(column) && /^none$/i.test(text))) return took(column, text, []);
  if (NULLABLE.includes(column) && /^(?:null|none)$/i.test(text)) return took(column, text, null);
  return { note: `Took ${column} ${shown(text)} as an empty cell` };
}

function readText(column: Column, text: string, cell: Cell, spaces: Spaces): Meaning {
  if (LISTS.includes(column)) return readList(column, text, spaces);
  switch (column) {
    case "email":
    case "sponsorEmail": {
      const address = /^mailto:(.+)$|^[^<>]*<([^<>]+)>$/i.exec(text);
      return address ? took(column, text, address[1] ?? address[2]) : { value: text };
    }
    case "agentType":
      return readType(text);
    case "version":
      return readVersion(text, cell);
    case "deploymentEnv":
      return readChoice(column, text, ENVIRONMENTS);
    case "status":
      return readChoice(column, text, STATUSES);
    case "isPublic":
      return { value: BOOLEANS.get(text.toLowerCase()) ?? text };
    case "metadata":
    case "limits": {
      const value = jsonIn(text);
      if (value === undefined) return { problem: 'is not JSON. Write an object, like {"name": 1}' };
      return { value: column === "limits" ? withNumbers(value) : value };
    }
    default:
      return { value: text.replaceAll("\r\n", "\n") };
  }
}

export function meaningOf(column: Column, cell: Cell, spaces: Spaces): Meaning {
  const { value, kind } = cell;
  if (kind === "date") return { problem: `is a date, which a spreadsheet makes of text such as 1.2.3. ${AS_TEXT}` };
  if (kind === "uncalculated") return { problem: "is a formula without a result. Open and save the workbook" };
  if (value === null) return NULLABLE.includes(column) ? { value } : {};
  if (Array.isArray(value) && LISTS.includes(column)) return readItems(column, value);
  if (typeof value !== "string") return { value: column === "limits" ? withNumbers(value) : value };

  const isFree = FREE_TEXT.includes(column);
  const isExact = kind === "exact";
  // Text that was copied from a page can bring characters of no width.
  const text = value.replace(/^[\u200b-\u200f\u2060]|[\u200b\u200e\u2060]$/g, "").trim();
  if (text === "") return {};
  if (isExact && isFree) return { value: column === "description" ? value : text };
  if (!isExact && LOST_VALUE.test(text))
    return { problem: `"${text}" is what a spreadsheet leaves of a value that it has lost. ${AS_TEXT}` };
  if (
    !isExact &&
    column !== "description" &&
    !LISTS.includes(column) &&
    /\n[^\n@]{1,999}@\w+\.\w[^\n]*[,;\t|]/.test(text)
  )
    return { problem: "seems to hold the next row too. Is a quote missing?" };
  return PLACEHOLDER.test(text) ? readPlaceholder(column, text) : readText(column, text, cell, spaces);
}
