// A saved state is gzipped JSON: Postgres's rows with the migrations that they follow, the objects' files, and the
// made-up secrets that open them.
import { randomUUID } from "node:crypto";
import { cpSync, globSync, mkdirSync, mkdtempDisposableSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { DatabaseSync } from "node:sqlite";
import { gunzipSync, gzipSync } from "node:zlib";
import { withConnection } from "../../local/postgres/connection.ts";
import { migrate } from "../../local/postgres/migrations.ts";
import { startOwnStack, withClockShift } from "../support/own-stack.ts";
import { server as sharedServer } from "../support/shared.ts";

const COLUMNS = `select table_name, array_agg(column_name::text) as columns from information_schema.columns
                 where table_schema = 'public' and is_generated = 'NEVER' and table_name <> 'schema_migrations' group by 1`;

export async function dumpDatabase(server) {
  const tables = {};
  for (const { table_name: name, columns } of await server.sql(COLUMNS)) {
    const [{ rows }] = await server.sql(`select coalesce(json_agg(t), '[]')::text as rows from ${name} as t`);
    tables[name] = { columns, rows };
  }
  const sequences = await server.sql(
    "select sequencename as name, last_value from pg_sequences where last_value is not null",
  );
  return { migrations: readdirSync("migrations"), tables, sequences };
}

/** The Worker must not be running. */
export function saveState(file, { objectsDir }, contents) {
  const names = readdirSync(objectsDir, { recursive: true }).filter((name) => /\.sqlite(-wal)?$/.test(name));
  const objects = Object.fromEntries(names.map((name) => [name, readFileSync(path.join(objectsDir, name), "base64")]));
  writeFileSync(file, gzipSync(JSON.stringify({ ...contents, objects, savedAt: Date.now() })), { flag: "wx" });
}

async function loadDatabase({ migrations, tables, sequences }, edit) {
  const url = new URL(sharedServer.databaseUrl);
  url.pathname = `saved_${randomUUID().slice(0, 8)}`;
  await sharedServer.sql(`create database ${url.pathname.slice(1)}`);
  using folder = mkdtempDisposableSync(path.join(tmpdir(), "agentidp-migrations-"));
  for (const name of migrations) cpSync(path.join("migrations", name), path.join(folder.path, name));
  await withConnection(url.href, async (client) => {
    await migrate(client, folder.path);
    await client.query("set session_replication_role = replica");
    for (const [name, { columns, rows }] of Object.entries(tables)) {
      const list = columns.map((column) => `"${column}"`).join();
      await client.query(
        `insert into ${name} (${list}) overriding system value select ${list} from json_populate_recordset(null::${name}, $1)`,
        [rows],
      );
    }
    for (const { name, last_value } of sequences) await client.query("select setval($1, $2)", [name, last_value]);
    await edit(client);
  });
  return url.href;
}

/** workerd rings alarms by the real clock, so they are moved against the shift, or they would all be long overdue. */
function shiftAlarms(objectsDir, shiftMs) {
  const nanoseconds = BigInt(shiftMs) * 1_000_000n;
  for (const file of globSync(`${objectsDir}/*/*.sqlite`)) {
    using database = new DatabaseSync(file);
    const has = (table) => database.prepare("select 1 from sqlite_master where name = ?").get(table);
    if (has("_cf_ALARM")) database.prepare("update _cf_ALARM set scheduled_time = scheduled_time - ?").run(nanoseconds);
    if (has("_cf_METADATA"))
      database.prepare("update _cf_METADATA set value = value - ? where key = 1").run(nanoseconds);
  }
}

/**
 * Today's code on that state, with its clock some time after the state was saved. Starting it runs any later migration.
 * `edit` can add rows before that.
 */
export async function openState(file, laterMs, edit) {
  const saved = JSON.parse(gunzipSync(readFileSync(file)));
  const shiftMs = saved.savedAt + laterMs - Date.now();
  const stack = await startOwnStack(
    { ...saved.settings, DATABASE_URL: await loadDatabase(saved.database, (client) => edit?.(client, saved.facts)) },
    (source) => withClockShift(source, shiftMs),
    (stateDir) => {
      for (const [name, content] of Object.entries(saved.objects)) {
        mkdirSync(path.dirname(path.join(stateDir, "objects", name)), { recursive: true });
        writeFileSync(path.join(stateDir, "objects", name), content, "base64");
      }
      shiftAlarms(path.join(stateDir, "objects"), shiftMs);
    },
  );
  return Object.assign(stack, { saved });
}
