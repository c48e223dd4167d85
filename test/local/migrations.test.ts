import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { withConnection } from "../../local/postgres/connection.ts";
import { migrate } from "../../local/postgres/migrations.ts";
import type { LocalPostgres } from "../../local/postgres/server.ts";
import { copyCheckout, runNpm } from "./checkout.ts";
import { createDatabase, query, scratchDir, startPostgres } from "./fixtures.ts";

vi.setConfig({ testTimeout: 60_000, hookTimeout: 60_000 });
const dir = scratchDir();
let postgres: LocalPostgres;
let serverUrl: string;

beforeAll(async () => {
  ({ postgres, databaseUrl: serverUrl } = await startPostgres(dir));
});
afterAll(() => postgres.close());

async function project(name: string) {
  const databaseUrl = await createDatabase(serverUrl, name);
  const folder = path.join(dir, name);
  mkdirSync(folder);
  return {
    query: (sql: string) => query(databaseUrl, sql),
    write: (file: string, sql: string) => writeFileSync(path.join(folder, file), sql),
    migrate: () => withConnection(databaseUrl, (client) => migrate(client, folder)),
  };
}

test("files are applied in name order and once, also by runs that race", async () => {
  const { query, write, migrate } = await project("racing");
  await query("alter database racing set default_transaction_isolation = 'serializable'");
  write("0002_fill.sql", "insert into notes values (1)");
  write("0001_create.sql", "create table notes (id int); select pg_sleep(0.1)");
  write("README.md", "Not SQL.");
  const runs = await Promise.all([migrate(), migrate(), migrate()]);
  expect(runs.flat().sort()).toEqual(["0001_create.sql", "0002_fill.sql"]);
  expect(await migrate()).toEqual([]);
  expect(await query("select id from notes")).toEqual([{ id: 1 }]);
});

test("a file that fails leaves nothing behind, and can be mended", async () => {
  const { write, migrate } = await project("failing");
  write("0001_good.sql", "create table kept ()");
  write("0002_bad.sql", "create table notes (); select 1 / 0");
  await expect(migrate()).rejects.toThrow(/0002_bad.sql failed.*division by zero/);
  write("0002_bad.sql", "create table notes ()");
  expect(await migrate()).toEqual(["0002_bad.sql"]);
});

test("an applied file may change its line endings and nothing else", async () => {
  const { query, write, migrate } = await project("changing");
  write("0001_create.sql", "create table notes ();\n");
  await migrate();
  write("0001_create.sql", "create table notes ();\r\n");
  expect(await migrate()).toEqual([]);
  write("0001_create.sql", "create table notes (id int);\n");
  write("0002_more.sql", "create table more ()");
  await expect(migrate()).rejects.toThrow("0001_create.sql changed");
  expect(await query("select to_regclass('more') more")).toEqual([{ more: null }]);
});

test("npm run migrate applies the project's files to DATABASE_URL, and says why when it cannot", async () => {
  const checkout = copyCheckout(path.join(dir, "checkout"));
  const databaseUrl = await createDatabase(serverUrl, "real");
  const good = runNpm(checkout, "migrate", { DATABASE_URL: databaseUrl });
  const unset = runNpm(checkout, "migrate");
  const refused = runNpm(checkout, "migrate", { DATABASE_URL: databaseUrl.replace("test-password", "wrong-secret") });

  expect(await Promise.all([good.closed, unset.closed, refused.closed])).toEqual([0, 1, 1]);
  const applied = await query(databaseUrl, "select name from schema_migrations order by name");
  const files = readdirSync(path.join(checkout, "migrations")).filter((name) => name.endsWith(".sql"));
  expect(applied.map(({ name }) => name)).toEqual(files);
  expect(unset.output.stderr).toMatch(/^Set DATABASE_URL.*\n$/);
  expect(refused.output.stderr).toMatch(/^Cannot connect.*password authentication failed.*\n$/);
  expect(refused.output.stderr).not.toContain("wrong-secret");
});
