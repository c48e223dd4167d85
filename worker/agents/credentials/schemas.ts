import * as z from "zod";
import { CREDENTIAL_STATUSES, type CredentialRow } from "../../../core/database/schema.ts";
import { gracePeriodSeconds, idParams, instant, text, timestamp, uuid } from "../../../core/input/fields.ts";

const expiresAt = instant("start")
  .refine((date) => date.getTime() > Date.now(), "must be in the future")
  .nullable()
  .optional();

const label = text(128).meta({
  description: "Says where the secret is used, to tell it from the agent's others. A rotation keeps it",
  examples: ["GitHub Actions"],
});

export const credentialParams = idParams.extend({ credentialId: uuid });

export const newCredential = z.strictObject({ expiresAt, label: label.optional() }).meta({ id: "NewCredential" });

export const rotation = z
  .strictObject({
    expiresAt: expiresAt.describe("The default is to keep the present expiry; null removes it"),
    gracePeriodSeconds: gracePeriodSeconds.optional().describe("How long the old secret still works"),
  })
  .meta({ id: "Rotation" });
export type Rotation = z.output<typeof rotation>;

export const credentialSchema = z
  .object({
    credentialId: z.guid(),
    clientId: z.guid(),
    status: z.enum(CREDENTIAL_STATUSES),
    createdAt: timestamp,
    expiresAt: timestamp.nullable(),
    revokedAt: timestamp.nullable(),
    lastUsedAt: timestamp.nullable(),
    label: label.optional(),
  })
  .meta({ id: "Credential" });

export const credentialWithSecret = credentialSchema
  .extend({ clientSecret: z.string().describe("Shown only this once") })
  .meta({ id: "CredentialWithSecret" });
export type CredentialWithSecret = z.output<typeof credentialWithSecret>;

export interface UsedCredential {
  credential: CredentialRow;
  lastUsedAt: Date | null;
}

export function presentCredential({ credential, lastUsedAt }: UsedCredential): z.output<typeof credentialSchema> {
  return {
    credentialId: credential.credentialId,
    clientId: credential.agentId,
    status: credential.status,
    createdAt: credential.createdAt.toISOString(),
    expiresAt: credential.expiresAt?.toISOString() ?? null,
    revokedAt: credential.revokedAt?.toISOString() ?? null,
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
    label: credential.label ?? undefined,
  };
}
