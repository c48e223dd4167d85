import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";

const PASSES = `test("passes", () => {});`;

function newProject() {
  const root = mkdtempSync(path.join(tmpdir(), "agentidp-totals-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const reports = path.join(root, "reports");
  mkdirSync(reports);
  return {
    reports,
    /** With the real runner, so that a change in its report's format is noticed. */
    run(name, sources) {
      sources.forEach((source, index) => writeFileSync(path.join(root, `${name}-${index}.test.js`), source));
      const options = ["--globals", "--maxWorkers=1", "--reporter=json", `--outputFile.json=${reports}/${name}.json`];
      return spawnSync(path.resolve("node_modules/.bin/vitest"), ["run", `${name}-`, ...options], { cwd: root }).status;
    },
    totals: (status) => execFileSync(process.execPath, ["scripts/test-totals.ts", reports, String(status)]).toString(),
  };
}

test("the reports are summed, and a file that fails outside its tests counts as one failure", () => {
  const { run, totals } = newProject();
  expect(totals(run("good", [PASSES + PASSES]))).toBe("2 passed, 0 failed\n");
  const status = run("bad", [
    `${PASSES} test.each([1, 2])("fails", () => expect(1).toBe(0)); test.skip("is skipped", () => {});`,
    `import "./missing.js"; ${PASSES}`,
    `beforeAll(() => { throw new Error(); }); ${PASSES}`,
  ]);
  expect(totals(status)).toBe("3 passed, 4 failed\n");
});

test("a failed step without a report, and a report that was cut off, each count as a failure", () => {
  const { reports, totals } = newProject();
  expect(totals(1)).toBe("0 passed, 1 failed\n");
  writeFileSync(path.join(reports, "main.json"), '{"testResults": [');
  expect(totals(0)).toBe("0 passed, 1 failed\n");
});
