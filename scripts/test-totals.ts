// Prints the last line of `.ci/run`. Its arguments are the folder with vitest's JSON reports, and the run's exit status.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import * as z from "zod";

const outcome = z.object({ status: z.string() });
const report = z.object({ testResults: z.array(outcome.extend({ assertionResults: z.array(outcome) })) });

function statusesIn(file: string): string[] {
  try {
    return report.parse(JSON.parse(readFileSync(file, "utf8"))).testResults.flatMap(({ status, assertionResults }) => {
      const statuses = assertionResults.map((test) => test.status);
      // A file that did not load, or whose hook threw, has failed although none of its tests has.
      return status === "failed" && !statuses.includes("failed") ? [...statuses, "failed"] : statuses;
    });
  } catch {
    // The runner was stopped while it wrote.
    return ["failed"];
  }
}

const [folder = "", exitStatus = "0"] = process.argv.slice(2);
const statuses = readdirSync(folder).flatMap((name) => statusesIn(path.join(folder, name)));
const count = (wanted: string): number => statuses.filter((status) => status === wanted).length;
// A step that has no report, such as the linter, counts as one failure, so that a failed run never says "0 failed".
console.log(`${count("passed")} passed, ${Math.max(count("failed"), exitStatus === "0" ? 0 : 1)} failed`);
