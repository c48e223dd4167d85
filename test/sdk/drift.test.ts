import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generatedSources } from "../../scripts/sdk/sources.ts";
import { server } from "../support/shared.ts";

test("every SDK's models match the OpenAPI document (if not: npm run sdk:generate)", async () => {
  const document = (await server.call("GET", "/openapi.json")).body;
  const sources = await generatedSources(document);
  for (const [file, code] of Object.entries(sources)) expect(readFileSync(file, "utf8"), file).toBe(code);

  document.components.schemas.Agent.properties.added = { type: "string" };
  const drifted = Object.entries(await generatedSources(document)).filter(([file, code]) => code !== sources[file]);
  expect(drifted.map(([file]) => file.split("/")[1])).toEqual(["typescript", "python", "go", "java", "rust"]);
});

test.for(["Ends */ here", 'Ends """ here', "Two\nlines", "An escape: \\u000a"])(
  "a description that would break out of a comment is refused: %j",
  async (description) => {
    const document = (await server.call("GET", "/openapi.json")).body;
    document.components.schemas.Agent.properties.owner.description = description;
    await expect(generatedSources(document)).rejects.toThrow(`Reword this description: ${description}`);
  },
);
