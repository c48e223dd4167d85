import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseEnv } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { writeAdmin } from "../../local/admin.ts";
import { LOAD_ADMIN } from "../support/guides.ts";

test("a program gets the same values from a shell that loaded admin.env as from parsing it", () => {
  const cwd = mkdtempSync(path.join(tmpdir(), "agentidp-admin-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const stateDir = path.join(cwd, ".data");
  mkdirSync(stateDir);
  const printable = Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index));
  for (const token of [...printable.map((each) => `${each}a${each}n`), printable.join("").replace("'", "")]) {
    const expected = {
      AGENTIDP_API_URL: "http://[::1]:3000",
      AGENTIDP_CLIENT_ID: "id",
      AGENTIDP_CLIENT_SECRET: "sk_live_0-9",
      AGENTIDP_ORGANIZATION_ISSUER: "https://id.example.com/~a&b/o/1",
      OPERATOR_TOKEN: token,
    };
    const [url, clientId, clientSecret, issuer] = Object.values(expected);
    writeAdmin(stateDir, url, issuer, { clientId, clientSecret }, token);
    const script = `${LOAD_ADMIN}; printenv ${Object.keys(expected).join("; printenv ")}`;
    const printed = execFileSync("sh", ["-c", script], { cwd, env: { PATH: process.env.PATH }, encoding: "utf8" });
    expect(printed.trimEnd().split("\n")).toEqual(Object.values(expected));
    expect(parseEnv(readFileSync(path.join(stateDir, "admin.env"), "utf8"))).toEqual(expected);
  }
});

test("every page that loads admin.env exports it", () => {
  const lines = execFileSync("git", ["grep", "-E", "(\\.|source) [^ ]*admin\\.env", "--", "*.md"], { encoding: "utf8" })
    .trim()
    .split("\n");
  expect(lines.filter((line) => !line.includes("set -a; . "))).toEqual([]);
  for (const page of ["README.md", "sdk/README.md", "sdk/python/README.md", "sdk/java/README.md", "sdk/rust/README.md"])
    expect(lines).toContain(`${page}:${LOAD_ADMIN}`);
});
