import { readdirSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import type pg from "pg";
import { ADMIN_SCOPE } from "../core/tokens/scopes.ts";
import { readVariables } from "./environment.ts";
import { messageOf, StackError } from "./errors.ts";
import { writePrivateFile } from "./system/private-files.ts";

export interface Admin {
  clientId: string;
  clientSecret: string;
  /** Unknown only if the first release wrote the file, and Postgres has been down ever since. */
  organizationId?: string | undefined;
}

export const ADMIN_FILE = "admin.env";

/** Whom the links that the local stack prints are for. */
export const LOCAL_PERSON = { email: "admin@agentidp.invalid", name: "Local admin" };

const setAsideName = ({ clientId }: Admin): string => `${ADMIN_FILE}.${clientId}`;

/** Quotes only what a shell would misread, so that usual values stay plain for every reader. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** A parser of env files stops at the first apostrophe in single quotes, so double ones serve where a shell allows. */
function envValue(text: string): string {
  return text.includes("'") && !/["$`\\]/.test(text) ? `"${text}"` : shellWord(text);
}

export function readAdmin(stateDir: string, name = ADMIN_FILE): Admin | undefined {
  const values = readVariables(path.join(stateDir, name));
  const { AGENTIDP_CLIENT_ID: clientId, AGENTIDP_CLIENT_SECRET: clientSecret } = values;
  const organizationId = values["AGENTIDP_ORGANIZATION_ISSUER"]?.split("/").at(-1);
  return clientId && clientSecret ? { clientId, clientSecret, organizationId } : undefined;
}

/**
 * The kept credential whose agent is in this database. One that belongs to another database is set aside and not
 * deleted, because its secret cannot be had again.
 */
export async function findAdmin(stateDir: string, client: pg.Client): Promise<Admin | undefined> {
  const inDatabase = async (admin: Admin | undefined): Promise<Admin | undefined> => {
    const statement = "select organization_id as id from agents where agent_id::text = $1";
    const [found] = admin ? (await client.query<{ id: string }>(statement, [admin.clientId])).rows : [];
    return admin && found && { ...admin, organizationId: found.id };
  };

  const current = readAdmin(stateDir);
  if (current) {
    const found = await inDatabase(current);
    if (found) return found;
    renameSync(path.join(stateDir, ADMIN_FILE), path.join(stateDir, setAsideName(current)));
  }
  for (const name of readdirSync(stateDir).filter((name) => name.startsWith(`${ADMIN_FILE}.`))) {
    const earlier = await inDatabase(readAdmin(stateDir, name));
    if (earlier) return earlier;
  }
  return undefined;
}

export async function lockOutWarnings({ clientId }: Admin, client: pg.Client): Promise<string[]> {
  const statement = "select status, scopes from agents where agent_id::text = $1";
  const [agent] = (await client.query<{ status: string; scopes: string[] }>(statement, [clientId])).rows;
  if (!agent || (agent.status === "active" && agent.scopes.includes(ADMIN_SCOPE))) return [];
  const state = agent.status === "active" ? `lacks the scope ${ADMIN_SCOPE}` : `is ${agent.status}`;
  const wayBack =
    agent.status === "decommissioned"
      ? "Run `npx agentidp organizations new-admin`, and put the new clientId and clientSecret in that file."
      : "Sign in to the dashboard to undo that.";
  return [`The agent in ${ADMIN_FILE} ${state}. ${wayBack}`];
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
  const { admin, organizationId } = (await response.json()) as { admin: Admin; organizationId: string };
  return { clientId: admin.clientId, clientSecret: admin.clientSecret, organizationId };
}

/** It is no recovery, so the sessions and passkeys of earlier starts go on. */
export async function makeSignInLink(url: string, operatorToken: string, organizationId: string): Promise<string> {
  const response = await fetch(`${url}/api/v1/organizations/${organizationId}/sign-in-link`, {
    method: "POST",
    headers: { authorization: `Bearer ${operatorToken}`, "content-type": "application/json" },
    body: JSON.stringify(LOCAL_PERSON),
  });
  const { signInUrl, message } = (await response.json()) as { signInUrl?: string; message?: string };
  if (signInUrl === undefined) throw new StackError(message ?? `The server answered ${response.status}`);
  return signInUrl;
}

export function writeAdmin(
  stateDir: string,
  url: string,
  issuer: string | undefined,
  admin: Admin,
  operatorToken: string,
): void {
  const lines = Object.entries({
    AGENTIDP_API_URL: url,
    AGENTIDP_CLIENT_ID: admin.clientId,
    AGENTIDP_CLIENT_SECRET: admin.clientSecret,
    ...(issuer && { AGENTIDP_ORGANIZATION_ISSUER: issuer }),
    OPERATOR_TOKEN: operatorToken,
  }).map(([name, value]) => `${name}=${envValue(value)}\n`);
  writePrivateFile(path.join(stateDir, ADMIN_FILE), lines.join(""));
  rmSync(path.join(stateDir, setAsideName(admin)), { force: true });
}
