import { type ChildProcess, spawn, type SpawnOptions } from "node:child_process";
import { rmSync } from "node:fs";
import { messageOf, StackError } from "../errors.ts";
import { readIfPresent, writePrivateFile } from "./private-files.ts";
import { endFamily, identify, isRunning, type ProcessIdentity } from "./process-table.ts";

/** How to ask a process to stop, and how long it may take before it is killed. */
export interface Ending {
  signal: NodeJS.Signals;
  graceMs: number;
}

export const AT_ONCE: Ending = { signal: "SIGKILL", graceMs: 0 };

export interface Child {
  process: ChildProcess;
  /** Says how the process ended, such as "exit code 1". Never rejects. */
  exited: Promise<string>;
  end(ending?: Ending): Promise<void>;
}

interface Ledger {
  launcher: ProcessIdentity | undefined;
  children: (ProcessIdentity & Ending)[];
}

/** Starts a stack's processes and lists them in a file, so that a later start can end those that a crash left. */
export class Supervisor {
  readonly #ledgerFile: string | undefined;
  readonly #children = new Map<Child, Ledger["children"]>();
  #closed = false;

  constructor(ledgerFile?: string) {
    this.#ledgerFile = ledgerFile;
  }

  async endLeftovers(): Promise<void> {
    const text = this.#ledgerFile && readIfPresent(this.#ledgerFile);
    if (!text) return;
    const { launcher, children } = JSON.parse(text) as Ledger;
    // This is a copy of a running stack's state directory, and the processes belong to that stack.
    if (launcher && isRunning(launcher)) return;
    await Promise.all(children.map((child) => endFamily(child, child.signal, child.graceMs)));
  }

  spawn(command: string, args: string[], options: SpawnOptions, usualEnding: Ending): Child {
    if (this.#closed) throw new StackError("The stack is stopping.");
    const spawned = spawn(command, args, options);
    const identity = spawned.pid === undefined ? undefined : identify(spawned.pid);
    const child: Child = {
      process: spawned,
      exited: new Promise<string>((resolve) => {
        spawned.on("error", (error) => resolve(messageOf(error)));
        spawned.once("close", (code, signal) => resolve(signal ?? `exit code ${code}`));
      }).finally(() => this.#children.delete(child)),
      async end({ signal, graceMs } = usualEnding) {
        if (identity) await endFamily(identity, signal, graceMs);
        await child.exited;
      },
    };
    this.#children.set(child, identity ? [{ ...identity, ...usualEnding }] : []);
    this.#writeLedger();
    return child;
  }

  /** Runs a command to its end. If it fails, the error has its output. */
  async run(
    task: string,
    command: string,
    args: string[],
    options: SpawnOptions,
    extraFds: number[] = [],
  ): Promise<void> {
    const child = this.spawn(command, args, { ...options, stdio: ["ignore", "pipe", "pipe", ...extraFds] }, AT_ONCE);
    const output: Buffer[] = [];
    child.process.stdout?.on("data", (chunk: Buffer) => output.push(chunk));
    child.process.stderr?.on("data", (chunk: Buffer) => output.push(chunk));
    const outcome = await child.exited;
    if (child.process.exitCode !== 0) {
      throw new StackError(`Could not ${task} (${outcome}).\n${Buffer.concat(output).toString()}`.trim());
    }
  }

  /** Ends every process and refuses to start more. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([...this.#children.keys()].map((child) => child.end()));
    if (this.#ledgerFile) rmSync(this.#ledgerFile, { force: true });
  }

  #writeLedger(): void {
    if (!this.#ledgerFile) return;
    const ledger: Ledger = { launcher: identify(process.pid), children: [...this.#children.values()].flat() };
    writePrivateFile(this.#ledgerFile, JSON.stringify(ledger));
  }
}
