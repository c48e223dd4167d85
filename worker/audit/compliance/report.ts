import { sql } from "drizzle-orm";
import * as z from "zod";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { timestamp } from "../../../core/input/fields.ts";
import { DAY } from "../../../core/time.ts";
import {
  TooLongToCheck,
  verifyChain,
  type ChainCheck,
  type Verification,
  type VerifiedRanges,
} from "../../../durable-objects/organization-client/index.ts";
import type { Context } from "../../http/context.ts";
import { askerFor, askComplianceChecks } from "../../objects/calls.ts";

export const SCHEMA_VERSION = "1.0" as const;
const WARNING_MS = 7 * DAY;

/** The share of one request's limit that counts as a quick check: 200,000 events by default. */
const QUICK_SHARE = 1 / 25;

/** From best to worst. */
const STATUSES = ["pass", "warn", "fail"] as const;

const sectionSchema = z.object({
  name: described(z.string(), "What was checked: `agent-identity` or `audit-trail`", "audit-trail"),
  status: described(
    z.enum(STATUSES),
    "The check's result. `warn` is a credential that expires within 7 days, or a log too long to check",
    "pass",
  ),
  details: described(z.string(), "What the check found, in words", "The chain is intact. Events checked: 1200."),
});
type Section = z.output<typeof sectionSchema>;

export const reportSchema = z
  .object({
    generated_at: described(timestamp, "When the checks ran, which can be up to 5 minutes ago", EXAMPLE.time),
    tenant_id: described(z.guid(), "The id of the organization that was checked", EXAMPLE.organizationId),
    agntcy_schema_version: described(
      z.literal(SCHEMA_VERSION),
      "The version of this report's format, which is AgentIdP's own",
      SCHEMA_VERSION,
    ),
    overall_status: described(z.enum(STATUSES), "The worst status among the sections", "pass"),
    sections: z.array(sectionSchema).describe("One for each check"),
    from_cache: described(z.boolean(), "Whether this is a copy of an earlier report", false),
  })
  .meta({ id: "ComplianceReport" });
export type Report = z.output<typeof reportSchema>;

type IdentityCounts = Record<"active" | "without_did" | "expired" | "expiring", number>;

async function agentIdentity({ db }: Context, organizationId: string): Promise<Section> {
  const now = Date.now();
  const { rows } = await db.execute<IdentityCounts>(sql`
    select count(*)::int as active,
           count(*) filter (where did_keys.agent_id is null)::int as without_did,
           count(*) filter (where first_expiry <= ${new Date(now).toISOString()})::int as expired,
           count(*) filter (where first_expiry <= ${new Date(now + WARNING_MS).toISOString()})::int as expiring
    from agents
    left join did_keys using (agent_id)
    left join (
      select agent_id, min(expires_at) as first_expiry from credentials
      where organization_id = ${organizationId} and status = 'active' group by 1
    ) as expiries using (agent_id)
    where agents.organization_id = ${organizationId} and agents.status = 'active'`);
  const [{ active, without_did, expired, expiring }] = rows as [IdentityCounts];
  return {
    name: "agent-identity",
    status: without_did + expired > 0 ? "fail" : expiring > 0 ? "warn" : "pass",
    details: `Active agents: ${active}. Without a DID: ${without_did}. With an expired credential: ${expired}. With one that expires within 7 days: ${expiring - expired}.`,
  };
}

/** Undefined if there is more to check than `mostEvents`. */
async function verifyIfShort(
  context: Context,
  organizationId: string,
  check: Pick<ChainCheck, "after" | "mostEvents"> = {},
): Promise<Verification | undefined> {
  const verified: VerifiedRanges = {
    // If that object cannot be asked, the events are downloaded.
    after: (sequence) =>
      askComplianceChecks(context, (checks) => checks.verifiedRanges(organizationId, sequence)).catch(() => []),
  };
  try {
    return await verifyChain(context.config, askerFor(context, organizationId), organizationId, { ...check, verified });
  } catch (error) {
    if (error instanceof TooLongToCheck) return undefined;
    throw error;
  }
}

function trailSection(result: Verification | undefined, note = ""): Section {
  const name = "audit-trail";
  if (!result) {
    const details = "The log is too long for one request, and no recent scheduled check has covered enough of it.";
    return { name, status: "warn", details };
  }
  return result.status === "broken"
    ? { name, status: "fail", details: `The chain breaks at event ${result.at.sequence}. ${result.reason}.${note}` }
    : { name, status: "pass", details: `The chain is intact. Events checked: ${result.checkedCount}.${note}` };
}

/** A log that takes more than some seconds is checked from where the scheduled check of all of it ended. */
async function auditTrail(context: Context, organizationId: string): Promise<Section> {
  const mostEvents = context.config.AUDIT_CHECK_MAX_EVENTS * QUICK_SHARE;
  const whole = await verifyIfShort(context, organizationId, { mostEvents });
  if (whole) return trailSection(whole);
  const scheduled = await askComplianceChecks(context, (checks) => checks.lastChainCheck(organizationId));
  if (!scheduled) return trailSection(await verifyIfShort(context, organizationId));
  const check = `the scheduled check that began at ${new Date(scheduled.startedAt).toISOString()}`;
  if (scheduled.status === "broken") return trailSection(scheduled, ` Found by ${check}.`);
  const since = await verifyIfShort(context, organizationId, { after: scheduled.reached });
  return trailSection(since, ` Before those, ${scheduled.checkedCount} passed ${check}.`);
}

export async function makeReport(context: Context, organizationId: string): Promise<Report> {
  const sections = await Promise.all([agentIdentity(context, organizationId), auditTrail(context, organizationId)]);
  return {
    generated_at: new Date().toISOString(),
    tenant_id: organizationId,
    agntcy_schema_version: SCHEMA_VERSION,
    overall_status: STATUSES.findLast((status) => sections.some((section) => section.status === status)) ?? "pass",
    sections,
    from_cache: false,
  };
}
