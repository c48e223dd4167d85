import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Supervisor } from "../system/supervisor.ts";

/** What workerd must know from wrangler.toml. */
export interface Manifest {
  mainModule: string;
  compatibilityDate: string;
  compatibilityFlags: string[];
  durableObjects: { name: string; className: string }[];
}

export interface Bundle extends Manifest {
  wasmModules: string[];
  /** The dashboard's files, if the bundle has them. */
  staticDir: string | undefined;
}

const ROOT = path.resolve(import.meta.dirname, "../..");
const MANIFEST = "manifest.json";
const STATIC = "static";

function listWasmModules(bundleDir: string): string[] {
  return readdirSync(bundleDir).filter((name) => name.endsWith(".wasm"));
}

export function buildDashboard(outDir: string, supervisor = new Supervisor()): Promise<void> {
  const vite = path.join(createRequire(import.meta.url).resolve("vite/package.json"), "../bin/vite.js");
  // Each build has a folder of its own, so those of two stacks need not exclude each other.
  const args = [vite, "build", "--bypass-lock", "--configLoader=native", "--logLevel=warn", `--outDir=${outDir}`];
  const options = { cwd: path.join(ROOT, "dashboard"), env: { PATH: process.env.PATH } };
  return supervisor.run("build the dashboard", process.execPath, args, options);
}

/** Builds into `outDir` the very bundle that a deploy would upload. */
export async function buildBundle(outDir: string, supervisor = new Supervisor()): Promise<void> {
  const bundleDir = path.resolve(outDir);
  const home = path.join(bundleDir, "wrangler-home");
  // wrangler insists on a folder of assets, though it puts none of them in the bundle.
  const noAssets = path.join(home, "no-assets");
  mkdirSync(noAssets, { recursive: true });
  // Old Wasm modules are removed: their names carry a hash, so a new build would not replace them.
  for (const name of listWasmModules(bundleDir)) rmSync(path.join(bundleDir, name));

  const env = {
    PATH: process.env.PATH,
    HOME: home,
    WRANGLER_CACHE_DIR: home,
    WRANGLER_SEND_METRICS: "false",
    WRANGLER_SEND_ERROR_REPORTS: "false",
    WRANGLER_WRITE_LOGS: "false",
    // The banner is what checks for updates.
    WRANGLER_HIDE_BANNER: "true",
    CLOUDFLARE_CF_FETCH_ENABLED: "false",
  };
  const config = path.join(ROOT, "wrangler.toml");
  const wrangler = createRequire(import.meta.url).resolve("wrangler");
  const writeManifest = path.join(import.meta.dirname, "write-manifest.ts");
  // Run outside the checkout, where wrangler would read .env.
  const node = (task: string, args: string[]): Promise<void> =>
    supervisor.run(task, process.execPath, args, { cwd: home, env });
  await Promise.all([
    node("build the Worker", [
      wrangler,
      "deploy",
      "--dry-run",
      "--config",
      config,
      "--outdir",
      bundleDir,
      "--assets",
      noAssets,
    ]),
    buildDashboard(path.join(bundleDir, STATIC), supervisor),
    node("read wrangler.toml", [writeManifest, config, path.join(bundleDir, MANIFEST)]),
  ]);
  rmSync(home, { recursive: true });
}

export function readBundle(bundleDir: string): Bundle {
  const manifest = JSON.parse(readFileSync(path.join(bundleDir, MANIFEST), "utf8")) as Manifest;
  const staticDir = path.join(bundleDir, STATIC);
  return {
    ...manifest,
    wasmModules: listWasmModules(bundleDir),
    staticDir: existsSync(staticDir) ? staticDir : undefined,
  };
}
