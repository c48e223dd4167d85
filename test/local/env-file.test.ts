import { execFile } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { shellWord } from "../../local/admin.ts";
import { parseEnvFile } from "../../local/env-file.ts";
import { readSettingsFile } from "../../local/environment.ts";
import { readableLine } from "../../local/workerd/readable-log.ts";
import { ROOT, scratchDir } from "./fixtures.ts";

const dir = scratchDir();
const PLAIN = "PORT=4000\nSECRET_STORE=bcrypt\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

function read(content) {
  const file = path.join(dir, "settings");
  writeFileSync(file, content);
  return readSettingsFile(file, ["PORT", "SECRET_STORE", "VAULT_TOKEN"], () => false);
}

test.for(
  Object.entries({
    "UTF-16": utf16(`\uFEFF${PLAIN.replaceAll("\n", "\r\n")}`),
    "UTF-16, big-endian and without a mark": utf16(PLAIN).swap16(),
    "two files joined, each with a mark": PLAIN.replace(/^(?=.)/gm, "\uFEFF"),
    "old Mac line ends": PLAIN.replaceAll("\n", "\r"),
    "lines of white space": PLAIN.replaceAll("\n", "\n \t\u00a0\n"),
    "spaces and comments": " PORT = 4000 # it's free\n  # SECRET_STORE=vault\nSECRET_STORE=\t'bcrypt' # slow",
    "a comment in a code page": Buffer.from(`# Zoë\n${PLAIN}`, "latin1"),
    "the words of shells": 'export PORT=4000\n$env:SECRET_STORE = "bcrypt"',
  }),
)("it reads %s", ([, content]) =>
  expect(read(content)).toEqual({ values: { PORT: "4000", SECRET_STORE: "bcrypt" }, unknown: [], warnings: [] }),
);

test("an empty value, or one of several lines, does not take in the next setting", () => {
  expect(read('PORT=\nVAULT_TOKEN="a\r\nb\\n\\"c"\nSECRET_STORE= # none\nOTHER=1')).toEqual({
    values: { PORT: "", VAULT_TOKEN: 'a\nb\n"c', SECRET_STORE: "" },
    unknown: [expect.stringContaining("line 5: OTHER is not a setting.")],
    warnings: [],
  });
});

test.for([
  ["PORT=1\nVAULT_TOKEN hunter2", "line 2: is not NAME=value"],
  ['VAULT_TOKEN="hunter2\nPORT="1"', "line 1: VAULT_TOKEN has a quote that is never closed"],
  ['VAULT_TOKEN="hunter2";', "text after its closing quote"],
  ["VAULT_TOKEN=“hunter2”", "typographic quotes"],
  [Buffer.from("VAULT_TOKEN=hunter2é", "latin1"), "not valid UTF-8"],
  [Buffer.concat([Buffer.from(PLAIN), utf16("VAULT_TOKEN=hunter2")]), "partly UTF-16"],
])("it names what it cannot read, and never the value: %#", ([content, message]) => {
  expect(() => read(content)).toThrow(message);
  expect(() => read(content)).not.toThrow("hunter2");
});

test("it warns where another reader would differ", () => {
  const { values, warnings } = read("port=1\nPORT=2\nVAULT_TOKEN=a#b\nSECRET_STORE=${STORE}");
  expect(values).toEqual({ PORT: "2", VAULT_TOKEN: "a#b", SECRET_STORE: "${STORE}" });
  expect(warnings.join("\n")).toMatch(/taken as PORT.*set again.*has a #.*not expanded/s);
});

test("whatever is written to admin.env is read back", () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(..."a'\"\\#$ =`\nn"), minLength: 1 }), (value) => {
    expect(parseEnvFile(Buffer.from(`A=${shellWord(value)}\nB=1\n`), "f")).toMatchObject([{ value }, { value: "1" }]);
  });
  fc.assert(property, { seed: 21, numRuns: 500 });
});

test("a command names the setting that was probably meant, in the file and in the environment", async () => {
  const cwd = mkdtempSync(path.join(dir, "project-"));
  writeFileSync(path.join(cwd, ".env"), utf16("\uFEFFDATABSE_URL=postgres://hunter2\r\nKEY_ROTATION=1\r\n"));
  const options = { cwd, env: { CORS_ORIGINS: "*", HOST: "a" } };
  const failure = await promisify(execFile)(process.execPath, [path.join(ROOT, "scripts/migrate.ts")], options).catch(
    (error) => error,
  );
  expect(failure.stderr.trim().split("\n")).toEqual([
    "Warning: .env, line 1: DATABSE_URL is not a setting. Did you mean DATABASE_URL?",
    "Warning: .env, line 2: KEY_ROTATION is not a setting. Did you mean KEY_ROTATION_DAYS?",
    "Warning: CORS_ORIGINS in the environment is not a setting. Did you mean CORS_ORIGIN?",
    expect.stringContaining("Set DATABASE_URL"),
  ]);
});

test("a line of the log is put in words, and cannot steer the terminal", () => {
  const at = new Date(2030, 0, 1, 9, 5, 7);
  const request = { event: "request", requestId: "r", method: "GET", route: "/a", status: 401, durationMs: 3 };
  const lines = [{ ...request, reason: "\x1b[2J" }, { level: "warn", event: "upkeep.failed", tries: 2 }, null];
  expect(lines.map((line) => readableLine(JSON.stringify(line), at))).toEqual([
    "09:05:07  401  GET /a  3 ms  \\u001b[2J  request r",
    "09:05:07  warn  upkeep.failed  tries=2",
    "null",
  ]);
});
