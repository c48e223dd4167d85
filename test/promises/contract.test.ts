import { readFileSync } from "node:fs";
import { apiCompare } from "api-smart-diff";
import { expect, test } from "vitest";
import { server } from "../support/shared.ts";

const SNAPSHOT = `${import.meta.dirname}/openapi.json`;
const { servers, ...document } = (await server.call("GET", "/openapi.json")).body;

/** The library takes a new description beside a `$ref` or an `anyOf` for the removal of what those hold. */
function withoutProse(api) {
  const isProse = (key, value) =>
    (key === "description" && typeof value === "string") || (key === "examples" && Array.isArray(value));
  return JSON.parse(JSON.stringify(api, (key, value) => (isProse(key, value) ? undefined : value)));
}

function breakingChanges(before, after) {
  const { diffs } = apiCompare(withoutProse(before), withoutProse(after));
  // The library takes a request's field that is gone as harmless, but this API refuses a field that it does not know.
  const isFieldGone = ({ action, path }) => action === "remove" && path.at(-2) === "properties";
  return diffs
    .filter((diff) => diff.type === "breaking" || isFieldGone(diff))
    .map(({ action, path }) => `${action} ${path.join(".")}`);
}

test("the API has no breaking change since its snapshot, which is up to date", async () => {
  expect(breakingChanges(JSON.parse(readFileSync(SNAPSHOT, "utf8")), document)).toEqual([]);
  await expect(`${JSON.stringify(document, null, 1)}\n`).toMatchFileSnapshot(SNAPSHOT);
});

test.for([
  ["a route that is gone", true, ({ paths }) => delete paths["/api/v1/agents"].get],
  [
    "an answer's field that is gone",
    true,
    (_, { Agent }) => delete Agent.properties.did && Agent.required.splice(Agent.required.indexOf("did"), 1),
  ],
  ["an optional field that is gone", true, (_, { NewAgent }) => delete NewAgent.properties.name],
  ["a query parameter that is gone", true, ({ paths }) => paths["/api/v1/agents"].get.parameters.pop()],
  ["a field that is now required", true, (_, { NewAgent }) => NewAgent.required.push("name")],
  ["a value that is now refused", true, (_, { NewAgent }) => NewAgent.properties.agentType.enum.pop()],
  ["a lower limit", true, (_, { NewAgent }) => NewAgent.properties.owner.maxLength--],
  ["another type", true, (_, { Agent }) => (Agent.properties.isPublic = { type: "string" })],
  [
    "a new field",
    false,
    (_, { Agent, NewAgent }) => (Agent.properties.added = NewAgent.properties.added = { type: "string" }),
  ],
])("%s breaks programs: %s", ([, isBreaking, change]) => {
  const before = { ...document, paths: { "/api/v1/agents": document.paths["/api/v1/agents"] } };
  const after = structuredClone(before);
  change(after, after.components.schemas);
  expect(breakingChanges(before, after).length > 0).toBe(isBreaking);
});
