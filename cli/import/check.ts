import { newAgent } from "../../core/agents/fields.ts";
import { ApiError } from "../../core/errors.ts";
import { checkJson, explain, LARGEST_BODY } from "../../core/input/validation.ts";
import type { NewAgent } from "../../sdk/typescript/src/index.ts";
import { type Field, fieldFor, FIELDS, valueFor } from "./columns.ts";
import type { Row } from "./table.ts";

export interface Candidate {
  agent: NewAgent;
  /** The fields that the row has a value for. Only these may change an agent that exists. */
  given: Field[];
  /** Where the row is, or one of its cells. */
  placeOf(field?: Field): string;
}

/** Collects every problem, so that one run shows all that is to be fixed. */
export class FileCheck {
  /** A set, because a wrong column is wrong in each row. */
  readonly problems = new Set<string>();
  readonly candidates: Candidate[] = [];
  readonly #ignoresUnknown: boolean;
  readonly #emails = new Map<string, string>();

  constructor(rows: Row[], ignoresUnknown: boolean) {
    this.#ignoresUnknown = ignoresUnknown;
    for (const row of rows) this.#check(row);
  }

  #readFields(row: Row): { values: Record<string, unknown>; places: Map<string, string> } {
    const values: Record<string, unknown> = {};
    const places = new Map<string, string>();
    for (const { heading, place, value } of row.cells) {
      const field = fieldFor(heading);
      if (heading === "") this.problems.add(`${row.place}, ${place}: has a value but no heading. Is a quote missing?`);
      else if (field === undefined && !this.#ignoresUnknown)
        this.problems.add(`${place}: is not a field of an agent. Rename it, or add --ignore-unknown`);
      if (field === undefined || field === "ignored") continue;
      if (places.has(field)) this.problems.add(`${place}: is the same field as ${places.get(field)}`);
      places.set(field, place);
      const meant = valueFor(field, value);
      if (meant !== undefined) values[field] = meant;
    }
    return { values, places };
  }

  #check(row: Row): void {
    const { values, places } = this.#readFields(row);
    const placeOf = (field?: string): string => (field ? `${row.place}, ${places.get(field) ?? field}` : row.place);
    const result = newAgent.safeParse({ capabilities: [], ...values }, { error: explain });
    for (const {
      path: [name, item],
      message,
    } of result.error?.issues ?? []) {
      const field = String(name);
      const given = typeof item === "number" ? (values[field] as unknown[])[item] : values[field];
      const quoted = typeof given === "string" && given.length <= 60 ? `"${given}" ` : "";
      this.problems.add(`${placeOf(field)}: ${quoted}${message}`);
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
    if (result.success)
      this.candidates.push({ agent: result.data, given: FIELDS.filter((field) => field in values), placeOf });
  }
}
