import type { SignInLinkRecord } from "../../../core/database/people-records.ts";
import type { Session } from "../protocol/index.ts";

const MOST_LINKS = 10;

/** Sessions and sign-in links, by their secrets' digests. They are in the object alone, and a rebuild ends them all. */
export class Sessions {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  find(digest: string): Session | undefined {
    return this.#live<Session>("sessions", "digest = ?", digest)[0];
  }

  /** Newest first. */
  of(personId: string): Session[] {
    return this.#live("sessions", "person_id = ? order by expires_at desc", personId);
  }

  ofCompanySignIn(): Session[] {
    return this.#live("sessions", "record ->> '$.method' = ?", "sso");
  }

  withProviderSession(providerSessionId: string): Session[] {
    return this.#live("sessions", "record ->> '$.providerSessionId' = ?", providerSessionId);
  }

  add(digest: string, session: Session): void {
    const { sessionId, personId, expiresAt } = session;
    const statement = "insert into sessions values (?, ?, ?, ?, ?)";
    this.#sql.exec(statement, digest, sessionId, personId, expiresAt, JSON.stringify(session));
  }

  remove({ personId, sessionId }: Session): void {
    this.#sql.exec("delete from sessions where person_id = ? and session_id = ?", personId, sessionId);
    const madeInIt = "person_id = ? and record ->> '$.madeIn.sessionId' = ?";
    this.#sql.exec(`delete from sign_in_links where ${madeInIt}`, personId, sessionId);
  }

  findLink(digest: string): SignInLinkRecord | undefined {
    return this.#live<SignInLinkRecord>("sign_in_links", "digest = ?", digest)[0];
  }

  /** Beyond a few, it pushes out the person's oldest. */
  addLink(link: SignInLinkRecord): void {
    const { digest, personId, expiresAt } = link;
    const statement = "insert or replace into sign_in_links values (?, ?, ?, ?)";
    this.#sql.exec(statement, digest, personId, expiresAt, JSON.stringify(link));
    const links = this.#live<SignInLinkRecord>("sign_in_links", "person_id = ? order by expires_at desc", personId);
    for (const oldest of links.slice(MOST_LINKS)) this.removeLink(oldest);
  }

  removeLink({ digest }: SignInLinkRecord): void {
    this.#sql.exec("delete from sign_in_links where digest = ?", digest);
  }

  /** The sessions and links of one person, or of everyone. Their tokens are the caller's to revoke. */
  removeAll(personId?: string): void {
    for (const table of ["sessions", "sign_in_links"]) {
      if (personId === undefined) this.#sql.exec(`delete from ${table}`);
      else this.#sql.exec(`delete from ${table} where person_id = ?`, personId);
    }
  }

  #live<T>(table: "sessions" | "sign_in_links", condition: string, value: string): T[] {
    const statement = `select record from ${table} where expires_at > ? and ${condition}`;
    const rows = this.#sql.exec<{ record: string }>(statement, Date.now(), value).toArray();
    return rows.map(({ record }) => JSON.parse(record) as T);
  }
}
