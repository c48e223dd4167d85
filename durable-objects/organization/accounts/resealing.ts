// Rotating ENCRYPTION_KEY, for what only the object holds.
import { NO_ORIGIN } from "../../../core/audit/events.ts";
import { canUnseal, currentSealPrefix, seal, unseal } from "../../../core/crypto/sealing.ts";
import { providerOwner } from "../../../core/database/sealed-columns.ts";
import { TOKEN_KINDS, tokenOwner, type TokensOwner } from "../../../core/providers/sealed-tokens.ts";
import { RESOURCES_SUBJECT, type Answer } from "../protocol/index.ts";
import type { State } from "../state.ts";

/** Of each place, in one call. */
const AT_ONCE = 200;

interface Place {
  table: string;
  path: string;
  owner(row: TokensOwner): string;
}

const clientSecretOwner = ({ providerId }: TokensOwner): string => providerOwner(providerId);

const PLACES: Place[] = [
  { table: "providers", path: "$.sealedClientSecret", owner: clientSecretOwner },
  { table: "retired_tokens", path: "$.provider.sealedClientSecret", owner: clientSecretOwner },
  ...["connected_accounts", "retired_tokens"].flatMap((table) =>
    TOKEN_KINDS.map((kind): Place => ({ table, path: `$.tokens.${kind}`, owner: (row) => tokenOwner(row, kind) })),
  ),
];

const isOld = ({ table }: Place): string => `from ${table} where record ->> ?1 not like ?2 || '%'`;

/** A call to a provider, or a change to one, that began before now may yet store a client secret as it was sealed then. */
function countRemaining({ ctx, config, providerCalls, locks }: State): number {
  const prefix = currentSealPrefix(config);
  const stored = PLACES.map(
    (place) => ctx.storage.sql.exec<{ n: number }>(`select count(*) as n ${isOld(place)}`, place.path, prefix).one().n,
  );
  const inCalls = providerCalls.providers.filter((each) => each.sealedClientSecret?.startsWith(prefix) === false);
  return stored.reduce((sum, count) => sum + count) + inCalls.length + (locks.on(RESOURCES_SUBJECT) ? 1 : 0);
}

export async function resealAccounts(state: State): Promise<Answer<{ resealed: number; remaining: number }>> {
  const { config, commit, journal } = state;
  const { sql } = state.ctx.storage;
  const updates: { statement: string; values: SqlStorageValue[] }[] = [];
  for (const place of PLACES) {
    const columns = `rowid as id, record ->> ?1 as sealed,
      record ->> '$.providerId' as providerId, record ->> '$.personId' as personId`;
    const rows = sql.exec<{ id: number; sealed: string; providerId: string; personId: string }>(
      `select ${columns} ${isOld(place)} limit ${AT_ONCE}`,
      place.path,
      currentSealPrefix(config),
    );
    for (const row of rows.toArray()) {
      const owner = place.owner(row);
      if (!canUnseal(config, row.sealed)) return { ok: false, reason: "encryption_key_missing", owner };
      const sealed = await seal(config, owner, await unseal(config, owner, row.sealed));
      // Skips a value that a refresh has replaced in the meantime.
      const statement = `update ${place.table} set record = json_set(record, ?1, ?2) where rowid = ?3 and record ->> ?1 = ?4`;
      updates.push({ statement, values: [place.path, sealed, row.id, row.sealed] });
    }
  }
  const count = updates.length;
  if (count > 0) {
    commit.now(() => {
      for (const { statement, values } of updates) sql.exec(statement, ...values);
      const event = { action: "secrets.resealed", outcome: "success", agentId: null, actorId: "operator" } as const;
      journal.append({ ...event, ...NO_ORIGIN, metadata: { count } });
    });
  }
  return { ok: true, resealed: count, remaining: countRemaining(state) };
}
