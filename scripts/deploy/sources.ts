import { readFileSync } from "node:fs";
import { parseEnv } from "node:util";
import { SETTING_NAMES } from "../../core/config.ts";
import { StackError } from "../../local/errors.ts";
import { pickSettings, type Settings } from "../../local/settings.ts";

export interface Sources {
  settings: Settings;
  /** The file's CLOUDFLARE_ variables, which are for wrangler. */
  account: Record<string, string | undefined>;
  warnings: string[];
}

const isForWrangler = (name: string): boolean => name.startsWith("CLOUDFLARE_");

function readSettingsFile(file: string): Record<string, string | undefined> {
  const text = readFileSync(file, "utf8");
  const values = parseEnv(text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n"));
  // A misspelt name would otherwise clear the secret that it was meant to set.
  const known = new Set<string>(SETTING_NAMES);
  const unknown = Object.keys(values).filter((name) => !known.has(name) && !isForWrangler(name));
  if (unknown.length === 0) return values;
  // The last line of a key that lacks its quotes reads as a name.
  const printable = unknown.map((name) => (/^[A-Z_]+$/.test(name) ? name : "a line that is not NAME=value"));
  throw new StackError(`${file} has what is not a setting of the Worker: ${[...new Set(printable)].join(", ")}`);
}

/** The environment over `file`. No file is read unasked, since `.env` holds the local stack's secrets. */
export function readSources(file: string | undefined): Sources {
  const values = file === undefined ? {} : readSettingsFile(file);
  const fromFile = pickSettings(values);
  const fromEnvironment = pickSettings(process.env);
  const settings = { ...fromFile, ...fromEnvironment };
  return {
    settings,
    account: Object.fromEntries(Object.entries(values).filter(([name]) => isForWrangler(name))),
    warnings: Object.keys(fromFile)
      .filter((name) => settings[name] !== fromFile[name])
      .map((name) => `${name} from the environment replaces the one in ${file}.`),
  };
}
