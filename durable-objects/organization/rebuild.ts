import { and, asc, eq, getTableColumns, gt, isNotNull } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import { NO_ORIGIN, type EventDraft } from "../../core/audit/events.ts";
import { connect, type Database } from "../../core/database/client.ts";
import {
  agentEffect,
  credentialEffect,
  keyEffect,
  organizationEffect,
  partnerEffect,
  resourceEffect,
  trustRuleEffect,
  webhookEffect,
  SECRET_JOBS_DUE,
  type Effect,
} from "../../core/database/object-records.ts";
import { pendingChanges } from "../../core/database/pending-changes.ts";
import { passkeyEffect, personEffect, ssoEffect } from "../../core/database/people-records.ts";
import { passkeys, people, ssoSettings } from "../../core/database/people-schema.ts";
import { providerEffect, providers } from "../../core/database/providers-schema.ts";
import {
  agentKeys,
  agents,
  auditChains,
  auditEvents,
  credentials,
  organizations,
  partners,
  resources,
  trustRules,
  webhooks,
} from "../../core/database/schema.ts";
import { log } from "../../core/log.ts";
import { removeProvider } from "./accounts/disconnecting.ts";
import { applyEffect } from "./changes/effects.ts";
import { State, type Host } from "./state.ts";
import { restoreStops } from "./stops/stops.ts";
import { migrateTables } from "./store/tables.ts";

const PAGE_SIZE = 1_000;
const BEFORE_EVERY_ID = "00000000-0000-0000-0000-000000000000";

/**
 * Fills the object from Postgres, or gives undefined if no organization has the handle. Revocations are not in
 * Postgres, so every earlier token is ended. Nothing counts until the writer is stored, which happens last.
 */
export async function rebuild(host: Host, handle: string): Promise<State | undefined> {
  const db = connect(host.config);
  const [found] = await db.select().from(organizations).where(eq(organizations.handle, handle));
  if (!found) return undefined;

  const { organizationId } = found;
  const writerId = crypto.randomUUID();
  // Waits for the old writer's commits and bars later ones. The comparison bars an earlier attempt that is late.
  const [organization] = await db
    .update(organizations)
    .set({ writer: writerId })
    .where(and(eq(organizations.organizationId, organizationId), eq(organizations.writer, found.writer)))
    .returning();
  if (!organization) throw new Error("Another rebuild got in first");

  const { storage } = host.ctx;
  migrateTables(storage);
  for (const table of [
    "agents",
    "credentials",
    "agent_keys",
    "trust_rules",
    "resources",
    "partners",
    "webhooks",
    "people",
    "passkeys",
    "marks",
  ])
    storage.sql.exec(`delete from ${table}`);
  storage.kv.delete("sso");
  const state = new State(host, { organizationId, writerId });
  // Postgres cannot say which accounts still stand, so they end, as grants do.
  state.commit.now(() => state.providers.all().forEach((each) => removeProvider(state, each.providerId, "rebuilt")));
  await loadDirectory(state, db);
  await resumeChain(state, db);
  const unshipped = await db
    .select()
    .from(pendingChanges)
    .where(and(eq(pendingChanges.organizationId, organizationId), isNotNull(pendingChanges.outcome)))
    .orderBy(asc(pendingChanges.position));

  state.commit.now(() => {
    applyEffect(state, organizationEffect(organization));
    applyEffect(state, { type: "all-tokens-ended" });
    applyEffect(state, SECRET_JOBS_DUE);
    const unapplied: EventDraft[] = [];
    for (const { changeId, outcome } of unshipped) {
      if (outcome && !state.journal.holdsChange(changeId)) {
        state.journal.appendChange(changeId, outcome.events);
        unapplied.push(...outcome.events);
      }
    }
    const event = { action: "organization.rebuilt", outcome: "success", agentId: null, actorId: "system" } as const;
    state.journal.append({ ...event, ...NO_ORIGIN, metadata: {} });
    restoreStops(state, unapplied);
    storage.kv.put("writer", state.writer);
  });
  log({ level: "warn", event: "organization.rebuilt", organizationId });
  return state;
}

async function loadDirectory(state: State, db: Database): Promise<void> {
  await loadTable(state, db, agents, "agentId", agentEffect);
  await loadTable(state, db, credentials, "credentialId", credentialEffect);
  await loadTable(state, db, agentKeys, "keyId", keyEffect);
  await loadTable(state, db, resources, "resourceId", resourceEffect);
  await loadTable(state, db, providers, "providerId", providerEffect);
  await loadTable(state, db, trustRules, "ruleId", trustRuleEffect);
  await loadTable(state, db, partners, "partnerId", partnerEffect);
  await loadTable(state, db, webhooks, "webhookId", webhookEffect);
  await loadTable(state, db, ssoSettings, "revision", ssoEffect);
  await loadTable(state, db, people, "personId", personEffect);
  await loadTable(state, db, passkeys, "passkeyId", passkeyEffect);
}

/** A page at a time, in the order of `id`. */
async function loadTable<Id extends string, Table extends PgTable & Record<Id | "organizationId", PgColumn>>(
  state: State,
  db: Database,
  table: Table,
  id: Id,
  toEffect: (row: Table["$inferSelect"]) => Effect,
): Promise<void> {
  // An agent's own metadata can be large, and the object has no use for it.
  const { metadata, ...columns } = getTableColumns<PgTable>(table);
  for (let after: unknown = BEFORE_EVERY_ID; after;) {
    const rows = await db
      .select(columns)
      .from<PgTable>(table)
      .where(and(eq(table.organizationId, state.writer.organizationId), gt(table[id], after)))
      .orderBy(asc(table[id]))
      .limit(PAGE_SIZE);
    state.commit.now(() => rows.forEach((row) => applyEffect(state, toEffect(row as Table["$inferSelect"]))));
    after = rows[PAGE_SIZE - 1]?.[id];
  }
}

/** An object that still has its journal keeps its own head: that is what exposes rows missing from Postgres. */
async function resumeChain(state: State, db: Database): Promise<void> {
  if (state.journal.head.sequence > 0) return;
  const [chain] = await db
    .select({ ends: auditChains, headTime: auditEvents.timestamp })
    .from(auditChains)
    .leftJoin(
      auditEvents,
      and(
        eq(auditEvents.organizationId, auditChains.organizationId),
        eq(auditEvents.sequence, auditChains.headSequence),
      ),
    )
    .where(eq(auditChains.organizationId, state.writer.organizationId));
  if (!chain) throw new Error("The organization has no row in audit_chains");
  const { headSequence, headHash, prunedSequence, prunedHash } = chain.ends;
  state.ctx.storage.kv.put("pruned", { sequence: prunedSequence, hash: prunedHash });
  state.journal.trim({
    sequence: headSequence,
    hash: headHash,
    time: Math.min(chain.headTime?.getTime() || 0, Date.now()),
  });
}
