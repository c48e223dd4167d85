import type { Command } from "commander";
import { personIdOf, personParty } from "../core/people/parties.ts";
import { readIfPossible } from "./optional-reads.ts";
import { wantsJson } from "./output.ts";

const PAGE_SIZE = 100;

/** Who each `person:<id>` is. Where the names cannot be read, the ids have to do. */
export class PersonNames {
  readonly #command: Command;
  readonly #names = new Map<string, string>();

  constructor(command: Command) {
    this.#command = command;
  }

  /** It makes no call for JSON, or if none of the parties is a person that it does not know yet. */
  async learn(parties: (string | null)[]): Promise<this> {
    if (wantsJson(this.#command)) return this;
    const people = parties.filter((party): party is string => party !== null && personIdOf(party) !== undefined);
    for (let page = 1; people.some((party) => !this.#names.has(party)); page++) {
      const found = await readIfPossible(this.#command, (client, patience) =>
        client.call("listPersonNames", { ...patience, query: { page, limit: PAGE_SIZE } }),
      );
      for (const { personId, name } of found?.data ?? []) this.#names.set(personParty(personId), name);
      if (!found || page * PAGE_SIZE >= found.total) break;
    }
    return this;
  }

  /** A name is not unique, and a provider's user may choose it. So it is quoted, and comes after the id. */
  label(party: string, shownId = party): string {
    const name = this.#names.get(party);
    return name === undefined ? shownId : `${shownId} ${JSON.stringify(name)}`;
  }
}
