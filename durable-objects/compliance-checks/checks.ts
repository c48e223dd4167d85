// Each check gives true if its condition holds, or else why not, and throws if it could not find out. Anyone may read
// those words, so they name no organization.
import { and, eq, gt, isNull, like, lt, not, notIlike, or, sql } from "drizzle-orm";
import type { Config } from "../../core/config.ts";
import { sealPrefixes, unseal } from "../../core/crypto/sealing.ts";
import { KEY_PURPOSES, KEYRING_NAMES, type KeyPurpose } from "../../core/crypto/signing-keys.ts";
import { connect } from "../../core/database/client.ts";
import { providers } from "../../core/database/providers-schema.ts";
import { agents, credentials, partners, trustRules, webhooks } from "../../core/database/schema.ts";
import { isKeptHere, SEALED_COLUMNS } from "../../core/database/sealed-columns.ts";
import { DAY } from "../../core/time.ts";
import type { Keyring } from "../keyring/index.ts";
import type { OrganizationsBinding } from "../organization-client/index.ts";
import type { WebhookDelivery } from "../webhook-delivery/index.ts";

export interface Env extends OrganizationsBinding {
  KEYRING: DurableObjectNamespace;
  COURIERS: DurableObjectNamespace;
}

export type Finding = true | string;

export const DEAD_LETTER = "A webhook's delivery was given up on in the last day";

const SAMPLE_SIZE = 100;
const OLDEST_SECRET_MS = 90 * DAY;

function keyring(env: Env, purpose: KeyPurpose = "tokens"): Keyring {
  return env.KEYRING.getByName(KEYRING_NAMES[purpose]) as unknown as Keyring;
}

/** Everything that must be read back is sealed under a key that we have, and a sample of it opens. */
export async function isEncryptedAtRest(config: Config, env: Env): Promise<Finding> {
  const db = connect(config);
  for (const column of SEALED_COLUMNS) {
    const { table, id, sealed, owner } = column;
    const isSealed = or(...sealPrefixes(config).map((prefix) => like(sealed, `${prefix}%`))) ?? sql`false`;
    if ((await db.$count(table, and(isKeptHere(column), not(isSealed)))) > 0)
      return "A stored secret is not sealed under a key that this server has";
    const sample = await db
      .select({ id: sql<string>`${id}`, sealed: sql<string>`${sealed}` })
      .from(table)
      .where(isKeptHere(column))
      .orderBy(sql`random()`)
      .limit(SAMPLE_SIZE);
    const opened = await Promise.allSettled(sample.map((row) => unseal(config, owner(row.id), row.sealed)));
    if (opened.some(({ status }) => status === "rejected"))
      return "A stored secret does not open with this server's keys";
  }
  const locked = await Promise.all(KEY_PURPOSES.map((purpose) => keyring(env, purpose).isLocked()));
  return !locked.includes(true) || "A signing key does not open with this server's keys";
}

/** Clients are sent to https, and nothing is sent anywhere without it. The settings allow http on loopback only. */
export async function enforcesTls(config: Config): Promise<Finding> {
  if (!config.OIDC_ISSUER.startsWith("https:")) return "OIDC_ISSUER is an http address, as on a local stack";
  if (config.ALLOW_PRIVATE_URLS) return "ALLOW_PRIVATE_URLS is on, which lets this server call http addresses";
  const db = connect(config);
  const counts = await Promise.all([
    db.$count(webhooks, notIlike(webhooks.url, "https:%")),
    db.$count(partners, notIlike(partners.jwksUri, "https:%")),
    db.$count(trustRules, notIlike(trustRules.issuer, "https:%")),
    ...[providers.authorizationEndpoint, providers.tokenEndpoint, providers.revocationEndpoint].map((endpoint) =>
      db.$count(providers, notIlike(endpoint, "https:%")),
    ),
  ]);
  return counts.every((count) => count === 0) || "A webhook, a partner or a trust rule has an http address";
}

/** Neither the signing key nor any secret that still works is older than 90 days. */
export async function rotatesSecrets(config: Config, env: Env): Promise<Finding> {
  const now = Date.now();
  const signing = (await keyring(env).list()).find((key) => key.status === "active");
  // A day's grace, since a rotation that is due may wait for its key to be known.
  if (now - (signing?.activatesAt ?? 0) > OLDEST_SECRET_MS + DAY) return "The signing key is older than 90 days";
  const [old] = await connect(config)
    .select({ id: credentials.credentialId })
    .from(credentials)
    .innerJoin(agents, eq(agents.agentId, credentials.agentId))
    .where(
      and(
        eq(credentials.status, "active"),
        eq(agents.status, "active"),
        or(isNull(credentials.expiresAt), gt(credentials.expiresAt, new Date(now))),
        lt(
          sql`coalesce(${credentials.rotatedAt}, ${credentials.createdAt})`,
          new Date(now - OLDEST_SECRET_MS).toISOString(),
        ),
      ),
    )
    .limit(1);
  return old === undefined || "An active agent has a secret that is older than 90 days";
}

/** None in the last day, unless it has been tried again since. */
export async function hasNoDeadLetters(config: Config, env: Env, organizationId: string): Promise<Finding> {
  const rows = await connect(config)
    .select({ id: webhooks.webhookId })
    .from(webhooks)
    .where(eq(webhooks.organizationId, organizationId));
  for (const { id } of rows) {
    const delivery = env.COURIERS.getByName(id) as unknown as WebhookDelivery;
    if ((await delivery.deadLettersSince(Date.now() - DAY)) > 0) return DEAD_LETTER;
  }
  return true;
}
