import { eq } from "drizzle-orm";
import type * as z from "zod";
import { describeChanges } from "../../../core/audit/changes.ts";
import { GENESIS } from "../../../core/audit/events.ts";
import { OPEN_POLICY } from "../../../core/clients/policy.ts";
import type { Database } from "../../../core/database/client.ts";
import { organizationEffect } from "../../../core/database/object-records.ts";
import { accessRequests, auditChains, organizations, type OrganizationRow } from "../../../core/database/schema.ts";
import { notFound } from "../../../core/errors.ts";
import { handleOf, newAgentId, newOrganizationId } from "../../../core/ids.ts";
import { effectiveLimits } from "../../../core/limits/tiers.ts";
import { DAY } from "../../../core/time.ts";
import { APPROVALS_SCOPE, BUILT_IN_SCOPES } from "../../../core/tokens/scopes.ts";
import { ORGANIZATION_SUBJECT } from "../../../durable-objects/organization/index.ts";
import { planCut } from "../../../durable-objects/secret-jobs/index.ts";
import { planCredential } from "../../agents/credentials/index.ts";
import { planRegistration } from "../../agents/registry/index.ts";
import type { Context } from "../../http/context.ts";
import { askComplianceChecks } from "../../objects/calls.ts";
import { applyChange, changedFields, combine, NO_WRITES, type Writes } from "../../objects/write-path.ts";
import { planInvitation } from "../../people/registry/index.ts";
import {
  presentOrganization,
  type Admin,
  type createdOrganization,
  type NewOrganization,
  type OrganizationChanges,
} from "./schemas.ts";

/** After a downgrade, or a slip of the operator's, the older events can be had back for this long. */
const PRUNING_GRACE_MS = 30 * DAY;

export async function loadOrganization(db: Database, organizationId: string): Promise<OrganizationRow> {
  const [row] = await db.select().from(organizations).where(eq(organizations.organizationId, organizationId));
  if (!row) throw notFound("organization");
  return row;
}

async function planAdmin(
  { config }: Context,
  db: Database,
  organizationId: string,
  agentId: string,
): Promise<Writes & { result: Admin }> {
  const agent = await planRegistration(
    config,
    db,
    { organizationId, agentId },
    {
      email: `admin-${agentId.slice(-12)}@agentidp.invalid`,
      name: "Administrator",
      agentType: "custom",
      version: "1.0.0",
      capabilities: ["administration"],
      owner: "operator",
      deploymentEnv: "production",
      // An admin can give that scope without holding it, and the first release's CLI would refuse to import one that did.
      scopes: BUILT_IN_SCOPES.filter((scope) => scope !== APPROVALS_SCOPE),
      hasBuiltInApprovalsScope: false,
    },
  );
  const credential = await planCredential(config, db, agent.result, null);
  const { credentialId, clientId, clientSecret } = credential.result;
  return { ...combine(agent, credential), result: { agentId, credentialId, clientId, clientSecret } };
}

export async function createOrganization(
  context: Context,
  fields: NewOrganization,
): Promise<z.output<typeof createdOrganization>> {
  const { name, tier, limits, locationHint } = fields;
  const organizationId = newOrganizationId();
  const created = await applyChange(context, {
    organizationId,
    subject: ORGANIZATION_SUBJECT,
    founds: { locationHint },
    async plan(db, writer) {
      const row: OrganizationRow = {
        organizationId,
        handle: handleOf(organizationId),
        name,
        tier,
        limitOverrides: limits,
        agentLimits: {},
        clientPolicy: OPEN_POLICY,
        approvalPolicy: null,
        status: "active",
        prunesAfter: null,
        writer,
        createdAt: new Date(),
      };
      const chain = {
        organizationId,
        headSequence: 0,
        headHash: GENESIS.hash,
        prunedSequence: 0,
        prunedHash: GENESIS.hash,
      };
      const organization: Writes = {
        statements: [db.insert(organizations).values(row), db.insert(auditChains).values(chain)],
        effects: [organizationEffect(row)],
        events: [{ action: "organization.created", agentId: null, metadata: { name, tier, limits } }],
      };
      const admin = await planAdmin(context, db, organizationId, newAgentId(organizationId));
      const invitation =
        fields.person && planInvitation(context.config, db, organizationId, { ...fields.person, role: "admin" });
      return {
        ...combine(organization, admin, invitation ?? NO_WRITES),
        result: { ...presentOrganization(context.config, row), admin: admin.result, person: invitation?.result },
      };
    },
  });
  // Reading the compliance checks starts their schedule, which is needed from the first organization on.
  context.execution.waitUntil(askComplianceChecks(context, (checks) => checks.read()).catch(() => undefined));
  return created;
}

/** Not held to `maxAgents`: an organization that is locked out cannot make room. */
export function addAdmin(context: Context, organizationId: string): Promise<Admin> {
  const agentId = newAgentId(organizationId);
  return applyChange(context, {
    organizationId,
    subject: agentId,
    async plan(db) {
      await loadOrganization(db, organizationId);
      return planAdmin(context, db, organizationId, agentId);
    },
  });
}

export function planOrganizationUpdate(
  db: Database,
  before: OrganizationRow,
  changes: OrganizationChanges,
): Writes & { result: OrganizationRow } {
  const { name = before.name, tier = before.tier, status = before.status } = changes;
  const limitOverrides = changes.limits === null ? {} : { ...before.limitOverrides, ...changes.limits };
  const isRetentionShorter = retentionOf({ tier, limitOverrides }) < retentionOf(before);
  const prunesAfter = isRetentionShorter ? new Date(Date.now() + PRUNING_GRACE_MS) : before.prunesAfter;
  const values = { name, tier, status, limitOverrides, prunesAfter };
  const after = { ...before, ...values };
  const writes: Writes = {
    statements: [db.update(organizations).set(values).where(eq(organizations.organizationId, before.organizationId))],
    effects: [organizationEffect(after)],
    events: [],
  };

  const was = { name: before.name, tier: before.tier, limits: before.limitOverrides };
  const settings = { name, tier, limits: limitOverrides };
  const fields = changedFields(was, settings);
  if (fields.length > 0) {
    writes.events.push({
      action: "organization.updated",
      agentId: null,
      metadata: { ...settings, changes: describeChanges(was, settings, fields) },
    });
  }
  if (status !== before.status) {
    const action = status === "active" ? "organization.reactivated" : "organization.suspended";
    writes.events.push({ action, agentId: null, metadata: { changes: describeChanges(before, after, ["status"]) } });
  }
  const isSuspension = status !== before.status && status === "suspended";
  return { ...combine(writes, isSuspension ? planSuspension(db, before.organizationId) : NO_WRITES), result: after };
}

/** A one-time share is the one thing that opens without a token, so it has to be withdrawn as well. */
function planSuspension(db: Database, organizationId: string): Writes {
  return combine(
    { statements: [], effects: [{ type: "all-tokens-ended" }], events: [] },
    planCut(db, organizationId, eq(accessRequests.delivery, "one_time_share"), "The organization was suspended"),
  );
}

function retentionOf(plan: Pick<OrganizationRow, "tier" | "limitOverrides">): number {
  return effectiveLimits(plan, 0).retentionDays ?? Infinity;
}
