import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { readConfig } from "../../core/config.ts";
import { StackError } from "../errors.ts";
import type { Settings } from "../settings.ts";
import { LOOPBACK } from "../system/ports.ts";
import { AT_ONCE, type Child, type Ending, type Supervisor } from "../system/supervisor.ts";
import { readBundle } from "./bundle.ts";
import { workerdConfig } from "./config.ts";
import { readableLine } from "./readable-log.ts";

const { default: WORKERD } = createRequire(import.meta.url)("workerd") as { default: string };
const CONTROL_FD = 3;
const DRAIN: Ending = { signal: "SIGTERM", graceMs: 1000 };

export interface WorkerOptions {
  stateDir: string;
  bundleDir: string;
  objectsDir: string;
  port: number;
  settings: Settings;
  log: string;
  cpu?: number | string;
  inspectorPort?: number;
  onCrash?: (outcome: string) => void;
}

async function isListening(child: Child): Promise<boolean> {
  const control = child.process.stdio[CONTROL_FD] as Readable;
  try {
    for await (const line of createInterface({ input: control })) {
      const message = JSON.parse(line) as { event?: string; socket?: string };
      if (message.event === "listen" && message.socket === "http") return true;
    }
    return false;
  } finally {
    control.resume();
  }
}

/** The Worker, run by workerd on its own socket. */
export class WorkerProcess {
  readonly #supervisor: Supervisor;
  readonly #options: WorkerOptions;
  #child: Child | undefined;

  constructor(supervisor: Supervisor, options: WorkerOptions) {
    this.#supervisor = supervisor;
    this.#options = options;
  }

  /** Undefined while the Worker is not running. */
  get pid(): number | undefined {
    return this.#child?.process.pid;
  }

  /** Overrides last for this run only. */
  async start(overrides: Settings = {}): Promise<void> {
    if (this.#child) throw new StackError("The Worker is already running.");
    const settings = { ...this.#options.settings, ...overrides };
    readConfig(settings);
    const child = this.#spawn(settings);
    if (!(await isListening(child))) {
      const where = this.#options.log === "inherit" ? "above" : `in ${this.#options.log}`;
      throw new StackError(`workerd did not start (${await child.exited}). Its output is ${where}.`);
    }
    this.#child = child;
    void child.exited.then((outcome) => {
      if (this.#child !== child) return;
      this.#child = undefined;
      this.#options.onCrash?.(outcome);
    });
  }

  kill(): Promise<void> {
    return this.#end(AT_ONCE);
  }

  /** Gives requests under way a moment to finish. */
  stop(): Promise<void> {
    return this.#end(DRAIN);
  }

  async #end(ending: Ending): Promise<void> {
    const child = this.#child;
    this.#child = undefined;
    await child?.end(ending);
  }

  #spawn(settings: Settings): Child {
    const { stateDir, bundleDir, objectsDir, port, log, cpu, inspectorPort } = this.#options;
    const configFile = path.join(stateDir, "workerd.capnp");
    const bundle = readBundle(bundleDir);
    writeFileSync(configFile, workerdConfig(bundle, readConfig(settings).KAFKA_TLS_CA));
    mkdirSync(objectsDir, { recursive: true, mode: 0o700 });

    const args = [
      "serve",
      configFile,
      `--import-path=${bundleDir}`,
      `--directory-path=objects=${objectsDir}`,
      `--socket-addr=http=${LOOPBACK}:${port}`,
      `--control-fd=${CONTROL_FD}`,
    ];
    if (bundle.staticDir) args.push(`--directory-path=static=${bundle.staticDir}`);
    if (inspectorPort !== undefined) args.push(`--inspector-addr=${LOOPBACK}:${inspectorPort}`);
    if (cpu !== undefined) args.unshift("--cpu-list", String(cpu), WORKERD);

    const output = log === "inherit" ? log : openSync(log, "a", 0o600);
    try {
      // Cloudflare runs Workers in UTC.
      const env = { PATH: process.env.PATH, TZ: "UTC", ...settings };
      const command = cpu === undefined ? WORKERD : "taskset";
      const stdout = output === "inherit" && process.stdout.isTTY ? "pipe" : output;
      const child = this.#supervisor.spawn(command, args, { env, stdio: ["ignore", stdout, output, "pipe"] }, DRAIN);
      if (child.process.stdout)
        createInterface({ input: child.process.stdout }).on("line", (line) => console.log(readableLine(line)));
      return child;
    } finally {
      if (output !== "inherit") closeSync(output);
    }
  }
}
