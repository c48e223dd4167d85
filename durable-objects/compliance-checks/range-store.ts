import type { VerifiedRange } from "../../core/database/audit-digests.ts";
import type { VerifiedRanges } from "../organization-client/index.ts";

const RANGES_AT_ONCE = 200;

type Row = { after: number; after_hash: string; through: number; through_hash: string; digest: string; size: number };

/** The parts of each organization's chain that have been downloaded and verified. They never overlap. */
export class RangeStore {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    sql.exec(`create table if not exists verified_ranges (
      organization_id text, through integer, through_hash text, after integer, after_hash text, digest text, size integer,
      primary key (organization_id, through)
    ) without rowid`);
  }

  of(organizationId: string): VerifiedRanges {
    return {
      after: (sequence) => this.after(organizationId, sequence),
      keep: (range) => this.#keep(organizationId, range),
      forgetThrough: (sequence) =>
        this.#sql.exec(
          "delete from verified_ranges where organization_id = ? and through <= ?",
          organizationId,
          sequence,
        ),
    };
  }

  after(organizationId: string, sequence: number, limit = RANGES_AT_ONCE): VerifiedRange[] {
    const statement =
      "select * from verified_ranges where organization_id = ? and through > ? order by through limit ?";
    return this.#sql
      .exec<Row>(statement, organizationId, sequence, limit)
      .toArray()
      .map(({ after, after_hash, through, through_hash, digest, size }) => ({
        from: { sequence: after, hash: after_hash },
        to: { sequence: through, hash: through_hash },
        digest,
        size,
      }));
  }

  /** A page is never longer than the first range that it overlaps, so it replaces at most that one. */
  #keep(organizationId: string, { from, to, digest, size }: VerifiedRange): void {
    const [next] = this.after(organizationId, from.sequence, 1);
    if (next && next.from.sequence < to.sequence)
      this.#sql.exec(
        "delete from verified_ranges where organization_id = ? and through = ?",
        organizationId,
        next.to.sequence,
      );
    const values = [organizationId, to.sequence, to.hash, from.sequence, from.hash, digest, size];
    this.#sql.exec("insert into verified_ranges values (?, ?, ?, ?, ?, ?, ?)", ...values);
  }
}
