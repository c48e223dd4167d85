import { isDeepStrictEqual } from "node:util";
import type { PartnerRecord } from "../../../core/database/object-records.ts";
import { isUuid } from "../../../core/ids.ts";
import {
  hasExpired,
  signedBy,
  type ForeignToken,
  type ForeignTokenProblem,
} from "../../../core/tokens/foreign-tokens.ts";
import { keysOf } from "../../../core/tokens/key-sources.ts";
import type { ForeignRefusal } from "../protocol/index.ts";
import type { ForeignKeys } from "./foreign-keys.ts";

export type PartnerVerdict = { partner: PartnerRecord } | ForeignRefusal;

function trustProblem(partner: PartnerRecord): ForeignTokenProblem | undefined {
  if (partner.status === "suspended") return "partner_suspended";
  return (partner.expiresAt ?? Infinity) <= Date.now() ? "partner_expired" : undefined;
}

function claimsProblem(
  { audience, audienceClaim = "aud", allowedOrganizations }: PartnerRecord,
  { claims, hasCheckedAudience }: ForeignToken,
): ForeignTokenProblem | undefined {
  if (!hasCheckedAudience && audience !== null && ![claims[audienceClaim]].flat().includes(audience))
    return "wrong_audience";
  const claimed = claims["organization_id"];
  const spelling = (id: string): string => (isUuid(id.toLowerCase()) ? id.toLowerCase() : id);
  const isAllowed =
    allowedOrganizations.length === 0 ||
    (typeof claimed === "string" && allowedOrganizations.map(spelling).includes(spelling(claimed)));
  return isAllowed ? undefined : "organization_not_allowed";
}

/** The other identity providers whose tokens the organization accepts. */
export class Partners {
  readonly #sql: SqlStorage;
  readonly #keys: ForeignKeys;

  constructor(sql: SqlStorage, keys: ForeignKeys) {
    this.#sql = sql;
    this.#keys = keys;
  }

  /** The result gives the verdict as of when it is called: a partner can change while its keys are being fetched. */
  async check(token: ForeignToken): Promise<() => PartnerVerdict> {
    const trusted = this.#trusted(token.claims.iss);
    const keys = trusted && keysOf(trusted);
    const signatureRefusal = keys && (await this.#keys.checkSignature(keys, signedBy(token)));
    return () => {
      const partner = this.#find(token.claims.iss);
      if (hasExpired(token)) return { problem: "token_expired" };
      if (!partner) return { problem: "unknown_issuer" };
      const distrust = trustProblem(partner) ?? (isDeepStrictEqual(keysOf(partner), keys) ? undefined : "unknown_key");
      if (distrust) return { problem: distrust };
      const problem = claimsProblem(partner, token);
      return signatureRefusal ?? (problem ? { problem } : { partner });
    };
  }

  put(record: PartnerRecord): void {
    this.#sql.exec("insert or replace into partners values (?, ?)", record.issuer, JSON.stringify(record));
  }

  remove(issuer: string): void {
    this.#sql.exec("delete from partners where issuer = ?", issuer);
  }

  #trusted(issuer: string): PartnerRecord | undefined {
    const partner = this.#find(issuer);
    return partner && !trustProblem(partner) ? partner : undefined;
  }

  #find(issuer: string): PartnerRecord | undefined {
    const [row] = this.#sql.exec<{ record: string }>("select record from partners where issuer = ?", issuer).toArray();
    return row && (JSON.parse(row.record) as PartnerRecord);
  }
}
