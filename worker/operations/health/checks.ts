import { sql } from "drizzle-orm";
import * as z from "zod";
import { explain, READ_ONLY } from "../../../core/database/causes.ts";
import { databaseFault } from "../../../core/database/faults.ts";
import { organizations } from "../../../core/database/schema.ts";
import { ApiError } from "../../../core/errors.ts";
import { destinationsOf } from "../../../core/forwarding/destinations.ts";
import { described } from "../../../core/input/described.ts";
import { describeError, log } from "../../../core/log.ts";
import { METRICS_OBJECT } from "../../../core/metrics.ts";
import { SECOND, within } from "../../../core/time.ts";
import { checkPolicy } from "../../auth/policy.ts";
import type { Context } from "../../http/context.ts";
import { askKeyring, callObject } from "../../objects/calls.ts";
import { readKeys } from "../../signing/key-cache.ts";
import { checkForwarding, KnownFault } from "./forwarding.ts";

const DEGRADED_AFTER_MS = SECOND;
const UNREACHABLE_AFTER_MS = 2 * SECOND;
const JOURNALS_WAIT_MS = SECOND / 2;

/** From best to worst. */
const STATUSES = ["healthy", "degraded", "unreachable"] as const;

const serviceSchema = z.object({
  status: described(
    z.enum(STATUSES),
    "`degraded` if the check took over 1 second, and `unreachable` if it failed or took over 2",
    "healthy",
  ),
  latencyMs: described(z.int(), "How long the check took, in milliseconds", 12),
  message: described(
    z.string().optional(),
    "What is wrong, or a remark. It is absent if there is nothing to say",
    "Slower than 1 s",
  ),
});
type Service = z.output<typeof serviceSchema>;

export const healthSchema = z
  .object({
    status: described(z.enum(STATUSES), "The worst status among the services", "healthy"),
    services: z
      .record(z.string(), serviceSchema)
      .describe("Each dependency by its name, such as `database`, `durableObjects` and `policy`"),
  })
  .meta({ id: "Health" });
export type Health = z.output<typeof healthSchema>;

/** A check that passes may give a remark, as a string. */
type Checks = Record<string, (context: Context) => Promise<unknown>>;

/** Reads a table, so that a database without its migrations is not healthy. */
async function checkDatabase({ db }: Context): Promise<void> {
  const { rows } = await db.execute<{ read_only: string }>(
    sql`select current_setting('transaction_read_only') as read_only, exists (select from ${organizations})`,
  );
  if (rows[0]?.read_only === "on") throw new KnownFault(explain(READ_ONLY));
}

/** A database that is full still answers reads, so the journals are asked too. Their silence is not its fault. */
async function checkDatabaseAndJournals(context: Context): Promise<void> {
  const asking = callObject(context, "METRICS", METRICS_OBJECT, (metrics) => metrics.read()).catch(() => undefined);
  const [, totals] = await Promise.all([checkDatabase(context), within(JOURNALS_WAIT_MS, asking)]);
  if (totals !== "timeout" && totals?.journalCause) throw new KnownFault(totals.journalCause);
}

async function checkVault(context: Context): Promise<string | undefined> {
  const { fault, remark } = await askKeyring(context, (keyring) => keyring.checkVault(), { idempotent: true });
  if (fault) throw new KnownFault(fault);
  return remark;
}

const CORE_CHECKS: Checks = {
  database: checkDatabase,
  durableObjects: readKeys,
  policy: () => Promise.resolve().then(checkPolicy),
};

/** The route is public, so the cause goes to the log only, unless it has fixed words. */
async function probe(service: string, check: Promise<unknown>): Promise<Service> {
  const startedAt = Date.now();
  let message: string | undefined;
  let remark: unknown;
  try {
    const noted = check.then((result) => void (remark = result));
    if ((await within(UNREACHABLE_AFTER_MS, noted)) === "timeout") message = "No answer within 2 s";
  } catch (error) {
    if (error instanceof KnownFault)
      return { status: "unreachable", latencyMs: Date.now() - startedAt, message: error.message };
    const known = databaseFault(error)?.known;
    message = known ? explain(known) : "The check failed; the log says why";
    const reason = error instanceof ApiError ? error.options.reason : describeError(error);
    log({ level: "error", event: "health.failed", service, reason });
  }
  const latencyMs = Date.now() - startedAt;
  if (message) return { status: "unreachable", latencyMs, message };
  return latencyMs > DEGRADED_AFTER_MS
    ? { status: "degraded", latencyMs, message: "Slower than 1 s" }
    : { status: "healthy", latencyMs, ...(typeof remark === "string" && { message: remark }) };
}

/** Vault is in the details only: while it is sealed, a load balancer must still send revocations here. */
export async function checkHealth(context: Context, depth: "core" | "detailed"): Promise<Health> {
  const checks = { ...CORE_CHECKS };
  if (depth === "detailed") checks["database"] = checkDatabaseAndJournals;
  if (depth === "detailed" && context.config.VAULT_ADDR) checks["vault"] = checkVault;
  for (const { name } of depth === "detailed" ? destinationsOf(context.config, context.env) : [])
    checks[name] = () => checkForwarding(context, name);
  const results = await Promise.all(
    Object.entries(checks).map(async ([name, check]) => [name, await probe(name, check(context))] as const),
  );
  const status = STATUSES.findLast((candidate) => results.some(([, service]) => service.status === candidate));
  return { status: status ?? "healthy", services: Object.fromEntries(results) };
}
