import * as z from "zod";
import { newAgent } from "../../core/agents/fields.ts";
import { AGENT_STATUSES } from "../../core/agents/kinds.ts";
import { ApiError } from "../../core/errors.ts";
import { email, uniqueList, uuid } from "../../core/input/fields.ts";
import { checkJson, explain, LARGEST_BODY } from "../../core/input/validation.ts";
import type { Agent, NewAgent } from "../../sdk/typescript/src/index.ts";
import { type Column, type Field, fieldFor, FIELDS, likelyColumn, NEW_AGENT_DEFAULTS } from "./columns.ts";
import { hasPhrases } from "./lists.ts";
import { Notes } from "./notes.ts";
import type { Cell, Row } from "./rows.ts";
import { meaningOf, type Spaces } from "./values.ts";

export interface Candidate {
  /** With the defaults. Other agents and the sponsor are still named as in the file, by an id or an email. */
  agent: Omit<NewAgent, "owner"> & { owner?: string | undefined };
  status: Agent["status"] | undefined;
  /** The id that it had where the file was written. */
  formerId: string | undefined;
  sponsorEmail: string | undefined;
  /** The fields that the row has a value for. Only these may change an agent that exists. */
  given: Field[];
  /** The fields for which it has an empty cell. */
  empty: Field[];
  /** Where the row is, or one of its cells. */
  placeOf(column?: Column): string;
}

const reference = z.union([uuid, email.toLowerCase()], "must be an id or an email address");

/** The API's schema, less what only the organization can settle. */
const rowSchema = newAgent.extend({
  owner: newAgent.shape.owner.optional(),
  mayDelegateTo: uniqueList(reference, 100).optional(),
  acceptsDelegationFrom: uniqueList(reference, 100).nullish(),
  sponsorId: reference.nullish(),
  sponsorEmail: email.toLowerCase().optional(),
  status: z.enum(AGENT_STATUSES).optional(),
  agentId: z.coerce.string().toLowerCase().optional(),
});

function isExport({ cells }: Row): boolean {
  const fields = cells.map(({ heading }) => fieldFor(heading));
  return fields.includes("agentId") && fields.includes("read-only");
}

function spacesIn(rows: Row[]): Spaces {
  const isPhrased = ({ heading, value }: Cell): boolean =>
    typeof value === "string" && fieldFor(heading) === "capabilities" && hasPhrases(value);
  return rows.some(({ cells }) => cells.some(isPhrased)) ? "join" : "unknown";
}

/** Collects every problem, so that one run shows all that is to be fixed. */
export class FileCheck {
  /** A set, because a wrong column is wrong in each row. */
  readonly problems = new Set<string>();
  readonly candidates: Candidate[] = [];
  readonly #ignoresUnknown: boolean;
  readonly #notes: Notes;
  readonly #isExport: boolean;
  readonly #spaces: Spaces;
  readonly #emails = new Map<string, string>();
  readonly #unknown = new Set<string>();
  readonly #readOnly = new Set<string>();

  constructor(rows: Row[], ignoresUnknown: boolean, notes = new Notes()) {
    this.#ignoresUnknown = ignoresUnknown;
    this.#notes = notes;
    this.#isExport = rows[0] !== undefined && isExport(rows[0]);
    this.#spaces = spacesIn(rows);
    for (const row of rows) this.#check(row);
    if (this.#readOnly.size > 0) notes.add(`Passed over what the server sets: ${[...this.#readOnly].join(", ")}`);
  }

  /** A later server's export can have more columns. A misspelt one is still an error. */
  #meetUnknown({ heading, place }: Cell): void {
    if (this.#unknown.has(place)) return;
    this.#unknown.add(place);
    const likely = likelyColumn(heading);
    if (this.#ignoresUnknown || (this.#isExport && !likely))
      this.#notes.add(`Passed over ${place}, which is not a field that can be imported`);
    else
      this.problems.add(
        `${place}: is not a field of an agent. Rename it${likely ? ` to ${likely}` : ""}, or add --ignore-unknown`,
      );
  }

  #readFields(row: Row): { values: Record<string, unknown>; places: Map<string, string>; refused: Set<string> } {
    const values: Record<string, unknown> = {};
    const places = new Map<string, string>();
    const refused = new Set<string>();
    const isExported =
      this.#isExport && row.cells.some(({ heading, value }) => value && fieldFor(heading) === "agentId");
    for (const cell of row.cells) {
      const { heading, place } = cell;
      const field = fieldFor(heading);
      // The first column of a data frame's CSV has no heading, and counts the rows.
      if (heading === "" && place === "column A" && /^\d+$/.test(String(cell.value)))
        this.#notes.add("Passed over the row numbers in column A");
      else if (heading === "")
        this.problems.add(`${row.place}, ${place}: has a value but no heading. Is a quote missing?`);
      else if (field === undefined) this.#meetUnknown(cell);
      else if (field === "read-only") this.#readOnly.add(heading);
      if (field === undefined || field === "read-only") continue;
      if (places.has(field)) this.problems.add(`${place}: is the same field as ${places.get(field)}`);
      places.set(field, place);
      const { value, note, problem } = meaningOf(field, cell, isExported ? "separate" : this.#spaces);
      if (note) this.#notes.add(note, row.place);
      if (problem) this.problems.add(`${row.place}, ${place}: ${problem}`);
      if (problem) refused.add(field);
      if (value !== undefined) values[field] = value;
    }
    return { values, places, refused };
  }

  #check(row: Row): void {
    const { values, places, refused } = this.#readFields(row);
    const placeOf = (field?: string): string => (field ? `${row.place}, ${places.get(field) ?? field}` : row.place);
    const result = rowSchema.safeParse({ ...NEW_AGENT_DEFAULTS, ...values }, { error: explain });
    for (const { path, message } of result.error?.issues ?? []) {
      const [field, item] = [String(path[0]), path[1]];
      if (refused.has(field)) continue;
      const given = typeof item === "number" ? (values[field] as unknown[])[item] : values[field];
      const quoted = typeof given === "string" && given.length <= 60 ? `"${given}" ` : "";
      this.problems.add(`${placeOf(field)}: ${typeof item === "string" ? `${item} ` : quoted}${message}`);
    }
    try {
      checkJson(values);
      if (Buffer.byteLength(JSON.stringify(values)) > LARGEST_BODY)
        this.problems.add(`${row.place}: is larger than 64 KiB`);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const { field, reason } = error.options.details as { field: string; reason: string };
      this.problems.add(`${placeOf(field.split(".")[0])}: ${reason}`);
    }

    if (typeof values.email === "string") {
      const first = this.#emails.get(values.email.toLowerCase());
      if (first) this.problems.add(`${placeOf("email")}: "${values.email}" is also in ${first}`);
      else this.#emails.set(values.email.toLowerCase(), row.place);
    }
    if (!result.success) return;
    const { status, agentId: formerId, sponsorEmail, ...agent } = result.data;
    const given = FIELDS.filter((field) => field in values || (field === "sponsorId" && sponsorEmail));
    const empty = FIELDS.filter((field) => places.has(field) && !given.includes(field));
    this.candidates.push({ agent, status, formerId, sponsorEmail, given, empty, placeOf });
  }
}
