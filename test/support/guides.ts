import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished } from "vitest";

export const LOAD_ADMIN = "set -a; . .data/admin.env; set +a";

/** A folder like a user's after `npm start`, for this organization, with the files that the page says to save. */
export function folderFor(page, org, whenDone = onTestFinished) {
  const folder = mkdtempSync(path.join(tmpdir(), "agentidp-guide-"));
  whenDone(() => rmSync(folder, { recursive: true }));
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
export function start(folder, command, args, env, whenDone = onTestFinished) {
  const options = {
    cwd: folder,
    env: { PATH: process.env.PATH, ...env },
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  };
  const child = spawn(command, args, options);
  whenDone(() => {
    try {
      process.kill(-child.pid);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  });
  return child;
}

/** Gives what the commands print. */
export async function runScript(folder, commands, env, whenDone = onTestFinished) {
  // With the command not installed in that folder, npx would look for it in the registry.
  const npx = `npx() { shift; node "${path.resolve("dist/cli/main.js")}" "$@"; }`;
  const shell = start(folder, "sh", ["-eu", "-c", [npx, ...commands].join("\n")], env, whenDone);
  let output = "";
  shell.stdout.on("data", (chunk) => (output += chunk));
  const drained = once(shell.stdout, "end");
  const [code] = await once(shell, "exit");
  if (code !== 0) throw new Error(`The script failed with ${code} after printing: ${output}`);
  await drained;
  return output;
}

/** A page's `sh` blocks, and its output: each `text` block that comes next after one of them. `until` ends the page early. */
export function examplesOf(page, until = undefined) {
  const [markdown] = readFileSync(page, "utf8").split(until);
  const blocks = [...markdown.matchAll(/^```(\w+)\n(.*?)^```/gms)];
  const isRun = (block) => block?.[1] === "sh" && !block[2].startsWith("npm ");
  const outputs = blocks.filter(([, language], index) => language === "text" && isRun(blocks[index - 1]));
  return {
    commands: blocks.filter(isRun).map(([, , code]) => code),
    shown: outputs.map(([, , text]) => text).join(""),
  };
}

/** Runs a page's shell blocks as they are written. */
export function follow(page, org, env) {
  return runScript(folderFor(page, org), examplesOf(page).commands, env);
}

/**
 * Matches the whole of an output. `…` stands for a part of a word, such as the rest of an id, and on a line of its own
 * for any lines. Columns may have any width.
 */
export function patternOf(shown) {
  const lines = shown.trimEnd().split("\n");
  const ofLine = (line) =>
    line
      .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
      .replace(/ +/g, " +")
      .replaceAll("…", "\\S+");
  return new RegExp(`^${lines.map((line) => (line.trim() === "…" ? "(?:.*\\n)*?" : `${ofLine(line)}\\n`)).join("")}$`);
}

/**
 * Runs a page's examples twice in one folder, and compares all that a terminal would show with the page's output.
 * `addresses` maps an address in the page to the one that is used, and `end` is a last command that cleans up.
 */
export async function followTwice(page, org, { env, until, end = "", addresses, whenDone } = {}) {
  const { commands, shown } = examplesOf(page, until);
  expect(shown, `${page} shows no example with its output`).not.toBe("");
  const used = Object.entries({ "http://127.0.0.1:3000": org.server.url, ...addresses });
  const pattern = patternOf(used.reduce((text, [written, address]) => text.replaceAll(written, address), shown));
  const folder = folderFor(page, org, whenDone);
  for (const run of ["first", "second"]) {
    const output = await runScript(folder, ["exec 2>&1", ...commands, end], env, whenDone);
    // The comparison of texts is for its diff.
    if (!pattern.test(output)) expect(output, `The ${run} run of ${page}`).toBe(shown);
  }
}
