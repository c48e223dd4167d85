import { truncateSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { readEvents } from "../../cli/audit/events-file.ts";
import { FileCheck } from "../../cli/import/check.ts";
import { readRows } from "../../cli/import/table.ts";
import { asAdmin, newShell } from "./support.ts";

const MIB = 2 ** 20;
const HEADER = "email,agentType,version,owner,deploymentEnv";

test("a file stops at 128 MiB, and a secret on stdin at 1 MiB", async () => {
  const { home, write, run } = await asAdmin();
  write("large.csv", HEADER);
  truncateSync(path.join(home, "large.csv"), 128 * MIB + 1);
  expect(await run("agents import large.csv")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("large.csv is larger than 128 MiB"),
  });
  expect(await run("token inspect", { input: "a".repeat(MIB + 1) })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("is larger than 1 MiB"),
  });
});

test("an event of an export stops at 4 Mi characters", async () => {
  const { home, write } = newShell();
  const placesIn = (length) => {
    write("export", `{}\n{"a":"${"b".repeat(length - 8)}"}\n{}`);
    return Array.fromAsync(readEvents(path.join(home, "export")), ({ place }) => place);
  };
  expect(await placesIn(4 * MIB)).toEqual(["Line 1", "Line 2", "Line 3"]);
  await expect(placesIn(4 * MIB + 1)).rejects.toThrow("line 2: has an object longer than 4194304");
});

test("short rows do not grow to the width of a wide header, and each heading is still checked", () => {
  const unknown = Array.from({ length: 5_000 }, (_, index) => `extra${index}`);
  const lines = Array.from({ length: 2_000 }, (_, index) => `a${index}@example.com,screener,1.0.0,ops,staging`);
  const rows = readRows([`${HEADER},${unknown.join()}`, ...lines].join("\n"), "wide.csv");
  expect(rows.flatMap(({ cells }) => cells).length).toBeLessThan(20_000);
  expect(new FileCheck(rows, true).candidates).toHaveLength(2_000);
  expect(new FileCheck(rows, false).problems.size).toBe(5_000);
});

test("a very long heading names no field, and is shown cut short", () => {
  const heading = `name${"\u0301\u0316".repeat(50_000)}`;
  const rows = readRows(`${HEADER},${heading}\na@example.com,screener,1.0.0,ops,staging,A`, "long.csv");
  expect([...new FileCheck(rows, false).problems]).toEqual([
    `column F (${heading.slice(0, 256)}): is not a field of an agent. Rename it, or add --ignore-unknown`,
  ]);
});
