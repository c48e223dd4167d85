import { existsSync, readFileSync, statSync } from "node:fs";
import { closest, distance } from "fastest-levenshtein";
import { SETTING_NAMES } from "../core/config.ts";
import { type Assignment, describeProblem, parseEnvFile } from "./env-file.ts";
import { StackError } from "./errors.ts";

type Variables = Record<string, string | undefined>;

const LOCAL_NAMES = [...SETTING_NAMES, "PORT", "STATE_DIR", "MONITORED_URL"];
const LONGEST_NAME = 64;

const lettersOf = (name: string): string => name.toUpperCase().replace(/[^A-Z\d]/g, "");

/** The setting whose name is a slip away from this one, or that this one abbreviates. */
function likelyMeant(name: string, known: string[]): string | undefined {
  const byLetters = new Map(known.map((each) => [lettersOf(each), each]));
  const letters = lettersOf(name.slice(0, LONGEST_NAME)).replace(/^AGENTIDP/, "");
  const nearest = closest(letters, [...byLetters.keys()]);
  if (distance(letters, nearest) <= Math.min(2, Math.floor(letters.length / 5))) return byLetters.get(nearest);
  const longer = [...byLetters.keys()].filter((each) => letters.length >= 6 && each.startsWith(letters));
  return longer.length === 1 ? byLetters.get(longer[0] ?? "") : undefined;
}

export interface SettingsFile {
  values: Variables;
  /** One line for each name that is not known. */
  unknown: string[];
  warnings: string[];
}

function describeUnknown({ name, line }: Assignment, file: string, known: string[]): string {
  const meant = likelyMeant(name, known);
  // A line of a key that lacks its quotes can read as a name.
  const isPrintable = meant !== undefined || /^[A-Z][A-Z\d_]{0,63}$/.test(name);
  return `${file}, line ${line}: ${isPrintable ? name : "its name"} is not a setting.${meant ? ` Did you mean ${meant}?` : ""}`;
}

/** `isForOthers` names the variables that are passed on to another program. */
export function readSettingsFile(file: string, known: string[], isForOthers: (name: string) => boolean): SettingsFile {
  const result: SettingsFile = { values: {}, unknown: [], warnings: [] };
  for (const assignment of parseEnvFile(readFileSync(file), file)) {
    const { value, line, problem, doubt } = assignment;
    const name = assignment.name.toUpperCase();
    if (!known.includes(name) && !isForOthers(name)) {
      result.unknown.push(describeUnknown(assignment, file, known));
      continue;
    }
    if (problem) throw new StackError(describeProblem(file, assignment));
    const warn = (text: string): number => result.warnings.push(`${file}, line ${line}: ${text}.`);
    if (name !== assignment.name) warn(`${assignment.name} is taken as ${name}`);
    if (doubt) warn(`${name} ${doubt}`);
    if ((result.values[name] || value) !== value) warn(`${name} is set again, and this line wins`);
    result.values[name] = value;
  }
  return result;
}

/** The environment is full of other programs' names, so only those that are nearly ours get a word. */
export function misspeltVariables(known: string[]): string[] {
  return Object.keys(process.env).flatMap((name) => {
    const meant = known.includes(name) ? undefined : likelyMeant(name, known);
    return meant && !process.env[meant] ? `${name} in the environment is not a setting. Did you mean ${meant}?` : [];
  });
}

/** The SDK's own variables, which a project that uses it keeps in the same file. */
const isForSdk = (name: string): boolean => name.startsWith("AGENTIDP_") && !likelyMeant(name, LOCAL_NAMES);

function readDotEnv(): SettingsFile {
  // Python's virtual environments are often in a folder of this name.
  if (statSync(".env", { throwIfNoEntry: false })?.isDirectory() === false)
    return readSettingsFile(".env", LOCAL_NAMES, isForSdk);
  const warnings = existsSync(".env.txt") ? [".env.txt is not read. Rename it to .env."] : [];
  return { values: {}, unknown: [], warnings };
}

/**
 * The environment over the working directory's `.env`. A blank value counts as unset. An unknown name gets only a
 * warning, because other programs read that file too.
 */
export function readEnvironment(): Variables {
  const { values, unknown, warnings } = readDotEnv();
  for (const warning of [...unknown, ...warnings, ...misspeltVariables(LOCAL_NAMES)])
    console.warn(`Warning: ${warning}`);
  const entries = [...Object.entries(values), ...Object.entries(process.env)];
  return Object.fromEntries(entries.filter(([, value]) => value?.trim()));
}

/** All that a file such as `admin.env` sets, or nothing if it is not there. */
export function readVariables(file: string): Variables {
  if (!existsSync(file)) return {};
  const assignments = parseEnvFile(readFileSync(file), file);
  const broken = assignments.find(({ problem }) => problem);
  if (broken) throw new StackError(describeProblem(file, broken));
  return Object.fromEntries(assignments.map(({ name, value }) => [name, value]));
}
