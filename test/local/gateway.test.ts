import { once } from "node:events";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import path from "node:path";
import { neon, neonConfig } from "@neondatabase/serverless";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { type Gateway, startGateway } from "../../local/postgres/gateway.ts";
import type { LocalPostgres } from "../../local/postgres/server.ts";
import { createDatabase, PATIENCE, query, scratchDir, startPostgres } from "./fixtures.ts";

vi.setConfig({ testTimeout: 60_000, hookTimeout: 60_000 });
const dir = scratchDir();
let postgres: LocalPostgres;
let databaseUrl: string;
let gateway: Gateway;

beforeAll(async () => {
  ({ postgres, databaseUrl } = await startPostgres(dir));
  gateway = await startGateway(databaseUrl);
  await query(databaseUrl, "create table notes (id int primary key)");
});
afterAll(async () => {
  await gateway.close();
  await postgres.close();
});

function driver(through = gateway, connectionString = through.connectionString) {
  neonConfig.fetchEndpoint = through.url;
  return neon(connectionString);
}

async function ownGateway(...args: Parameters<typeof startGateway>) {
  const started = await startGateway(...args);
  onTestFinished(() => started.close());
  return started;
}

function post(body: string) {
  return fetch(gateway.url, { method: "POST", headers: { "neon-connection-string": databaseUrl }, body });
}

test("Postgres is durable, in UTF-8 and UTC, on loopback only and behind a password", async () => {
  const [settings] = await query(
    databaseUrl,
    `select current_setting('fsync') fsync, current_setting('server_encoding') encoding, upper('é') upper,
       current_setting('timezone') zone, current_setting('listen_addresses') addresses,
       current_setting('unix_socket_directories') sockets,
       (select array_agg(distinct auth_method) from pg_hba_file_rules) methods`,
  );
  expect(settings).toEqual({
    fsync: "on",
    encoding: "UTF8",
    upper: "É",
    zone: "UTC",
    addresses: "127.0.0.1",
    sockets: "",
    methods: ["scram-sha-256"],
  });
});

test("values make the round trip", async () => {
  const at = new Date("2030-01-02T03:04:05.678Z");
  const rows = await driver()`select ${"é😀"}::text text, ${null}::int nothing, ${at}::timestamptz at, true yes,
    ${["a", "b,c"]}::text[] list, ${{ a: 1 }}::jsonb json, ${Buffer.from([0, 255])}::bytea bytes, 9007199254740993 big`;
  expect(rows).toEqual([
    {
      text: "é😀",
      nothing: null,
      at,
      yes: true,
      list: ["a", "b,c"],
      json: { a: 1 },
      bytes: Buffer.from([0, 255]),
      big: "9007199254740993",
    },
  ]);
});

test("rows are raw text, as arrays only when asked", async () => {
  expect(await (await post('{"query": "select 1 one, true yes"}')).json()).toMatchObject({
    command: "SELECT",
    rowCount: 1,
    rows: [{ one: "1", yes: "t" }],
  });
  expect(await driver().query("select 1 a, 2 a", [], { arrayMode: true })).toEqual([[1, 2]]);
});

test("a batch is atomic, and its error has Postgres's fields", async () => {
  const sql = driver();
  const batch = sql.transaction([sql`insert into notes values (1)`, sql`insert into notes values (1)`]);
  await expect(batch).rejects.toMatchObject({ code: "23505", constraint: "notes_pkey", table: "notes" });
  expect(await sql.transaction([sql`insert into notes values (1)`, sql`select id from notes`])).toEqual([
    [],
    [{ id: 1 }],
  ]);
  expect(await query(databaseUrl, "delete from notes returning id")).toEqual([{ id: 1 }]);
});

test("a batch has the isolation and access that it asks for", async () => {
  const sql = driver();
  const modes = sql`select current_setting('transaction_isolation'), current_setting('transaction_deferrable')`;
  const options = { isolationLevel: "Serializable", readOnly: true, deferrable: true, arrayMode: true } as const;
  expect(await sql.transaction([modes], options)).toEqual([[["serializable", "on"]]]);
  await expect(sql.transaction([sql`delete from notes`], options)).rejects.toMatchObject({ code: "25006" });
});

test("a query is one statement, and leaves no transaction open", async () => {
  const sql = driver();
  await expect(sql`select 1; select 2`).rejects.toMatchObject({ code: "42601" });
  await sql`begin read only`;
  expect(await sql`show transaction_read_only`).toEqual([{ transaction_read_only: "off" }]);
});

test.each(["username", "password", "port", "pathname"] as const)("a wrong %s is refused", async (part) => {
  const url = new URL(databaseUrl);
  url[part] = "1";
  await expect(driver(gateway, url.href)`select 1`).rejects.toThrow("401");
});

test("malformed and oversized requests are refused, and large ones pass", async () => {
  expect((await fetch(gateway.url, { method: "POST", body: "{}" })).status).toBe(401);
  expect((await fetch(gateway.url)).status).toBe(404);
  for (const body of ["", "null", '{"query": 1}', '{"queries": [null]}']) expect((await post(body)).status).toBe(400);
  expect((await post(" ".repeat(64 * 2 ** 20 + 1))).status).toBe(413);
  expect((await post('{"query": "select 1"}'.padEnd(64 * 2 ** 20))).status).toBe(200);
});

test("it sets no limit on how long a connection may stay idle", async () => {
  const { headers } = await post('{"query": "select 1"}');
  expect([headers.get("connection"), headers.get("keep-alive")]).toEqual(["keep-alive", null]);
});

test("a database without a password is reached, and callers still need a secret", async () => {
  const rules = path.join(dir, "postgres/data/pg_hba.conf");
  const usualRules = readFileSync(rules);
  writeFileSync(rules, "host all trusted 127.0.0.1/32 trust\n");
  appendFileSync(rules, usualRules);
  await query(databaseUrl, "create role trusted login; select pg_reload_conf()");

  const open = `postgres://trusted@${new URL(databaseUrl).host}/postgres`;
  const own = await ownGateway(open);
  await expect.poll(() => driver(own)`select current_user`, PATIENCE).toEqual([{ current_user: "trusted" }]);
  await expect(driver(own, open)`select 1`).rejects.toThrow("401");
});

test.each(["fast", "immediate"] as const)("a %s stop is a 503, and it recovers after a restart", async (mode) => {
  const sql = driver();
  const underWay = sql`select pg_sleep(25)`.catch((error) => error.message);
  const sleepers = () => query(databaseUrl, "select from pg_stat_activity where wait_event = 'PgSleep'");
  await expect.poll(sleepers, PATIENCE).toHaveLength(1);
  await postgres.stop(mode);
  expect(await underWay).toContain("503");
  await expect(sql`select 1`).rejects.toThrow("503");
  await postgres.start();
  expect(await sql`select 1 one`).toEqual([{ one: 1 }]);
});

test("a slow statement and a frozen server both get an answer", async () => {
  const sql = driver(await ownGateway(databaseUrl, { connectMs: 700, statementMs: 200 }));
  const slow = () => sql`select pg_sleep(25)`.catch((error) => error.code);
  await expect.poll(slow, PATIENCE).toBe("57014");
  postgres.pause();
  try {
    // One takes the open connection, and the other has to make a new one.
    await Promise.all([1, 2].map(() => expect(sql`select 1`).rejects.toThrow("503")));
  } finally {
    postgres.resume();
  }
  await expect.poll(() => sql`select 1 one`, PATIENCE).toEqual([{ one: 1 }]);
});

test("no work starts for a caller that has gone", async () => {
  const own = await ownGateway(await createDatabase(databaseUrl, "abandoned"));
  const body = JSON.stringify({ query: "create role too_late" });
  postgres.pause();
  try {
    const caller = connect(Number(new URL(own.url).port), "127.0.0.1").resume();
    const headers = `host: gateway\r\nneon-connection-string: ${own.connectionString}\r\ncontent-length: ${body.length}`;
    caller.end(`POST /sql HTTP/1.1\r\n${headers}\r\n\r\n${body}`);
    await once(caller, "close");
  } finally {
    postgres.resume();
  }
  // The gateway is done once the session that it opened for the caller has come and gone.
  const finished = "select from pg_stat_database where datname = 'abandoned' and sessions = 1 and numbackends = 0";
  await expect.poll(() => query(databaseUrl, finished), PATIENCE).toHaveLength(1);
  expect(await query(databaseUrl, "select from pg_roles where rolname = 'too_late'")).toEqual([]);
});
