// An organization's own credentials for Keeper. They are unsealed nowhere else.
import { and, eq, isNull, type SQL } from "drizzle-orm";
import type { Config } from "../config.ts";
import { canUnseal, unseal } from "../crypto/sealing.ts";
import type { Database } from "../database/client.ts";
import { keeperApplications, keeperCommanders } from "../database/schema.ts";
import { commanderOwner, keeperOwner } from "../database/sealed-columns.ts";
import type { Commander } from "../vaults/keeper/commander.ts";
import { configurationSchema, type Configuration } from "../vaults/keeper/configuration.ts";
import { KeeperError } from "../vaults/keeper/http.ts";

export const applicationOf = (organizationId: string): SQL => eq(keeperApplications.organizationId, organizationId);

/** One that is removed makes no share, and still withdraws those that it made. */
export function commanderOf(organizationId: string, purpose: "share" | "withdraw" = "share"): SQL | undefined {
  const { organizationId: owner, removedAt } = keeperCommanders;
  return and(eq(owner, organizationId), purpose === "share" ? isNull(removedAt) : undefined);
}

export async function hasKeeper(db: Database, organizationId: string): Promise<boolean> {
  return (await db.$count(keeperApplications, applicationOf(organizationId))) > 0;
}

function open(config: Config, owner: string, sealed: string): Promise<string> {
  if (canUnseal(config, sealed)) return unseal(config, owner, sealed);
  throw new KeeperError("Keeper", "persistent", "was not asked: the key that sealed its credentials is missing");
}

export async function loadConfiguration(config: Config, db: Database, organizationId: string): Promise<Configuration> {
  const [row] = await db.select().from(keeperApplications).where(applicationOf(organizationId));
  if (!row) throw new KeeperError("Keeper", "persistent", "is not set up");
  return configurationSchema.parse(
    JSON.parse(await open(config, keeperOwner(organizationId), row.sealedConfiguration)),
  );
}

export async function loadCommander(
  config: Config,
  db: Database,
  organizationId: string,
  purpose: "share" | "withdraw",
): Promise<Commander> {
  const [row] = await db.select().from(keeperCommanders).where(commanderOf(organizationId, purpose));
  if (!row) throw new KeeperError("Commander", "persistent", "is not set up");
  return { url: row.url, apiKey: await open(config, commanderOwner(organizationId), row.sealedApiKey) };
}
