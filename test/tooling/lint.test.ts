import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { server } from "../support/shared.ts";

// The project's own configuration, less the rules that need a file to exist.
const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });

const ABOUT_TIME = /^(regexp\/|redos\/|no-restricted-syntax)/;

async function refusalsOf(expression, filePath = "worker/example.ts") {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(`export default ${expression};`, { filePath });
  expect(fatalErrorCount).toBe(0);
  return messages.filter(({ ruleId, severity }) => severity === 2 && ABOUT_TIME.test(ruleId));
}

const AUTHORIZATION = String.raw`/^(\S+) *(.*)$/`;

test.each([
  AUTHORIZATION,
  "/^(Bearer|DPoP) +(.*)$/i",
  "/[/?]+$/",
  String.raw`/\.+$/`,
  String.raw`/\s*\n\s*/`,
  String.raw`/^\s+at .*/gm`,
  "/^(a+)+$/",
  "/^(a|aa)*$/",
  "/a.*b/",
  "new RegExp(process.title)",
  "RegExp(process.title)",
  "new globalThis.RegExp(process.title)",
  'process.title.match("a+$")',
  "process.title.search(`${process.arch}+$`)",
])("the linter refuses %s", async (expression) => {
  expect(await refusalsOf(expression)).not.toEqual([]);
});

test.each([
  "core",
  "durable-objects",
  "cli",
  "actions",
  "local",
  "scripts",
  "sdk/typescript/src",
  "dashboard/src",
  "test",
])("a pattern that backtracks is refused in %s, and its linear form is not", async (folder) => {
  expect(await refusalsOf(AUTHORIZATION, `${folder}/example.ts`)).not.toEqual([]);
  expect(await refusalsOf(String.raw`/^(\S+) */`, `${folder}/example.ts`)).toEqual([]);
});

test("the patterns in the OpenAPI document pass too, since the linter does not see those that zod brings", async () => {
  const patterns = new Set();
  JSON.stringify(await must(200, server.call("GET", "/openapi.json")), (key, value) => {
    if (key === "pattern") patterns.add(value);
    return value;
  });
  expect(patterns.size).toBeGreaterThan(5);
  for (const pattern of patterns) expect(await refusalsOf(String(new RegExp(pattern))), pattern).toEqual([]);
});

async function importProblems(filePath, text, rule) {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(text, { filePath });
  expect(fatalErrorCount).toBe(0);
  return messages.filter(({ ruleId }) => ruleId === `local/${rule}`).length;
}

test.each([
  ["core/ids.ts", "../durable-objects/keyring/index.ts", 1],
  ["durable-objects/keyring/ring.ts", "../../worker/http/route.ts", 1],
  ["worker/audit/log/routes.ts", "../../agents/registry/queries.ts", 1],
  ["worker/http/route.ts", "../agents/registry/index.ts", 1],
  ["worker/audit/log/routes.ts", "../../agents/registry/index.ts", 0],
  ["worker/agents/keys/index.ts", "../registry/queries.ts", 1],
  ["worker/http/body.ts", "../auth/policy.ts", 1],
  ["worker/auth/policy.ts", "../http/body.ts", 0],
  ["worker/webhooks/index.ts", "../pipeline.ts", 1],
  ["worker/objects/calls.ts", "../../durable-objects/organization/state.ts", 1],
  ["cli/main.ts", "../scripts/opa.ts", 1],
])("the linter checks the direction of imports: %s to %s", async (filePath, imported, problems) => {
  expect(await importProblems(filePath, `import "${imported}";`, "import-direction")).toBe(problems);
});

test.each([
  ['import "./route.ts";', 1],
  ['import type { Route } from "./route.ts";', 1],
  ['export type { Route } from "./route.ts";', 1],
  ['export type Route = import("./route.ts").Route;', 1],
  ['await import("./route.ts");', 1],
  ['import "./paging.ts";', 0],
])("the linter looks for a circle, through any number of files: %s", async (text, problems) => {
  expect(await importProblems("worker/http/origin.ts", text, "no-import-circle")).toBe(problems);
});
