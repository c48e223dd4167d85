import { mkdirSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { readIfPresent, writePrivateFile } from "../local/system/private-files.ts";
import { CliError } from "./failure.ts";
import { parseJson } from "./files/text.ts";

export interface Profile {
  baseUrl: string;
  issuer?: string | undefined;
  organizationIssuer?: string | undefined;
  clientId?: string | undefined;
  clientSecret?: string | undefined;
  privateKeyFile?: string | undefined;
  operatorToken?: string | undefined;
}

export const DEFAULT_PROFILE = "default";

export function profilesFile(): string {
  const { AGENTIDP_CONFIG, XDG_CONFIG_HOME } = process.env;
  return AGENTIDP_CONFIG || path.join(XDG_CONFIG_HOME || path.join(homedir(), ".config"), "agentidp/config.json");
}

export function readProfiles(): Map<string, Profile> {
  const file = profilesFile();
  const text = readIfPresent(file);
  if (text === undefined) return new Map();
  const { profiles } = (parseJson(text, file) ?? {}) as { profiles?: Record<string, Profile | null> };
  if (
    typeof profiles !== "object" ||
    Object.values(profiles ?? [null]).some((each) => typeof each?.baseUrl !== "string")
  )
    throw new CliError(`${file} must have "profiles", each with a "baseUrl"`);
  return new Map(Object.entries(profiles as Record<string, Profile>));
}

export function writeProfiles(profiles: Map<string, Profile>): void {
  mkdirSync(path.dirname(profilesFile()), { recursive: true, mode: 0o700 });
  writePrivateFile(profilesFile(), `${JSON.stringify({ profiles: Object.fromEntries(profiles) }, null, 2)}\n`);
}
