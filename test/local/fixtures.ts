import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll } from "vitest";
import type { Admin } from "../../local/admin.ts";
import { withConnection } from "../../local/postgres/connection.ts";
import { localDatabaseUrl, LocalPostgres } from "../../local/postgres/server.ts";
import { reservePort } from "../../local/system/ports.ts";
import { Supervisor } from "../../local/system/supervisor.ts";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const PATIENCE = { timeout: 30_000, interval: 20 };

/** A directory that only this user may enter, with a space in its name. Call it first, so that it is removed last. */
export function scratchDir(): string {
  const dir = mkdtempSync(path.join(tmpdir(), "agentidp test-"));
  afterAll(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

export async function freePort(): Promise<number> {
  const reservation = await reservePort(0);
  reservation.release();
  return reservation.port;
}

export async function startPostgres(stateDir: string) {
  const options = { stateDir, port: await freePort(), password: "test-password" };
  const postgres = new LocalPostgres(new Supervisor(), options);
  await postgres.start();
  return { postgres, databaseUrl: localDatabaseUrl(options) };
}

export function query(databaseUrl: string, sql: string) {
  return withConnection(databaseUrl, async (client) => (await client.query(sql)).rows);
}

export async function createDatabase(serverUrl: string, name: string): Promise<string> {
  await query(serverUrl, `create database ${name}`);
  return new URL(`/${name}`, serverUrl).href;
}

export async function tokenStatus(url: string, { clientId, clientSecret }: Admin): Promise<number> {
  const response = await fetch(`${url}/api/v1/token`, {
    method: "POST",
    // A kept connection would outlive the Worker that these tests kill.
    headers: { authorization: `Basic ${btoa(`${clientId}:${clientSecret}`)}`, connection: "close" },
    body: new URLSearchParams({ grant_type: "client_credentials" }),
  });
  await response.arrayBuffer();
  return response.status;
}
