import * as z from "zod";
import { CREDENTIAL_STATUSES, type CredentialRow } from "../../../core/database/schema.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import {
  agentParams,
  creationTime,
  gracePeriodSeconds,
  instant,
  instantForm,
  text,
  timestamp,
  uuid,
} from "../../../core/input/fields.ts";

const expiresAt = instant("start")
  .refine((date) => date.getTime() > Date.now(), "must be in the future")
  .nullable()
  .optional();

const label = text(128).meta({
  description: "Says where the secret is used, to tell it from the agent's others. A rotation keeps it",
  examples: ["GitHub Actions"],
});

export const credentialParams = agentParams.extend({
  credentialId: described(uuid, "The id of one of the agent's credentials", EXAMPLE.id),
});

export const newCredential = z
  .strictObject({
    expiresAt: described(
      expiresAt,
      `When the secret stops working. The default, like null, is never. ${instantForm("start")}`,
      EXAMPLE.futureTime,
    ),
    label: label.optional(),
  })
  .meta({ id: "NewCredential" });

export const rotation = z
  .strictObject({
    expiresAt: described(
      expiresAt,
      `When the new secret stops working. The default keeps the present expiry, and null removes it. ${instantForm("start")}`,
      EXAMPLE.futureTime,
    ),
    gracePeriodSeconds: described(
      gracePeriodSeconds.optional(),
      "How many seconds the old secret still works. By default it ends at once",
      3600,
    ),
  })
  .meta({ id: "Rotation" });
export type Rotation = z.output<typeof rotation>;

export const credentialSchema = z
  .object({
    credentialId: described(
      z.guid(),
      "The id by which the credential is rotated or revoked. It is not used to log in",
      EXAMPLE.id,
    ),
    clientId: described(z.guid(), "What to send as `client_id` with the secret. It is the agent's id", EXAMPLE.agentId),
    status: described(
      z.enum(CREDENTIAL_STATUSES),
      "Whether the credential has been revoked. One that has only expired is still `active`",
      "active",
    ),
    createdAt: creationTime,
    expiresAt: described(
      timestamp.nullable(),
      "When the secret stops working. It is null if it never does",
      EXAMPLE.futureTime,
    ),
    revokedAt: described(
      timestamp.nullable(),
      "When the credential was revoked. It is null while it is active",
      EXAMPLE.laterTime,
    ),
    lastUsedAt: described(
      timestamp.nullable(),
      "When the credential last got a token, which can lag a little. It is null if it never has",
      EXAMPLE.laterTime,
    ),
    label: label.optional(),
  })
  .meta({ id: "Credential" });

export const credentialWithSecret = credentialSchema
  .extend({
    clientSecret: described(z.string(), "What to send as `client_secret`. It is shown only this once", EXAMPLE.secret),
  })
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
