// The settings that are one column of an organization's row, and that its object has a copy of.
import { eq } from "drizzle-orm";
import { organizationEffect, type Effect } from "../../core/database/object-records.ts";
import { organizations, type OrganizationRow } from "../../core/database/schema.ts";
import { notFound } from "../../core/errors.ts";
import { ORGANIZATION_SUBJECT, type TierStatus } from "../../durable-objects/organization/index.ts";
import type { Context } from "../http/context.ts";
import { askOrganization } from "./calls.ts";
import { applyChange, changedFields, NO_WRITES, type ChangeEvent } from "./write-path.ts";

type Settings = Partial<Pick<OrganizationRow, "agentLimits" | "clientPolicy" | "approvalPolicy">>;

export function readSettings(context: Context, organizationId: string): Promise<TierStatus> {
  return askOrganization(context, organizationId, (object) => object.standing(), { idempotent: true });
}

/** `describe` is asked only if something changes. */
export function replaceSetting(
  context: Context,
  organizationId: string,
  setting: Settings,
  describe: (before: OrganizationRow) => Pick<ChangeEvent, "action" | "metadata"> & { effects?: Effect[] },
): Promise<void> {
  const itsRow = eq(organizations.organizationId, organizationId);
  return applyChange(context, {
    organizationId,
    subject: ORGANIZATION_SUBJECT,
    endsNothing: true,
    async plan(db) {
      const [before] = await db.select().from(organizations).where(itsRow);
      if (!before) throw notFound("organization");
      if (changedFields(before, setting).length === 0) return { ...NO_WRITES, result: undefined };
      const { effects = [], ...event } = describe(before);
      return {
        statements: [db.update(organizations).set(setting).where(itsRow)],
        effects: [organizationEffect({ ...before, ...setting }), ...effects],
        events: [{ ...event, agentId: null }],
        result: undefined,
      };
    },
  });
}
