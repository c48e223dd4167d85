import { readdirSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import type pg from "pg";
import { messageOf, StackError } from "./errors.ts";
import { readIfPresent, writePrivateFile } from "./system/private-files.ts";

export interface Admin {
  clientId: string;
  clientSecret: string;
}

export const ADMIN_FILE = "admin.env";

const setAsideName = ({ clientId }: Admin): string => `${ADMIN_FILE}.${clientId}`;

/** Quotes only what a shell would misread, so that usual values stay plain for every reader. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function readAdmin(stateDir: string, name = ADMIN_FILE): Admin | undefined {
  const values = parseEnv(readIfPresent(path.join(stateDir, name)) ?? "");
  const { AGENTIDP_CLIENT_ID: clientId, AGENTIDP_CLIENT_SECRET: clientSecret } = values;
  return clientId && clientSecret ? { clientId, clientSecret } : undefined;
}

/**
 * The kept credential whose agent is in this database. One that belongs to another database is set aside and not
 * deleted, because its secret cannot be had again.
 */
export async function findAdmin(stateDir: string, client: pg.Client): Promise<Admin | undefined> {
  const isInDatabase = async ({ clientId }: Admin): Promise<boolean> =>
    (await client.query("select from agents where agent_id::text = $1", [clientId])).rowCount === 1;

  const current = readAdmin(stateDir);
  if (current) {
    if (await isInDatabase(current)) return current;
    renameSync(path.join(stateDir, ADMIN_FILE), path.join(stateDir, setAsideName(current)));
  }
  for (const name of readdirSync(stateDir).filter((name) => name.startsWith(`${ADMIN_FILE}.`))) {
    const earlier = readAdmin(stateDir, name);
    if (earlier && (await isInDatabase(earlier))) return earlier;
  }
  return undefined;
}

export async function createOrganization(url: string, operatorToken: string, signal?: AbortSignal): Promise<Admin> {
  const response = await fetch(`${url}/api/v1/organizations`, {
    method: "POST",
    headers: { authorization: `Bearer ${operatorToken}`, "content-type": "application/json" },
    body: JSON.stringify({ name: "Local", tier: "enterprise" }),
    signal,
  }).catch((error: unknown) => {
    throw new StackError(`Could not create the first organization: ${messageOf(error)}`);
  });
  if (response.status !== 201) {
    throw new StackError(`Could not create the first organization: ${response.status} ${await response.text()}`);
  }
  const { admin } = (await response.json()) as { admin: Admin };
  return { clientId: admin.clientId, clientSecret: admin.clientSecret };
}

export function writeAdmin(stateDir: string, url: string, admin: Admin, operatorToken: string): void {
  const lines = Object.entries({
    AGENTIDP_API_URL: url,
    AGENTIDP_CLIENT_ID: admin.clientId,
    AGENTIDP_CLIENT_SECRET: admin.clientSecret,
    OPERATOR_TOKEN: operatorToken,
  }).map(([name, value]) => `${name}=${shellWord(value)}\n`);
  writePrivateFile(path.join(stateDir, ADMIN_FILE), lines.join(""));
  rmSync(path.join(stateDir, setAsideName(admin)), { force: true });
}
