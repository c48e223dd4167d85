import { parseArgs } from "node:util";
import { messageOf, StackError } from "../../local/errors.ts";

export interface Options {
  isDryRun: boolean;
  settingsFile: string | undefined;
  workerName: string;
}

const USAGE = "Usage: npm run deploy -- [--dry-run] [--settings <file>] [--name <worker>]";

export function readOptions(args: string[]): Options {
  try {
    const { values } = parseArgs({
      args,
      options: {
        "dry-run": { type: "boolean", default: false },
        settings: { type: "string" },
        name: { type: "string", default: "agentidp" },
      },
    });
    // Without the `--`, npm keeps the flag for itself and runs the script all the same.
    const isDryRun = values["dry-run"] || process.env.npm_config_dry_run === "true";
    return { isDryRun, settingsFile: values.settings, workerName: values.name };
  } catch (error) {
    throw new StackError(`${messageOf(error)}\n${USAGE}`);
  }
}
