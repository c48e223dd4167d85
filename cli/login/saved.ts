// A person's login has a file of its own, so that refreshing it never rewrites the profiles.
import { mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../local/errors.ts";
import { readIfPresent, writePrivateFile } from "../../local/system/private-files.ts";
import { CliError } from "../failure.ts";
import { parseJson } from "../files/text.ts";
import { profilesFile } from "../profiles.ts";

export interface SavedLogin {
  issuer: string;
  refreshToken: string;
}

/** Longer than a refresh can take with its retries. */
const LONGEST_LOCK_MS = 60_000;

export function loginFile(profile: string): string {
  return path.join(path.dirname(profilesFile()), "logins", `${encodeURIComponent(profile)}.json`);
}

export function readLogin(file: string): SavedLogin | undefined {
  const text = readIfPresent(file);
  if (text === undefined) return undefined;
  const { issuer, refreshToken } = (parseJson(text, file) ?? {}) as Partial<SavedLogin>;
  if (typeof issuer !== "string" || typeof refreshToken !== "string")
    throw new CliError(`${file} is damaged. Delete it, and run \`agentidp login\``);
  return { issuer, refreshToken };
}

/** Call it under `withLock`. */
export function writeLogin(file: string, login: SavedLogin): void {
  writePrivateFile(file, `${JSON.stringify(login, null, 2)}\n`);
}

function isAbandoned(lock: string): boolean {
  const since = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
  if (Math.abs(Date.now() - since) > LONGEST_LOCK_MS) return true;
  try {
    // Signal 0 only asks whether the process exists. The file is empty for a moment after it is made.
    process.kill(Number(readIfPresent(lock)) || process.pid, 0);
    return false;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

/** Otherwise a slow process could save a token that others have replaced since, and its later use would end the grant. */
export async function withLock<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  const lock = `${file}.lock`;
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: "wx", mode: 0o600 });
      break;
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
      if (isAbandoned(lock)) rmSync(lock, { force: true });
      else await sleep(25);
    }
  }
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}
