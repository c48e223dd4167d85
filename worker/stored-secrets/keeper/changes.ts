import { and, eq, inArray } from "drizzle-orm";
import type { Config } from "../../../core/config.ts";
import { seal } from "../../../core/crypto/sealing.ts";
import type { Database } from "../../../core/database/client.ts";
import { SECRET_JOBS_DUE } from "../../../core/database/object-records.ts";
import { accessRequests, keeperApplications, keeperCommanders, records } from "../../../core/database/schema.ts";
import { commanderOwner, keeperOwner } from "../../../core/database/sealed-columns.ts";
import { ApiError, invalidField } from "../../../core/errors.ts";
import { applicationOf, commanderOf } from "../../../core/stored-secrets/keeper-settings.ts";
import { checkCommander, type Commander } from "../../../core/vaults/keeper/commander.ts";
import {
  configurationSchema,
  decodeConfiguration,
  type Configuration,
} from "../../../core/vaults/keeper/configuration.ts";
import { KEEPER_TIMEOUT_MS, KeeperError } from "../../../core/vaults/keeper/http.ts";
import { checkConfiguration } from "../../../core/vaults/keeper/secrets-manager.ts";
import { planCut, planStaleness } from "../../../durable-objects/secret-jobs/index.ts";
import { combine, NO_WRITES, type Writes } from "../../objects/write-path.ts";
import type { KeeperChanges } from "./schemas.ts";

export interface Setting {
  hostname: string;
  commanderUrl: string | null;
  updatedAt: Date;
}

interface Credentials {
  configuration: Configuration | undefined;
  commander: Commander | null | undefined;
}

async function findSetting(db: Database, organizationId: string): Promise<Setting | undefined> {
  const { hostname, updatedAt } = keeperApplications;
  const [setting] = await db
    .select({ hostname, commanderUrl: keeperCommanders.url, updatedAt })
    .from(keeperApplications)
    .leftJoin(keeperCommanders, commanderOf(organizationId))
    .where(applicationOf(organizationId));
  return setting;
}

export async function loadSetting(db: Database, organizationId: string): Promise<Setting> {
  const setting = await findSetting(db, organizationId);
  if (!setting) throw new ApiError(404, "KEEPER_NOT_CONFIGURED", "Keeper is not set up");
  return setting;
}

function parseConfiguration(text: string): Configuration {
  const { data, error } = configurationSchema.safeParse(decodeConfiguration(text));
  if (data) return data;
  const field = error.issues[0]?.path[0];
  const problem = field
    ? `has no valid ${String(field)}`
    : "must be a device's configuration file, as JSON or base64. A one-time access token is not one";
  throw invalidField("configuration", problem);
}

async function mustWork(field: string, call: Promise<unknown>): Promise<void> {
  try {
    await call;
  } catch (error) {
    throw error instanceof KeeperError ? invalidField(field, `does not work: ${error.message}`) : error;
  }
}

/** Tries new credentials, so that a slip does not replace ones that work. It is slow, so it comes before the lock. */
export async function tryCredentials(config: Config, changes: KeeperChanges): Promise<Credentials> {
  const { commander } = changes;
  const configuration = changes.configuration === undefined ? undefined : parseConfiguration(changes.configuration);
  const deadline = Date.now() + KEEPER_TIMEOUT_MS;
  if (configuration) await mustWork("configuration", checkConfiguration(config, configuration, deadline));
  if (commander) await mustWork("commander", checkCommander(config, commander, deadline));
  return { configuration, commander };
}

function planCommanderRemoval(db: Database, organizationId: string): Writes {
  const statement = db.update(keeperCommanders).set({ removedAt: new Date() }).where(commanderOf(organizationId));
  const shared = eq(accessRequests.delivery, "one_time_share");
  return combine(
    { ...NO_WRITES, statements: [statement] },
    planCut(db, organizationId, shared, "Commander was removed"),
  );
}

async function planCommander(config: Config, db: Database, organizationId: string, to: Commander): Promise<Writes> {
  const sealedApiKey = await seal(config, commanderOwner(organizationId), to.apiKey);
  const set = { url: to.url, sealedApiKey, removedAt: null };
  const statement = db
    .insert(keeperCommanders)
    .values({ organizationId, ...set })
    .onConflictDoUpdate({ target: keeperCommanders.organizationId, set });
  return { ...NO_WRITES, statements: [statement] };
}

async function planApplication(
  config: Config,
  db: Database,
  organizationId: string,
  to: Configuration,
): Promise<Writes> {
  const sealedConfiguration = await seal(config, keeperOwner(organizationId), JSON.stringify(to));
  const set = { hostname: to.hostname, sealedConfiguration };
  const statement = db
    .insert(keeperApplications)
    .values({ organizationId, ...set, updatedAt: new Date() })
    .onConflictDoUpdate({ target: keeperApplications.organizationId, set });
  return { ...NO_WRITES, statements: [statement] };
}

export async function planSetting(
  config: Config,
  db: Database,
  organizationId: string,
  { configuration, commander }: Credentials,
): Promise<Writes> {
  const before = await findSetting(db, organizationId);
  const hostname = configuration?.hostname ?? before?.hostname;
  if (hostname === undefined) throw invalidField("configuration", "is required");
  const parts = new Map<string, Writes>();
  if (configuration) parts.set("configuration", await planApplication(config, db, organizationId, configuration));
  if (commander) parts.set("commander", await planCommander(config, db, organizationId, commander));
  if (commander === null && before?.commanderUrl) parts.set("commander", planCommanderRemoval(db, organizationId));
  if (parts.size === 0) return NO_WRITES;

  const commanderUrl = (commander === undefined ? before?.commanderUrl : commander?.url) ?? null;
  const metadata = { hostname, commanderUrl, fields: [...parts.keys()] };
  return combine(...parts.values(), {
    statements: [db.update(keeperApplications).set({ updatedAt: new Date() }).where(applicationOf(organizationId))],
    // Waking the SecretJobs object starts the schedule of syncs.
    effects: [SECRET_JOBS_DUE],
    events: [{ action: "keeper.updated", agentId: null, metadata }],
  });
}

/** The records stay pinned, so that setting Keeper up again brings them back with the rules that name them. */
export async function planRemoval(db: Database, organizationId: string): Promise<Writes> {
  const { hostname, commanderUrl } = await loadSetting(db, organizationId);
  const own = eq(records.organizationId, organizationId);
  const inKeeper = db
    .select({ recordId: records.recordId })
    .from(records)
    .where(and(own, eq(records.store, "keeper")));
  return combine(
    {
      statements: [db.delete(keeperApplications).where(applicationOf(organizationId))],
      effects: [],
      events: [{ action: "keeper.deleted", agentId: null, metadata: { hostname, commanderUrl } }],
    },
    planCommanderRemoval(db, organizationId),
    planStaleness(db, "keeper", own),
    planCut(db, organizationId, inArray(accessRequests.recordId, inKeeper), "Keeper was removed"),
  );
}
