import { and, eq } from "drizzle-orm";
import { describeChanges } from "../../core/audit/changes.ts";
import type { Database } from "../../core/database/client.ts";
import { partnerEffect, type Effect } from "../../core/database/object-records.ts";
import { partners, type PartnerRow } from "../../core/database/schema.ts";
import { notFound } from "../../core/errors.ts";
import { changedFields, NO_WRITES, type ChangeEvent, type Writes } from "../objects/write-path.ts";
import { reloadEffects, thumbprintsOf, type CheckedKeys } from "./checks.ts";
import { presentPartner, toColumns, type NewPartner, type PartnerChanges } from "./schemas.ts";

export async function loadPartner(db: Database, organizationId: string, partnerId: string): Promise<PartnerRow> {
  const [row] = await db
    .select()
    .from(partners)
    .where(and(eq(partners.organizationId, organizationId), eq(partners.partnerId, partnerId)));
  if (!row) throw notFound("federation partner");
  return row;
}

function settingsOf(row: PartnerRow): ChangeEvent["metadata"] {
  const { id, created_at, updated_at, ...settings } = presentPartner(row);
  return { ...settings, jwks: thumbprintsOf(row.jwks) };
}

function eventOf(action: ChangeEvent["action"], row: PartnerRow, before?: PartnerRow): ChangeEvent {
  const [was, settings] = [before && settingsOf(before), settingsOf(row)];
  const changes = was && { changes: describeChanges(was, settings, changedFields(was, settings)) };
  return { action, agentId: null, metadata: { partnerId: row.partnerId, ...settings, ...changes } };
}

export function planPartner(
  db: Database,
  organizationId: string,
  fields: NewPartner,
  keys: CheckedKeys,
): Writes & { result: PartnerRow } {
  const now = new Date();
  const row: PartnerRow = {
    partnerId: crypto.randomUUID(),
    organizationId,
    name: fields.name,
    issuer: fields.issuer,
    jwksUri: "",
    jwks: null,
    audienceClaim: "aud",
    allowedOrganizations: [],
    audience: null,
    allowedScopes: [],
    acceptsIdJag: false,
    status: "active",
    expiresAt: null,
    createdAt: now,
    updatedAt: now,
    ...toColumns(fields, keys),
  };
  return {
    statements: [db.insert(partners).values(row)],
    effects: [partnerEffect(row), ...reloadEffects(row.issuer, keys)],
    events: [eventOf("partner.created", row)],
    result: row,
  };
}

/** Whether some token that was exchanged before might not be now. */
function isStricter(before: PartnerRow, after: PartnerRow): boolean {
  const [was, is] = [before.allowedOrganizations, after.allowedOrganizations];
  return (
    after.status === "suspended" ||
    after.jwksUri !== before.jwksUri ||
    (thumbprintsOf(before.jwks) ?? []).some((key) => !thumbprintsOf(after.jwks)?.includes(key)) ||
    after.audience !== before.audience ||
    after.audienceClaim !== before.audienceClaim ||
    (before.acceptsIdJag && !after.acceptsIdJag) ||
    (after.expiresAt ?? Infinity) < (before.expiresAt ?? Infinity) ||
    before.allowedScopes.some((scope) => !after.allowedScopes.includes(scope)) ||
    (is.length > 0 && (was.length === 0 || was.some((id) => !is.includes(id))))
  );
}

export function planPartnerUpdate(
  db: Database,
  before: PartnerRow,
  changes: PartnerChanges,
  keys: CheckedKeys | undefined,
): Writes & { result: PartnerRow } {
  const columns = toColumns(changes, keys);
  const reloading = reloadEffects(before.issuer, keys);
  // Sending the same jwks_uri again is how an admin has the keys read anew.
  if (changedFields(before, columns).length === 0 && reloading.length === 0) return { ...NO_WRITES, result: before };
  const updatedAt = new Date();
  const after = { ...before, ...columns, updatedAt };
  const ending: Effect[] = isStricter(before, after)
    ? [{ type: "partner-tokens-ended", partnerId: before.partnerId }]
    : [];
  return {
    statements: [
      db
        .update(partners)
        .set({ ...columns, updatedAt })
        .where(eq(partners.partnerId, before.partnerId)),
    ],
    effects: [partnerEffect(after), ...reloading, ...ending],
    events: [eventOf("partner.updated", after, before)],
    result: after,
  };
}

export function planPartnerRemoval(db: Database, row: PartnerRow): Writes & { result: void } {
  const { partnerId, issuer } = row;
  return {
    statements: [db.delete(partners).where(eq(partners.partnerId, partnerId))],
    effects: [
      { type: "partner-removed", issuer },
      { type: "partner-tokens-ended", partnerId },
    ],
    events: [eventOf("partner.deleted", row)],
    result: undefined,
  };
}
