import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished, vi } from "vitest";

/** A home of its own for a program, and a proxy that fails the test if it is asked for anything beyond loopback. */
export async function newHome() {
  const HOME = mkdtempSync(path.join(tmpdir(), "agentidp-client-"));
  const strays = [];
  const refuse = (request) => {
    strays.push(request.url);
    request.socket.destroy();
  };
  const proxy = createServer(refuse).on("connect", refuse);
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    proxy.close();
    rmSync(HOME, { recursive: true, force: true, maxRetries: 3 });
    expect(strays).toEqual([]);
  });
  const address = `http://127.0.0.1:${proxy.address().port}`;
  return {
    HOME,
    PATH: [path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
    HTTP_PROXY: address,
    HTTPS_PROXY: address,
    NO_PROXY: "127.0.0.1,localhost",
    NODE_USE_ENV_PROXY: "1",
    NO_COLOR: "1",
  };
}

/** Starts a program in a process group of its own, which ends with the test. */
export function launch(command, args, env) {
  const child = spawn(command, args, { cwd: env.HOME, env, detached: true });
  const closed = once(child, "close");
  let [output, position, hasEnded] = ["", 0, false];
  child.on("close", () => (hasEnded = true));
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const printed = () => stripVTControlCharacters(output);
  onTestFinished(async ({ task }) => {
    if (task.result.state === "fail") console.log(`${command} printed:\n${printed()}`);
    if (!hasEnded) process.kill(-child.pid, "SIGKILL");
    await closed;
  });
  return {
    type: (line) => child.stdin.write(`${line}\n`),
    /** The next match in what it prints. */
    async read(pattern) {
      const find = () => pattern.exec(printed().slice(position));
      await vi.waitUntil(() => hasEnded || find(), { timeout: 40_000 });
      const match = find();
      if (!match) throw new Error(`It ended without printing ${pattern}`);
      position += match.index + match[0].length;
      return match[1] ?? match[0];
    },
    async end() {
      const [code] = await closed;
      return { code, output: printed() };
    },
  };
}

/** The same, on a terminal. */
export function launchInPty(python, command, args, env) {
  const inPty = "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";
  return launch(python, ["-c", inPty, command, ...args], env);
}
