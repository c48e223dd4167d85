import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../errors.ts";

/** Process ids are reused, so an id names a process only together with its start time. */
export interface ProcessIdentity {
  pid: number;
  started: string;
}

interface ProcessEntry extends ProcessIdentity {
  parent: number;
}

const HAS_PROCFS = process.platform === "linux";
// Linux counts start times from boot, so they repeat from one boot to the next.
const BOOT_ID = HAS_PROCFS ? readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim() : "";

function readProcfs(pid: number): ProcessEntry[] {
  let stat: string;
  try {
    stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  } catch {
    return [];
  }
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  // A dead main thread reads as a zombie while the other threads still hold the sockets and files.
  const isZombie = fields[0] === "Z" && Number(fields[17]) <= 1;
  return isZombie ? [] : [{ pid, parent: Number(fields[1]), started: `${BOOT_ID}/${fields[19]}` }];
}

function readPs(selection: string[]): ProcessEntry[] {
  const env = { LC_ALL: "C", TZ: "UTC" };
  const { stdout } = spawnSync("/bin/ps", [...selection, "-o", "pid=,ppid=,stat=,lstart="], { encoding: "utf8", env });
  return stdout.split("\n").flatMap((line) => {
    const [pid, parent, state, ...started] = line.trim().split(/\s+/);
    if (!state || state.startsWith("Z")) return [];
    return [{ pid: Number(pid), parent: Number(parent), started: started.join(" ") }];
  });
}

function listProcesses(): ProcessEntry[] {
  return HAS_PROCFS ? readdirSync("/proc").map(Number).filter(Boolean).flatMap(readProcfs) : readPs(["-A"]);
}

/** The running process with this id. A zombie does not count: in a container nothing may ever reap it. */
export function identify(pid: number): ProcessIdentity | undefined {
  const [entry] = HAS_PROCFS ? readProcfs(pid) : readPs(["-p", String(pid)]);
  return entry && { pid, started: entry.started };
}

export function isRunning({ pid, started }: ProcessIdentity): boolean {
  return identify(pid)?.started === started;
}

/** A process and all its descendants, parents first. */
export function familyOf(root: ProcessIdentity): ProcessIdentity[] {
  if (!isRunning(root)) return [];
  const table = listProcesses();
  const family = [root];
  for (const member of family) family.push(...table.filter((entry) => entry.parent === member.pid));
  return family;
}

export function sendSignal(target: ProcessIdentity, signal: NodeJS.Signals): void {
  try {
    if (isRunning(target)) process.kill(target.pid, signal);
  } catch (error) {
    if (codeOf(error) !== "ESRCH") throw error;
  }
}

/** Signals `root` and waits until it and its descendants are gone, killing any that outlast the grace period. */
export async function endFamily(root: ProcessIdentity, signal: NodeJS.Signals, graceMs: number): Promise<void> {
  const family = familyOf(root);
  sendSignal(root, signal);
  // A paused process acts on no signal but SIGKILL.
  for (const member of family) sendSignal(member, "SIGCONT");
  const deadline = Date.now() + graceMs;
  while (family.some(isRunning)) {
    if (Date.now() >= deadline) for (const member of family) sendSignal(member, "SIGKILL");
    await sleep(10);
  }
}
