// An organization's own folder in Vault. No path to a record is made anywhere else.
import type { Config } from "../config.ts";
import { VaultError } from "../vaults/client.ts";
import { describeSecret, listFolder } from "../vaults/kv.ts";

export const MOST_RECORDS = 1_000;
const LONGEST_PATH = 256;
/** A Worker has 6 connections. */
const AT_ONCE = 6;
const RETRY_PAUSES_MS = [1_000, 2_000];

/** Whether the path stays inside the folder, however Vault or a proxy before it cleans or decodes paths. */
export function isPlainPath(path: string): boolean {
  const isPlainName = (name: string): boolean => !/^[\s.]*$|[\\%\p{Cc}\p{Cs}]/u.test(name);
  return path.length <= LONGEST_PATH && path.split("/").every(isPlainName);
}

export function folderOf(organizationId: string): string {
  return `agentidp/organizations/${organizationId}/records/`;
}

export function pathInVault(organizationId: string, path: string): string {
  if (!isPlainPath(path)) throw new VaultError("terminal", "was not asked: the path leaves the folder");
  return folderOf(organizationId) + path;
}

export interface FolderEntry {
  /** Its path in Vault, or its UID in Keeper. */
  link: string;
  title: string;
  revision: number;
}

/** A store's title for a secret, made fit for a record. */
export function titleOf(given: string | undefined, fallback: string): string {
  return (given?.replace(/\p{Cc}/gu, " ").trim() || fallback).slice(0, 200).toWellFormed();
}

/** Retries transient faults, because reading a large folder can run into Vault's rate quota. */
async function describePatiently(config: Config, path: string): ReturnType<typeof describeSecret> {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      return await describeSecret(config, path);
    } catch (error) {
      if (!(error instanceof VaultError) || error.kind !== "transient") throw error;
      await scheduler.wait(pause);
    }
  }
  return describeSecret(config, path);
}

/** Every secret in the folder and below it. Its title is the `title` of its custom metadata, or else its name. */
export async function readFolder(config: Config, organizationId: string): Promise<FolderEntry[]> {
  const folders = [""];
  const paths: string[] = [];
  for (const folder of folders) {
    for (const name of await listFolder(config, folderOf(organizationId) + folder)) {
      const path = folder + name;
      if (isPlainPath(path.replace(/\/$/, ""))) (path.endsWith("/") ? folders : paths).push(path);
    }
    if (paths.length > MOST_RECORDS || folders.length > MOST_RECORDS)
      throw new VaultError("persistent", `has more than ${MOST_RECORDS} secrets or folders in this folder`);
  }

  const entries: FolderEntry[] = [];
  async function describeRest(): Promise<void> {
    for (let path; (path = paths.pop());) {
      const secret = await describePatiently(config, pathInVault(organizationId, path));
      const title = titleOf(secret?.title, path.slice(path.lastIndexOf("/") + 1));
      if (secret) entries.push({ link: path, title, revision: secret.version });
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, describeRest)).finally(() => (paths.length = 0));
  return entries;
}
