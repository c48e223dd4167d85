import { LONGEST_TOKEN_SECONDS } from "../../../core/crypto/signing-keys.ts";
import { personIdOf } from "../../../core/people/parties.ts";
import { SECOND } from "../../../core/time.ts";
import { partnerIdOf } from "../../../core/tokens/foreign-tokens.ts";
import { ORGANIZATION_SUBJECT, type Revocation, type TokenFacts } from "../protocol/index.ts";
import type { Directory } from "./directory.ts";
import type { People } from "./people.ts";

/** All that a token names. Revoking any of them ends it, so a cascade is one row however far it reaches. */
export function subjectsOf(token: TokenFacts): string[] {
  const { jti, agentId, ancestors = [], chain = [], resources = [], ancestorResources = [] } = token;
  const parties = chain.map((party) => partnerIdOf(party) ?? party);
  return [ORGANIZATION_SUBJECT, jti, agentId, ...ancestors, ...parties, ...resources, ...ancestorResources];
}

/**
 * Every way in which a token ends early, and the one check for all of them. Each revocation raises the
 * organization's epoch, and a token carries the epoch of its issue: it is ended by those that came later.
 */
export class Revocations {
  readonly #storage: DurableObjectStorage;
  readonly #directory: Directory;
  readonly #people: People;
  readonly #listeners = new Set<() => void>();
  #epoch: number;

  constructor(storage: DurableObjectStorage, directory: Directory, people: People) {
    this.#people = people;
    this.#storage = storage;
    this.#directory = directory;
    this.#epoch = storage.kv.get("epoch") ?? 0;
  }

  get epoch(): number {
    return this.#epoch;
  }

  isLive(token: TokenFacts): boolean {
    return (
      this.#directory.organization?.status === "active" &&
      this.#statusOf(token.agentId) === "active" &&
      token.expiresAt > Date.now() &&
      (token.epoch === this.#epoch || (token.epoch < this.#epoch && !this.#isEnded(token)))
    );
  }

  has(subject: string): boolean {
    return this.#storage.sql.exec("select 1 from revocations where subject = ?", subject).toArray().length > 0;
  }

  add(type: Revocation["type"], subject: string, expiresAt = Date.now() + LONGEST_TOKEN_SECONDS * SECOND): void {
    // Epochs follow the clock, so that an object that has lost its storage carries on above all of its old ones.
    this.#epoch = Math.max(Date.now(), this.#epoch + 1);
    this.#storage.kv.put("epoch", this.#epoch);
    this.#storage.sql.exec(
      "insert or replace into revocations values (?, ?, ?, ?)",
      this.#epoch,
      subject,
      type,
      expiresAt,
    );
    for (const listener of this.#listeners) listener();
  }

  /** Oldest first, starting at `epoch`. */
  from(epoch: number, limit: number): Revocation[] {
    const statement = `select type, subject, epoch, expires_at as expiresAt from revocations
                       where epoch >= ? and expires_at > ? order by epoch limit ?`;
    return this.#storage.sql.exec<Pick<Revocation, keyof Revocation>>(statement, epoch, Date.now(), limit).toArray();
  }

  /** Gives the function that stops the calls. */
  onAdd(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #statusOf(party: string): string | undefined {
    const personId = personIdOf(party);
    return (personId === undefined ? this.#directory.agent(party)?.record : this.#people.find(personId))?.status;
  }

  #isEnded(token: TokenFacts): boolean {
    const statement = "select 1 from json_each(?) cross join revocations on subject = value where epoch > ? limit 1";
    return this.#storage.sql.exec(statement, JSON.stringify(subjectsOf(token)), token.epoch).toArray().length > 0;
  }
}
