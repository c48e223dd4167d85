import { randomBytes } from "node:crypto";
import type { Config } from "../../../core/config.ts";
import { unseal } from "../../../core/crypto/sealing.ts";
import { verifierOf } from "../../../core/crypto/secrets.ts";
import type { Database } from "../../../core/database/client.ts";
import { shareOwner } from "../../../core/database/sealed-columns.ts";
import { ApiError } from "../../../core/errors.ts";
import { SHARES } from "../../../core/stored-secrets/backends.ts";
import { VaultError } from "../../../core/vaults/client.ts";
import type { RequestProgress } from "../../../durable-objects/secret-jobs/index.ts";
import { loadRecord } from "../records/index.ts";

const CLAIM_ATTEMPTS = 5;

export function newClaimToken(): string {
  return `claim_${randomBytes(32).toString("hex")}`;
}

function refuseClaim(progress: RequestProgress): ApiError {
  const failedClaims = progress.row.failedClaims + 1;
  const attemptsLeft = CLAIM_ATTEMPTS - failedClaims;
  progress.move("claim_refused", { failedClaims }, { outcome: "failure", metadata: { attemptsLeft } });
  if (attemptsLeft <= 0) progress.move("expired", { statusReason: "Too many wrong claim tokens" });
  return new ApiError(403, "INVALID_CLAIM_TOKEN", "The claim token is wrong", { details: { attemptsLeft } });
}

/** Gives the value, or a refusal that must be recorded before it is thrown. */
export async function redeem(
  config: Config,
  db: Database,
  progress: RequestProgress,
  claimToken: string,
): Promise<string | ApiError> {
  progress.check("redeemed");
  const { organizationId, requestId, recordId, sealedShare, claimVerifier } = progress.row;
  if (sealedShare === null)
    throw new ApiError(409, "ALREADY_REDEEMED", "The value has been delivered, and is not again");
  if (verifierOf(claimToken) !== claimVerifier) return refuseClaim(progress);

  const { store } = await loadRecord(db, organizationId, recordId);
  try {
    const value = await SHARES[store].open(config, await unseal(config, shareOwner(requestId), sealedShare));
    progress.move("redeemed", { sealedShare: null, redeemedAt: new Date() });
    return value;
  } catch (error) {
    if (!(error instanceof VaultError) || error.kind !== "terminal") throw error;
    // The share is used up, by an earlier redeem that broke off or by someone else.
    progress.move("unfulfillable", { statusReason: error.message }, { outcome: "failure" });
    return new ApiError(409, "SHARE_LOST", `${error.message}: make a new request`);
  }
}
