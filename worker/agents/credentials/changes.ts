import { eq } from "drizzle-orm";
import { describeChanges } from "../../../core/audit/changes.ts";
import type { Config } from "../../../core/config.ts";
import { newClientSecret } from "../../../core/crypto/secrets.ts";
import type { Database } from "../../../core/database/client.ts";
import { credentialEffect } from "../../../core/database/object-records.ts";
import { credentials, type AgentRow, type CredentialRow } from "../../../core/database/schema.ts";
import { invalidField } from "../../../core/errors.ts";
import { SECOND } from "../../../core/time.ts";
import { storeSecret } from "../../../core/vaults/client-secrets.ts";
import { planVaultMove } from "../../../core/vaults/references.ts";
import { changedFields, combine, type Writes } from "../../objects/write-path.ts";
import { presentCredential, type CredentialWithSecret, type Rotation, type UsedCredential } from "./schemas.ts";

export async function planCredential(
  config: Config,
  db: Database,
  { organizationId, agentId }: AgentRow,
  expiresAt: Date | null,
  label: string | null = null,
): Promise<Writes & { result: CredentialWithSecret }> {
  const clientSecret = newClientSecret();
  const credentialId = crypto.randomUUID();
  const { stored, undo } = await storeSecret(config, clientSecret, { agentId, credentialId, inUse: [] });
  const credential: CredentialRow = {
    credentialId,
    organizationId,
    agentId,
    status: "active",
    verifier: stored,
    previousVerifier: null,
    previousExpiresAt: null,
    createdAt: new Date(),
    expiresAt,
    revokedAt: null,
    rotatedAt: null,
    label,
  };
  const metadata = { credentialId, expiresAt: expiresAt?.toISOString() ?? null };
  return {
    statements: [db.insert(credentials).values(credential)],
    effects: [credentialEffect(credential)],
    events: [{ action: "credential.generated", agentId, metadata }],
    undo,
    result: { ...presentCredential({ credential, lastUsedAt: null }), clientSecret },
  };
}

export async function planRotation(
  config: Config,
  db: Database,
  used: UsedCredential,
  rotation: Rotation,
  revokeTokens: boolean,
): Promise<Writes & { result: CredentialWithSecret }> {
  const before = used.credential;
  const now = Date.now();
  const { expiresAt = before.expiresAt, gracePeriodSeconds = 0 } = rotation;
  if (expiresAt && expiresAt.getTime() <= now) {
    throw invalidField(
      "expiresAt",
      "is needed to rotate a credential that has expired: a later time, or null for never",
    );
  }
  const clientSecret = newClientSecret();
  const inUse = [before.verifier, (before.previousExpiresAt?.getTime() ?? 0) > now ? before.previousVerifier : null];
  const { stored, undo } = await storeSecret(config, clientSecret, { ...before, inUse });
  // Grace never lets the old secret live longer than it would have.
  const graceEndsAt = Math.min(now + gracePeriodSeconds * SECOND, before.expiresAt?.getTime() ?? Infinity);
  const changes = {
    verifier: stored,
    previousVerifier: graceEndsAt > now ? before.verifier : null,
    previousExpiresAt: graceEndsAt > now ? new Date(graceEndsAt) : null,
    expiresAt,
    rotatedAt: new Date(now),
  };
  const { credentialId, agentId } = before;
  const after = { ...before, ...changes };
  const metadata = {
    credentialId,
    tokensRevoked: revokeTokens,
    gracePeriodSeconds,
    expiresAt: expiresAt?.toISOString() ?? null,
    ...(changedFields(before, { expiresAt }).length > 0 && { changes: describeChanges(before, after, ["expiresAt"]) }),
  };
  const rotated: Writes = {
    statements: [db.update(credentials).set(changes).where(eq(credentials.credentialId, credentialId))],
    effects: [credentialEffect(after), ...(revokeTokens ? [{ type: "agent-tokens-ended", agentId } as const] : [])],
    events: [{ action: "credential.rotated", agentId, metadata }],
  };
  return {
    ...combine(rotated, planVaultMove(db, before.organizationId, { from: inUse, to: stored }, new Date(graceEndsAt))),
    undo,
    result: { ...presentCredential({ ...used, credential: after }), clientSecret },
  };
}
