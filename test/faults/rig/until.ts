import { setTimeout as sleep } from "node:timers/promises";

/** Longer than a lock's lease and the alarm's longest pause together. */
const PATIENCE_MS = 30_000;

export async function eventually(condition) {
  const deadline = Date.now() + PATIENCE_MS;
  while (!(await condition())) {
    if (Date.now() > deadline) return false;
    await sleep(20);
  }
  return true;
}

export async function until(what, condition) {
  if (!(await eventually(condition))) throw new Error(`Gave up waiting until ${what}`);
}
