import { hash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type pg from "pg";
import { StackError } from "../errors.ts";
import { describeFailure } from "./connection.ts";

const MIGRATIONS_DIR = path.resolve(import.meta.dirname, "../../migrations");

interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

function readMigrations(dir: string): Migration[] {
  const names = readdirSync(dir).filter((name) => name.endsWith(".sql"));
  return names.sort().map((name) => {
    // Git may check a file out with either line ending, and that is no change.
    const sql = readFileSync(path.join(dir, name), "utf8").replaceAll("\r\n", "\n");
    return { name, sql, checksum: hash("sha256", sql) };
  });
}

/** Applies the first migration that is missing, if one is, in the caller's transaction. */
async function applyNext(client: pg.Client, migrations: Migration[]): Promise<string | undefined> {
  // Held by the transaction and not the session, so it also works through a transaction pooler.
  await client.query("select pg_advisory_xact_lock(hashtext('agentidp migrations'))");
  await client.query(`create table if not exists schema_migrations (
    name text primary key,
    checksum text not null,
    applied_at timestamptz not null default now()
  )`);
  const { rows } = await client.query<Omit<Migration, "sql">>("select name, checksum from schema_migrations");
  const applied = new Map(rows.map(({ name, checksum }) => [name, checksum]));

  const changed = migrations.find(({ name, checksum }) => applied.has(name) && applied.get(name) !== checksum);
  if (changed) {
    throw new StackError(`Migration ${changed.name} changed after it was applied. Restore it and add a new file.`);
  }
  const next = migrations.find(({ name }) => !applied.has(name));
  if (!next) return undefined;
  await client.query(next.sql).catch((error: unknown) => {
    throw new StackError(`Migration ${next.name} failed and was rolled back: ${describeFailure(error)}`);
  });
  await client.query("insert into schema_migrations (name, checksum) values ($1, $2)", [next.name, next.checksum]);
  return next.name;
}

/** Applies each missing migration in a transaction of its own, and returns their names. */
export async function migrate(client: pg.Client, dir = MIGRATIONS_DIR): Promise<string[]> {
  const migrations = readMigrations(dir);
  const names: string[] = [];
  for (;;) {
    try {
      // At a stricter level, a run that waited for the lock would not see what the other one applied.
      await client.query("begin isolation level read committed");
      const name = await applyNext(client, migrations);
      await client.query("commit");
      if (!name) return names;
      names.push(name);
    } catch (error) {
      // On a connection that is lost this fails too, and must not hide the cause.
      await client.query("rollback").catch(() => undefined);
      if (error instanceof StackError) throw error;
      throw new StackError(`Could not migrate the database: ${describeFailure(error)}`);
    }
  }
}
