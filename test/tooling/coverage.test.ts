import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readBundle } from "../../local/workerd/bundle.ts";
import { scratchDir } from "../local/fixtures.ts";
import { shared } from "../support/shared.ts";

const dir = scratchDir();
const CHECK = path.resolve("test/coverage/check.ts");

/** Checks a server of 100 lines, where each run reached the lines from one number to another. */
function check(...runs: [number, number][]) {
  const cwd = mkdtempSync(path.join(dir, "server-"));
  mkdirSync(path.join(cwd, "core"));
  writeFileSync(path.join(cwd, "core/work.ts"), "work();\n".repeat(100));
  for (const [first, last] of runs) {
    const places = Array.from({ length: last - first + 1 }, (_, index) => `core/work.ts:${first + index}`);
    writeFileSync(path.join(cwd, `${first}.reached`), places.join("\n"));
  }
  const { status, stdout, stderr } = spawnSync(process.execPath, [CHECK, "."], { cwd, encoding: "utf8" });
  return [status, stdout + stderr];
}

test("the check passes at 80%, counts a line once, and fails under that or without results", () => {
  expect(check([1, 50], [41, 80])).toEqual([0, expect.stringContaining("80% (80 of 100 lines)")]);
  expect(check([1, 50], [41, 79])).toEqual([1, expect.stringContaining("under 80%")]);
  expect(check()).toEqual([1, expect.stringContaining("has no results")]);
});

test("the bundle that tests read and edit has no probes, also while coverage is collected", () => {
  const main = path.join(shared.bundleDir, readBundle(shared.bundleDir).mainModule);
  expect(readFileSync(main, "utf8").includes("reachProbe")).toBe(false);
});
