import type { PasskeyRecord, PersonRecord, SsoRecord } from "../../../core/database/people-records.ts";
import { accessOf } from "../../../core/people/roles.ts";
import type { PeopleQuery, Person, SsoIdentity } from "../protocol/index.ts";

const identityKey = ({ issuer, subject }: SsoIdentity): string => JSON.stringify([issuer, subject]);

/** The organization's people, their passkeys, and its company sign-in. */
export class People {
  readonly #storage: DurableObjectStorage;
  #sso: SsoRecord | undefined;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
    this.#sso = storage.kv.get("sso");
  }

  get sso(): SsoRecord | undefined {
    return this.#sso;
  }

  /** Whether an admin has signed in with the setting as it is now. */
  get isSsoProven(): boolean {
    return this.#sso !== undefined && this.#storage.kv.get("sso-proven") === this.#sso.revision;
  }

  setSso(record: SsoRecord | undefined): void {
    if (record) this.#storage.kv.put("sso", record);
    else this.#storage.kv.delete("sso");
    this.#sso = record;
  }

  noteSsoProven(): void {
    if (!this.isSsoProven) this.#storage.kv.put("sso-proven", this.#sso?.revision);
  }

  find(personId: string): Person | undefined {
    return this.#people("where person_id = ?", personId)[0];
  }

  /** Someone who was removed is found only if no one else has the identity since. */
  findByIdentity(identity: SsoIdentity): Person | undefined {
    return this.#people("where identity = ? order by status = 'removed' limit 1", identityKey(identity))[0];
  }

  /** `email` is in lower case. If two active people have it, it names neither. */
  findByEmail(email: string): Person | undefined {
    const statement = "select person_id as id, record ->> '$.email' as email from people where status = 'active'";
    const rows = this.#storage.sql.exec<{ id: string; email: string }>(statement).toArray();
    const [match, rival] = rows.filter((row) => row.email.toLowerCase() === email);
    return match && !rival ? this.find(match.id) : undefined;
  }

  inGroups(): Person[] {
    return this.#people("where status = 'active' and json_array_length(record, '$.groups') > 0");
  }

  /** Newest first. */
  list({ status, role, email, offset, limit }: PeopleQuery): { people: Person[]; total: number } {
    const condition = "where ?1 in ('any', status) or (?1 is null and status != 'removed')";
    const matches = this.#people(`${condition} order by created_at desc, person_id`, status ?? null).filter(
      (person) =>
        (!role || person.access.role === role) && (!email || person.email.toLowerCase() === email.toLowerCase()),
    );
    return { people: matches.slice(offset, offset + limit), total: matches.length };
  }

  put({ access, ...record }: PersonRecord & Partial<Person>): void {
    const { personId, ssoIssuer: issuer, ssoSubject: subject, status, createdAt } = record;
    // Postgres hears of a sign-in only when its event is shipped, so a change can carry an older time.
    record.lastSignedInAt = Math.max(record.lastSignedInAt ?? 0, this.find(personId)?.lastSignedInAt ?? 0) || null;
    const identity = issuer !== null && subject !== null ? identityKey({ issuer, subject }) : null;
    const statement = "insert or replace into people values (?, ?, ?, ?, ?)";
    this.#storage.sql.exec(statement, personId, identity, status, createdAt, JSON.stringify(record));
  }

  findPasskey(credentialId: string): PasskeyRecord | undefined {
    return this.#records<PasskeyRecord>("passkeys where credential_id = ?", credentialId)[0];
  }

  passkeysOf(personId: string): PasskeyRecord[] {
    return this.#records("passkeys where person_id = ? order by record ->> '$.createdAt' desc", personId);
  }

  putPasskey(record: PasskeyRecord): void {
    const statement = "insert or replace into passkeys values (?, ?, ?)";
    this.#storage.sql.exec(statement, record.credentialId, record.personId, JSON.stringify(record));
  }

  removePasskey({ credentialId }: PasskeyRecord): void {
    this.#storage.sql.exec("delete from passkeys where credential_id = ?", credentialId);
  }

  #people(condition: string, ...values: SqlStorageValue[]): Person[] {
    return this.#records<PersonRecord>(`people ${condition}`, ...values).map((record) => ({
      ...record,
      access: accessOf(record, this.#sso),
    }));
  }

  #records<T>(from: string, ...values: SqlStorageValue[]): T[] {
    const rows = this.#storage.sql.exec<{ record: string }>(`select record from ${from}`, ...values).toArray();
    return rows.map(({ record }) => JSON.parse(record) as T);
  }
}
