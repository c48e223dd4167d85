// AGNTCY's own command, `issuer`.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";

const VERSION = "v0.0.16";
const run = promisify(execFile);

export const VERIFIER_FOLDER = path.resolve(".tools", `agntcy-${VERSION}`);
const binary = path.join(VERIFIER_FOLDER, "issuer");

export async function installVerifier() {
  if (existsSync(binary)) return;
  await run("go", ["install", `github.com/agntcy/identity/cmd/issuer@${VERSION}`], {
    env: { ...process.env, GOBIN: VERIFIER_FOLDER },
  });
}

/** Gives what the command prints for a good `vcs.json`, and otherwise throws its error. */
export async function verify({ url }, badges) {
  const home = mkdtempSync(path.join(tmpdir(), "agentidp-agntcy-"));
  try {
    writeFileSync(path.join(home, "vcs.json"), JSON.stringify(badges));
    const { stdout } = await run(binary, ["verify", "-f", "vcs.json", "-i", url], { cwd: home, env: { HOME: home } });
    // It also exits with 0 when it has skipped a badge.
    if (!stdout.includes("Badge verified successfully!")) throw new Error(stdout);
    return stdout;
  } finally {
    rmSync(home, { recursive: true });
  }
}
