import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { reservePort } from "../local/system/ports.ts";
import { Supervisor } from "../local/system/supervisor.ts";

const START_TIMEOUT_MS = 300_000;

export async function freePort() {
  const held = await reservePort(0);
  held.release();
  return held.port;
}

/** Owns processes and temporary files, and ends them all on `close`, also those that are still starting. */
export class Workspace {
  supervisor = new Supervisor();
  #root = mkdtempSync(path.join(tmpdir(), "agentidp-bench-"));
  #closing = new AbortController();
  #started = [];
  #closed;

  directory(name) {
    this.#closing.signal.throwIfAborted();
    return mkdtempSync(path.join(this.#root, `${name}-`));
  }

  /** `start` gets a signal that calls it off, and gives something with a `stop`. */
  own(start) {
    this.#closing.signal.throwIfAborted();
    const starting = start(this.#closing.signal);
    this.#started.push(starting);
    return starting;
  }

  /** Starts a program with its output in a file, and waits until that matches `ready`. */
  async launch([command, ...args], { cwd, env, ready, ending = { signal: "SIGKILL", graceMs: 0 } }) {
    const log = path.join(this.directory("log"), "output.log");
    const output = openSync(log, "a");
    const options = { cwd, env: { PATH: process.env.PATH, ...env }, stdio: ["ignore", output, output] };
    const child = this.supervisor.spawn(command, args, options, ending);
    closeSync(output);

    let outcome;
    void child.exited.then((how) => (outcome = how));
    for (const deadline = Date.now() + START_TIMEOUT_MS; !outcome && Date.now() < deadline; await sleep(50)) {
      const match = ready.exec(readFileSync(log, "utf8"));
      if (match) return { pid: child.process.pid, match };
    }
    throw new Error(`${command} ${args.join(" ")} did not start (${outcome ?? "timeout"}):\n${readFileSync(log)}`);
  }

  /** Ends all that `own` was given. */
  async stopServers() {
    await Promise.allSettled(this.#started.map(async (starting) => (await starting).stop()));
    this.#started = [];
  }

  close() {
    return (this.#closed ??= this.#endAll());
  }

  async #endAll() {
    this.#closing.abort();
    await Promise.allSettled([this.stopServers(), this.supervisor.close()]);
    rmSync(this.#root, { recursive: true, force: true });
  }
}
