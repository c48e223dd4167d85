import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { SECRET_SETTING_NAMES, SETTING_NAMES } from "../../core/config.ts";
import { StackError } from "../../local/errors.ts";
import type { Settings } from "../../local/settings.ts";

/** The settings file's CLOUDFLARE_ variables. */
export type Account = Record<string, string | undefined>;

export interface Release {
  workerName: string;
  domains: string[];
  needsWorkersDev: boolean;
  staticDir: string;
  settings: Settings;
  account: Account;
}

const WRANGLER = createRequire(import.meta.url).resolve("wrangler");
const ROOT = path.resolve(import.meta.dirname, "../..");
const CONFIG = path.join(ROOT, "wrangler.toml");
const SECRETS_FD = 3;

/** Cloudflare keeps a secret that an upload leaves out. This overwrites it, and the Worker reads it as unset. */
const BLANK = " ";

const FAILURES = {
  build: "The Worker did not build. Nothing was changed.",
  upload: "The database is migrated, but wrangler did not finish. It is safe to deploy again.",
};

/** The file loses its name before it is written, so that not even kill -9 leaves the secrets behind. */
function openSecrets(directory: string, settings: Settings): number {
  const file = path.join(directory, "secrets");
  const descriptor = openSync(file, "wx+", 0o600);
  rmSync(file);
  const secrets = Object.fromEntries(SECRET_SETTING_NAMES.map((name) => [name, settings[name] ?? BLANK]));
  writeSync(descriptor, JSON.stringify(secrets), 0);
  return descriptor;
}

/** Wrangler turns workers.dev off for a Worker with a custom domain, and only its file can say otherwise. */
function configFor(directory: string, { domains, needsWorkersDev }: Release): string[] {
  const text = readFileSync(CONFIG, "utf8");
  if (!needsWorkersDev || domains.length === 0 || /^workers_dev\b/m.test(text)) return [`--config=${CONFIG}`];
  const copy = path.join(directory, "wrangler.toml");
  writeFileSync(copy, `workers_dev = true\n${text}`);
  return [path.join(ROOT, "worker/index.ts"), `--config=${copy}`];
}

function argumentsFor(directory: string, release: Release): string[] {
  const { workerName, domains, staticDir, settings } = release;
  const secretNames = new Set<string>(SECRET_SETTING_NAMES);
  return [
    ...configFor(directory, release),
    `--name=${workerName}`,
    `--assets=${staticDir}`,
    `--secrets-file=/dev/fd/${SECRETS_FD}`,
    ...domains.map((domain) => `--domain=${domain}`),
    ...Object.entries(settings).flatMap(([name, value]) => (secretNames.has(name) ? [] : [`--var=${name}:${value}`])),
  ];
}

export function environmentFor(account: Account): NodeJS.ProcessEnv {
  const settingNames = new Set<string>(SETTING_NAMES);
  return {
    ...account,
    ...Object.fromEntries(Object.entries(process.env).filter(([name, value]) => value && !settingNames.has(name))),
    WRANGLER_SEND_METRICS: "false",
    WRANGLER_SEND_ERROR_REPORTS: "false",
    // The banner is what checks for updates.
    WRANGLER_HIDE_BANNER: "true",
    // Unsanitized, its debug log would show the upload.
    WRANGLER_LOG_SANITIZE: "true",
    WRANGLER_WRITE_LOGS: "false",
  };
}

/** What a command prints as JSON, or undefined if it fails. Nothing of it is shown, since it may be a token. */
export async function askWrangler(command: string[], account: Account): Promise<unknown> {
  const cwd = mkdtempSync(path.join(tmpdir(), "agentidp-deploy-"));
  try {
    // At another level, wrangler would print more than the JSON, or nothing.
    const options = { cwd, env: { ...environmentFor(account), WRANGLER_LOG: "log" } };
    const { stdout } = await promisify(execFile)(process.execPath, [WRANGLER, ...command, "--json"], options);
    return JSON.parse(stdout.slice(stdout.search(/^\{/m))) as unknown;
  } catch {
    return undefined;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** An upload carries code, variables and secrets as one version. A build is the same command, short of sending it. */
export async function runWrangler(step: keyof typeof FAILURES, release: Release): Promise<void> {
  // Outside the checkout, where wrangler would read .env.
  const cwd = mkdtempSync(path.join(tmpdir(), "agentidp-deploy-"));
  const secrets = openSecrets(cwd, release.settings);
  try {
    const args = [WRANGLER, "deploy", ...argumentsFor(cwd, release), ...(step === "build" ? ["--dry-run"] : [])];
    const wrangler = spawn(process.execPath, args, {
      cwd,
      env: environmentFor(release.account),
      stdio: ["inherit", "inherit", "inherit", secrets],
    });
    await once(wrangler, "close");
    if (wrangler.exitCode !== 0) throw new StackError(FAILURES[step]);
  } finally {
    closeSync(secrets);
    rmSync(cwd, { recursive: true, force: true });
  }
}
