import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import path from "node:path";
import { SECRET_SETTING_NAMES, SETTING_NAMES } from "../../core/config.ts";
import { StackError } from "../../local/errors.ts";
import type { Settings } from "../../local/settings.ts";

export interface Release {
  workerName: string;
  domain: string | undefined;
  staticDir: string;
  settings: Settings;
  account: Record<string, string | undefined>;
}

const WRANGLER = createRequire(import.meta.url).resolve("wrangler");
const CONFIG = path.resolve(import.meta.dirname, "../../wrangler.toml");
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

function argumentsFor({ workerName, domain, staticDir, settings }: Release): string[] {
  const secretNames = new Set<string>(SECRET_SETTING_NAMES);
  return [
    `--config=${CONFIG}`,
    `--name=${workerName}`,
    `--assets=${staticDir}`,
    `--secrets-file=/dev/fd/${SECRETS_FD}`,
    ...(domain ? [`--domain=${domain}`] : []),
    ...Object.entries(settings).flatMap(([name, value]) => (secretNames.has(name) ? [] : [`--var=${name}:${value}`])),
  ];
}

function environmentFor({ account }: Release): NodeJS.ProcessEnv {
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

/** An upload carries code, variables and secrets as one version. A build is the same command, short of sending it. */
export async function runWrangler(step: keyof typeof FAILURES, release: Release): Promise<void> {
  // Outside the checkout, where wrangler would read .env.
  const cwd = mkdtempSync(path.join(tmpdir(), "agentidp-deploy-"));
  const secrets = openSecrets(cwd, release.settings);
  try {
    const args = [WRANGLER, "deploy", ...argumentsFor(release), ...(step === "build" ? ["--dry-run"] : [])];
    const wrangler = spawn(process.execPath, args, {
      cwd,
      env: environmentFor(release),
      stdio: ["inherit", "inherit", "inherit", secrets],
    });
    await once(wrangler, "close");
    if (wrangler.exitCode !== 0) throw new StackError(FAILURES[step]);
  } finally {
    closeSync(secrets);
    rmSync(cwd, { recursive: true, force: true });
  }
}
