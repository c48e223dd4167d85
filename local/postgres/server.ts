import { chownSync, closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { StackError } from "../errors.ts";
import { LOOPBACK } from "../system/ports.ts";
import { readIfPresent } from "../system/private-files.ts";
import { familyOf, identify, sendSignal } from "../system/process-table.ts";
import type { Child, Ending, Supervisor } from "../system/supervisor.ts";
import { type Account, chooseAccount, PostgresInstall } from "./install.ts";

const USER = "agentidp";
const HOME_FD = 3;
const START_ATTEMPTS = 5;
const SHUTDOWN = {
  fast: { signal: "SIGINT", graceMs: 10_000 },
  immediate: { signal: "SIGQUIT", graceMs: 10_000 },
} satisfies Record<string, Ending>;

export interface PostgresControl {
  /** Undefined while Postgres is not running. */
  readonly pid: number | undefined;
  stop(mode?: keyof typeof SHUTDOWN): Promise<void>;
  start(): Promise<void>;
  /** Freezes every Postgres process, so that connections hang instead of failing. */
  pause(): void;
  resume(): void;
}

export interface PostgresOptions {
  stateDir: string;
  port: number;
  password: string;
}

export function localDatabaseUrl({ port, password }: PostgresOptions): string {
  return `postgres://${USER}:${password}@${LOOPBACK}:${port}/postgres`;
}

/** A real Postgres that keeps its data in the state directory. */
export class LocalPostgres implements PostgresControl {
  readonly #supervisor: Supervisor;
  readonly #options: PostgresOptions;
  readonly #install: PostgresInstall;
  readonly #home: string;
  readonly #homeFd: number;
  /** The same directory as Postgres names it. */
  readonly #homeForPostgres: string;
  readonly #account: Account | undefined;
  #binDir: string | undefined;
  #child: Child | undefined;

  constructor(supervisor: Supervisor, options: PostgresOptions) {
    this.#supervisor = supervisor;
    this.#options = options;
    this.#install = new PostgresInstall(options.stateDir);
    this.#home = path.join(options.stateDir, "postgres");
    mkdirSync(this.#home, { recursive: true, mode: 0o700 });
    this.#account = chooseAccount(this.#home);
    // An inherited descriptor leads to the directory even when only root may enter those above it.
    this.#homeFd = openSync(this.#home, "r");
    this.#homeForPostgres = this.#account && process.platform === "linux" ? `/proc/self/fd/${HOME_FD}` : this.#home;
  }

  get pid(): number | undefined {
    return this.#child?.process.pid;
  }

  async start(): Promise<void> {
    if (this.#child) throw new StackError("Postgres is already running.");
    const binDir = (this.#binDir ??= await this.#install.locate(this.#account));
    if (!existsSync(path.join(this.#home, "data"))) await this.#initialize(binDir);

    const logFile = path.join(this.#options.stateDir, "postgres.log");
    // Postgres will not start until the last process of a killed predecessor has noticed and left.
    for (let attempt = 1; attempt <= START_ATTEMPTS; attempt++) {
      if (await this.#launch(binDir, logFile)) return;
      await sleep(200 * attempt);
    }
    throw new StackError(`Postgres did not start. Its output is in ${logFile}.`);
  }

  async stop(mode: keyof typeof SHUTDOWN = "fast"): Promise<void> {
    await this.#child?.end(SHUTDOWN[mode]);
  }

  pause(): void {
    this.#signalAll("SIGSTOP");
  }

  resume(): void {
    this.#signalAll("SIGCONT");
  }

  async close(): Promise<void> {
    await this.stop();
    closeSync(this.#homeFd);
    this.#install.removeCopy();
  }

  #signalAll(signal: NodeJS.Signals): void {
    const postmaster = this.pid === undefined ? undefined : identify(this.pid);
    if (!postmaster) throw new StackError("Postgres is not running.");
    // The postmaster goes first, so that it cannot add a child after the list is made.
    sendSignal(postmaster, signal);
    for (const member of familyOf(postmaster)) sendSignal(member, signal);
  }

  /** Builds the cluster under another name, so that an interrupted first run leaves no half-made one. */
  async #initialize(binDir: string): Promise<void> {
    const draft = path.join(this.#home, "draft");
    const passwordFile = path.join(this.#home, "password");
    for (const leftover of [draft, passwordFile]) rmSync(leftover, { recursive: true, force: true });
    writeFileSync(passwordFile, this.#options.password, { mode: 0o600, flag: "wx" });
    if (this.#account) chownSync(passwordFile, this.#account.uid, this.#account.gid);

    const args = [
      `--pgdata=${this.#homeForPostgres}/draft`,
      `--pwfile=${this.#homeForPostgres}/password`,
      `--username=${USER}`,
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      "--locale=C",
      "--locale-provider=builtin",
      "--builtin-locale=C.UTF-8",
    ];
    const options = { ...this.#account, cwd: "/", env: { TZ: "UTC" } };
    try {
      await this.#supervisor.run("create the database", path.join(binDir, "initdb"), args, options, [this.#homeFd]);
    } finally {
      rmSync(passwordFile);
    }
    renameSync(draft, path.join(this.#home, "data"));
  }

  async #launch(binDir: string, logFile: string): Promise<boolean> {
    const pidFile = path.join(this.#home, "data/postmaster.pid");
    // The state directory is locked and leftovers are ended, but Postgres would take a zombie or a reused id for a
    // rival.
    rmSync(pidFile, { force: true });

    const args = [
      ...["-D", `${this.#homeForPostgres}/data`],
      `--listen_addresses=${LOOPBACK}`,
      `--port=${this.#options.port}`,
      "--unix_socket_directories=",
      "--timezone=UTC",
    ];
    const log = openSync(logFile, "a", 0o600);
    try {
      this.#child = this.#supervisor.spawn(
        path.join(binDir, "postgres"),
        args,
        { ...this.#account, cwd: "/", env: { LC_ALL: "C" }, stdio: ["ignore", log, log, this.#homeFd] },
        SHUTDOWN.fast,
      );
    } finally {
      closeSync(log);
    }
    void this.#child.exited.then(() => (this.#child = undefined));

    while (this.#child) {
      // The file's eighth line is the server's status, which is also what pg_ctl waits on.
      if (readIfPresent(pidFile)?.split("\n")[7]?.trim() === "ready") return true;
      await sleep(20);
    }
    return false;
  }
}
