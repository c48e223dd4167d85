import type { Delegation, DelegationPage, DelegationQuery, DelegationStatus } from "../protocol/index.ts";
import { subjectsOf } from "./revocations.ts";

const STATUS = `case
  when delegations.expires_at <= ?1 then 'expired'
  when exists (
    select 1 from json_each(subjects) cross join revocations on subject = value where revocations.epoch > delegations.epoch
  ) then 'revoked'
  else 'active' end`;

const MATCHES = `(?2 is null or delegator_id = ?2) and (?3 is null or delegatee_id = ?3) and (?4 is null or ${STATUS} = ?4)`;

/** The ids from the first token down to this one. Those below a token are then one range of an index. */
function pathOf({ ancestors, jti }: Delegation): string {
  return [...ancestors, jti].join("/");
}

/** The links of delegation chains, for listing them. A link is a token, and its id is the token's `jti`. */
export class Delegations {
  readonly #sql: SqlStorage;
  #unwritten: Delegation[] = [];

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  /** In memory only, until `flush`. */
  add(delegation: Delegation): void {
    this.#unwritten.push(delegation);
  }

  flush(): void {
    for (const link of this.#unwritten) {
      this.#sql.exec(
        "insert into delegations values (null, ?, ?, ?, ?, ?, ?, ?, ?)",
        link.jti,
        pathOf(link),
        link.chain.at(-2),
        link.agentId,
        link.epoch,
        JSON.stringify(subjectsOf(link)),
        link.expiresAt,
        JSON.stringify(link),
      );
    }
    this.#unwritten = [];
  }

  find(chainId: string): Delegation | undefined {
    const [row] = this.#sql
      .exec<{ record: string }>("select record from delegations where chain_id = ?", chainId)
      .toArray();
    return row && (JSON.parse(row.record) as Delegation);
  }

  list({ delegatorId, delegateeId, status, limit, offset }: DelegationQuery, now: number): DelegationPage {
    const filters = [now, delegatorId ?? null, delegateeId ?? null, status ?? null];
    const page = `select record, ${STATUS} as status from delegations where ${MATCHES} order by position desc limit ?5 offset ?6`;
    const rows = this.#sql
      .exec<{ record: string; status: DelegationStatus }>(page, ...filters, limit, offset)
      .toArray();
    const { total } = this.#sql
      .exec<{ total: number }>(`select count(*) as total from delegations where ${MATCHES}`, ...filters)
      .one();
    return {
      delegations: rows.map((row) => ({ ...(JSON.parse(row.record) as Delegation), status: row.status })),
      total,
    };
  }

  /** The unexpired links below a token, in a fixed order, going on after the link `afterId`. */
  below(jti: string, afterId: string | undefined, limit: number): { jti: string; expiresAt: number }[] {
    const [top, after] = [this.find(jti), afterId === undefined ? undefined : this.find(afterId)];
    const path = top ? pathOf(top) : jti;
    const start = after?.ancestors.includes(jti) ? pathOf(after) : `${path}/`;
    const statement = `select chain_id as jti, expires_at as expiresAt from delegations
                       where path > ? and path < ? and expires_at > ? order by path limit ?`;
    // "0" is the character after "/".
    return this.#sql
      .exec<{ jti: string; expiresAt: number }>(statement, start, `${path}0`, Date.now(), limit)
      .toArray();
  }
}
