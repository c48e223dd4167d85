import { createLocalJWKSet, type JSONWebKeySet, jwtVerify } from "jose";
import type { ChainLink } from "../../core/audit/events.ts";
import { SIGNING_ALGORITHMS } from "../../core/crypto/signing-keys.ts";
import { CliError, EXIT } from "../failure.ts";
import { parseJson, readText } from "../files/text.ts";

export interface Checkpoint extends ChainLink {
  file: string;
  organizationId: string;
}

/** Only what is signed counts: the copies of the claims beside the signature are for people. */
export async function readCheckpoint(file: string, keysFile: string | undefined): Promise<Checkpoint> {
  const saved = parseJson(readText(file), file) as { checkpoint?: unknown; jwks?: unknown } | null;
  if (typeof saved?.checkpoint !== "string")
    throw new CliError(`${file} is not a checkpoint. Save one with: agentidp audit checkpoint`);
  const jwks = keysFile === undefined ? saved.jwks : parseJson(readText(keysFile), keysFile);
  if (!jwks) throw new CliError(`${file} has no keys. Give --keys a copy of /.well-known/audit-jwks.json`);
  try {
    const checks = { typ: "audit-checkpoint+jwt", algorithms: [...SIGNING_ALGORITHMS] };
    const { payload } = await jwtVerify<ChainLink & { organization_id: string }>(
      saved.checkpoint,
      createLocalJWKSet(jwks as JSONWebKeySet),
      checks,
    );
    return { file, organizationId: payload.organization_id, sequence: payload.sequence, hash: payload.hash };
  } catch (error) {
    throw new CliError(`The signature of ${file} does not verify: ${(error as Error).message}`, EXIT.checkFailed);
  }
}
