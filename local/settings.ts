import { randomBytes } from "node:crypto";
import path from "node:path";
import { SETTING_NAMES } from "../core/config.ts";
import { readIfPresent, writePrivateFile } from "./system/private-files.ts";

export type Settings = Record<string, string>;

/** The Worker's settings among `values`. A blank one counts as unset, as it does in the Worker. */
export function pickSettings(values: Record<string, string | undefined>): Settings {
  return Object.fromEntries(
    SETTING_NAMES.flatMap((name) => {
      const value = values[name]?.trim();
      return value ? [[name, value]] : [];
    }),
  );
}

/** 256 random bits in hex, made on first use and kept in the state directory. */
export function keptSecret(stateDir: string, name: string): string {
  const file = path.join(stateDir, `${name}.secret`);
  const kept = readIfPresent(file);
  if (kept !== undefined) return kept.trim();
  const secret = randomBytes(32).toString("hex");
  writePrivateFile(file, secret);
  return secret;
}
