import { parseEnv } from "node:util";
import { readIfPresent } from "./system/private-files.ts";

/** The environment over the working directory's `.env`. A blank value counts as unset. */
export function readEnvironment(): Record<string, string | undefined> {
  // Editors on Windows add a byte order mark and carriage returns.
  const text = (readIfPresent(".env") ?? "").replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
  const entries = [...Object.entries(parseEnv(text)), ...Object.entries(process.env)];
  return Object.fromEntries(entries.filter(([, value]) => value?.trim()));
}
