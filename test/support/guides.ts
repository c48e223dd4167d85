import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export const LOAD_ADMIN = "set -a; . .data/admin.env; set +a";

/** A folder like a user's after `npm start`, for this organization, with the files that the page says to save. */
export function folderFor(page, org) {
  const folder = mkdtempSync(path.join(tmpdir(), "agentidp-guide-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  symlinkSync(path.resolve("node_modules"), path.join(folder, "node_modules"));
  mkdirSync(path.join(folder, ".data"));
  const { clientId, clientSecret } = org.adminClient;
  writeFileSync(
    path.join(folder, ".data/admin.env"),
    `AGENTIDP_API_URL=${org.server.url}\nAGENTIDP_CLIENT_ID=${clientId}\nAGENTIDP_CLIENT_SECRET=${clientSecret}\n` +
      `AGENTIDP_ORGANIZATION_ISSUER=${org.issuer}\n`,
  );
  for (const [, name, code] of readFileSync(page, "utf8").matchAll(
    /as\s`([\w.-]+)`:\n\n```(?:js|python)\n(.*?)```/gs,
  )) {
    writeFileSync(path.join(folder, name), code);
  }
  return folder;
}

/** Starts a command in a process group of its own, which ends with the test. */
export function start(folder, command, args, env) {
  const options = {
    cwd: folder,
    env: { PATH: process.env.PATH, ...env },
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  };
  const child = spawn(command, args, options);
  onTestFinished(() => {
    try {
      process.kill(-child.pid);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  });
  return child;
}

/** Gives what the commands print. */
export async function runScript(folder, commands, env) {
  // With the command not installed in that folder, npx would look for it in the registry.
  const npx = `npx() { shift; node "${path.resolve("dist/cli/main.js")}" "$@"; }`;
  const shell = start(folder, "sh", ["-eu", "-c", [npx, ...commands].join("\n")], env);
  let output = "";
  shell.stdout.on("data", (chunk) => (output += chunk));
  const drained = once(shell.stdout, "end");
  const [code] = await once(shell, "exit");
  if (code !== 0) throw new Error(`The script failed with ${code} after printing: ${output}`);
  await drained;
  return output;
}

/** Runs a page's shell blocks as they are written. */
export function follow(page, org, env) {
  const blocks = [...readFileSync(page, "utf8").matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block);
  return runScript(
    folderFor(page, org),
    blocks.filter((block) => !block.startsWith("npm ")),
    env,
  );
}
