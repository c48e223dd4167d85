import type { Authorization, GrantQuery, PersonGrant } from "../protocol/index.ts";

/** These two are stored: add optional fields only. */
export interface Code extends Pick<Authorization, "redirectUri" | "scopes" | "codeChallenge" | "nonce" | "jkt"> {
  grantId: string;
  signedInAt: number;
  usableUntil: number;
  /** Once it is spent: the family that it began. */
  familyDigest?: string;
}

/** The refresh tokens that descend from one code. */
export interface Family extends Pick<Code, "grantId" | "scopes" | "signedInAt" | "jkt"> {
  /** Its access tokens name this among their ancestors. */
  familyId: string;
  digest: string;
  endsAt: number;
}

type Table = "grants" | "codes" | "refresh_families";

/** Grants, with their codes and refresh tokens. They are in the object alone, so they work while Postgres is down. */
export class Grants {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  find(grantId: string): PersonGrant | undefined {
    return this.#live<PersonGrant>("grants", "grant_id = ?", grantId)[0];
  }

  /** The most recently used first. */
  of(personId: string): PersonGrant[] {
    return this.#live("grants", "person_id = ? order by expires_at desc", personId);
  }

  to(clientId: string): PersonGrant[] {
    return this.#live("grants", "client_id = ?", clientId);
  }

  all(): PersonGrant[] {
    return this.#live("grants", "true");
  }

  withOnwardCalls(): PersonGrant[] {
    return this.#live("grants", "json_array_length(record, '$.onward') > 0");
  }

  /** Newest first. */
  list({ personId, clientId, resource, offset, limit }: GrantQuery): { grants: PersonGrant[]; total: number } {
    const matches =
      "(?2 is null or person_id = ?2) and (?3 is null or client_id = ?3) and (?4 is null or record ->> '$.resource' = ?4)";
    const filters = [personId ?? null, clientId ?? null, resource ?? null];
    const page = `${matches} order by position desc limit ?5 offset ?6`;
    const count = `select count(*) as total from grants where expires_at > ?1 and ${matches}`;
    const { total } = this.#sql.exec<{ total: number }>(count, Date.now(), ...filters).one();
    return { grants: this.#live("grants", page, ...filters, limit, offset), total };
  }

  put(grant: PersonGrant, expiresAt: number): void {
    const statement = `insert into grants values (null, ?, ?, ?, ?, ?)
      on conflict (grant_id) do update set expires_at = max(expires_at, excluded.expires_at), record = excluded.record`;
    this.#sql.exec(statement, grant.grantId, grant.personId, grant.client.clientId, expiresAt, JSON.stringify(grant));
  }

  /** Its codes and refresh tokens lead nowhere from then on, and are swept in their time. */
  remove({ grantId }: PersonGrant): void {
    this.#sql.exec("delete from grants where grant_id = ?", grantId);
    this.#sql.exec("delete from refresh_families where grant_id = ?", grantId);
  }

  /** Their tokens are the caller's to revoke. */
  removeAll(): void {
    for (const table of ["grants", "codes", "refresh_families", "refresh_tokens"])
      this.#sql.exec(`delete from ${table}`);
  }

  findCode(digest: string): Code | undefined {
    return this.#live<Code>("codes", "digest = ?", digest)[0];
  }

  hasUnspentCode({ grantId }: PersonGrant): boolean {
    const condition = "record ->> '$.grantId' = ? and record ->> '$.familyDigest' is null";
    return this.#live("codes", condition, grantId).length > 0;
  }

  putCode(digest: string, code: Code, expiresAt: number): void {
    this.#sql.exec("insert or replace into codes values (?, ?, ?)", digest, expiresAt, JSON.stringify(code));
  }

  findFamily(digest: string): Family | undefined {
    return this.#live<Family>("refresh_families", "digest = ?", digest)[0];
  }

  /** The most recently used first. */
  familiesOf({ grantId }: PersonGrant): Family[] {
    return this.#live("refresh_families", "grant_id = ? order by expires_at desc", grantId);
  }

  putFamily(family: Family, expiresAt: number): void {
    const statement =
      "insert into refresh_families values (?, ?, ?, ?) on conflict do update set expires_at = excluded.expires_at";
    this.#sql.exec(statement, family.digest, family.grantId, expiresAt, JSON.stringify(family));
  }

  removeFamily({ digest }: Family): void {
    this.#sql.exec("delete from refresh_families where digest = ?", digest);
  }

  /** Undefined for a token whose grace is over. */
  findRefreshToken(digest: string): { isRotated: boolean } | undefined {
    const statement = "select is_rotated from refresh_tokens where digest = ? and expires_at > ?";
    const [row] = this.#sql.exec<{ is_rotated: number }>(statement, digest, Date.now()).toArray();
    return row && { isRotated: row.is_rotated === 1 };
  }

  /** It joins the family's newest generation. */
  addRefreshToken(digest: string, { familyId, endsAt }: Family): void {
    this.#sql.exec("insert into refresh_tokens values (?, ?, 0, ?)", digest, familyId, endsAt);
  }

  /** Rotates the whole of the newest generation. */
  rotate({ familyId }: Family, graceEndsAt: number): void {
    const statement = "update refresh_tokens set is_rotated = 1, expires_at = ? where family_id = ? and is_rotated = 0";
    this.#sql.exec(statement, graceEndsAt, familyId);
  }

  #live<T>(table: Table, condition: string, ...values: SqlStorageValue[]): T[] {
    const statement = `select record from ${table} where expires_at > ? and ${condition}`;
    return this.#sql
      .exec<{ record: string }>(statement, Date.now(), ...values)
      .toArray()
      .map(({ record }) => JSON.parse(record) as T);
  }
}
