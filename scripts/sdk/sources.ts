import type { ApiDocument } from "./document.ts";
import { goSources } from "./go.ts";
import { javaSources } from "./java.ts";
import { modelsOf } from "./models.ts";
import { pythonSources } from "./python/index.ts";
import { rustSources } from "./rust.ts";
import { typescriptSources } from "./typescript.ts";

/** Every SDK's generated files, by their paths in the project. */
export async function generatedSources(document: ApiDocument): Promise<Record<string, string>> {
  const models = modelsOf(document);
  const others = [goSources, javaSources, rustSources].flatMap((sources) => Object.entries(sources(models)));
  return { ...(await typescriptSources(document)), ...pythonSources(document), ...Object.fromEntries(others) };
}
