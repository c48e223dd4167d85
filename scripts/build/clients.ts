import { execFile } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";

export const ROOT = path.resolve(import.meta.dirname, "../..");

/** The type checker has a run of its own. */
export async function buildSdk(): Promise<void> {
  const sdk = path.join(ROOT, "sdk/typescript");
  rmSync(path.join(sdk, "dist"), { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  await promisify(execFile)(process.execPath, [tsc, "--noCheck", "-p", sdk]);
}

/** Node runs no TypeScript from node_modules, and the installed command must work on Node 20. */
export async function buildCli(): Promise<void> {
  // Two levels down, like local/postgres, whose modules find migrations/ from where they are.
  const outdir = path.join(ROOT, "dist/cli");
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: [path.join(ROOT, "cli/main.ts")],
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    alias: {
      // Bundled, so that the package need not install all of core-js for three functions.
      "core-js": path.join(ROOT, "node_modules/core-js"),
      // It runs on Node 20 but asks for 22, so installing it would print a warning.
      canonicalize: path.join(ROOT, "node_modules/canonicalize/lib/canonicalize.js"),
    },
    logLevel: "warning",
  });
}
