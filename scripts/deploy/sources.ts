import { SETTING_NAMES } from "../../core/config.ts";
import { misspeltVariables, readSettingsFile, type SettingsFile } from "../../local/environment.ts";
import { StackError } from "../../local/errors.ts";
import { pickSettings, type Settings } from "../../local/settings.ts";

export interface Sources {
  settings: Settings;
  /** The file's CLOUDFLARE_ variables, which are for wrangler. */
  account: Record<string, string | undefined>;
  warnings: string[];
}

const isForWrangler = (name: string): boolean => name.startsWith("CLOUDFLARE_");

/** The environment over `file`. No file is read unasked, since `.env` holds the local stack's secrets. */
export function readSources(file: string | undefined): Sources {
  const { values, unknown, warnings }: SettingsFile =
    file === undefined
      ? { values: {}, unknown: [], warnings: [] }
      : readSettingsFile(file, SETTING_NAMES, isForWrangler);
  // A misspelt name would otherwise clear the secret that it was meant to set.
  if (unknown.length > 0) throw new StackError(unknown.join("\n"));
  const fromFile = pickSettings(values);
  const fromEnvironment = pickSettings(process.env);
  const settings = { ...fromFile, ...fromEnvironment };
  return {
    settings,
    account: Object.fromEntries(Object.entries(values).filter(([name]) => isForWrangler(name))),
    warnings: [
      ...warnings,
      ...misspeltVariables(SETTING_NAMES),
      ...Object.keys(fromFile)
        .filter((name) => settings[name] !== fromFile[name])
        .map((name) => `${name} from the environment replaces the one in ${file}.`),
    ],
  };
}
