import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { identify, isRunning, type ProcessIdentity } from "../../local/system/process-table.ts";
import { Supervisor } from "../../local/system/supervisor.ts";
import { scratchDir } from "./fixtures.ts";

const ledgerFile = path.join(scratchDir(), "processes.json");
const deadLauncher = { pid: process.pid, started: "earlier" };

/** Runs a shell script that prints a process id, and gives that process. */
async function background(script: string): Promise<ProcessIdentity> {
  const shell = spawn("sh", ["-c", script]);
  onTestFinished(() => void shell.kill("SIGKILL"));
  const [pid] = await once(shell.stdout, "data");
  return identify(Number(String(pid)))!;
}

function recover(launcher: ProcessIdentity | undefined, child: ProcessIdentity): Promise<void> {
  writeFileSync(ledgerFile, JSON.stringify({ launcher, children: [{ ...child, signal: "SIGTERM", graceMs: 100 }] }));
  return new Supervisor(ledgerFile).endLeftovers();
}

test("a leftover is ended, even one that ignores the polite signal", async () => {
  const leftover = await background("trap '' TERM; echo $$; exec sleep 60");
  await recover(deadLauncher, leftover);
  expect(isRunning(leftover)).toBe(false);
});

test("a process that only has a leftover's id is left alone", async () => {
  const bystander = await background("echo $$; exec sleep 60");
  await recover(deadLauncher, { ...bystander, started: "earlier" });
  expect(isRunning(bystander)).toBe(true);
});

test("the processes of a launcher that still runs are left alone", async () => {
  const child = await background("echo $$; exec sleep 60");
  await recover(identify(process.pid), child);
  expect(isRunning(child)).toBe(true);
});

test("a zombie counts as ended", async () => {
  // The shell turns into a sleep, which never reaps its child.
  const leftover = await background("sleep 60 & echo $!; exec sleep 60");
  await recover(deadLauncher, leftover);
  expect(isRunning(leftover)).toBe(false);
});
