import type { ApiDocument } from "./document.ts";
import { goSources } from "./go.ts";
import { javaSources } from "./java.ts";
import { modelsOf } from "./models.ts";
import { pythonSources } from "./python/index.ts";
import { rustSources } from "./rust.ts";
import { typescriptSources } from "./typescript.ts";

/** What would end a comment or a docstring. Java and Python read a backslash as an escape even there. */
const UNSAFE_IN_A_COMMENT = /[\p{Cc}\u2028\u2029\\]|\*\/|"""/u;

function checkDescriptions(value: unknown): void {
  if (typeof value !== "object" || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    if (key === "description" && typeof inner === "string" && UNSAFE_IN_A_COMMENT.test(inner))
      throw new Error(`A comment cannot hold a line break, a backslash, */ or """. Reword this description: ${inner}`);
    checkDescriptions(inner);
  }
}

/** Every SDK's generated files, by their paths in the project. */
export async function generatedSources(document: ApiDocument): Promise<Record<string, string>> {
  checkDescriptions(document);
  const models = modelsOf(document);
  const others = [goSources, javaSources, rustSources].flatMap((sources) => Object.entries(sources(models)));
  return { ...(await typescriptSources(document)), ...pythonSources(document), ...Object.fromEntries(others) };
}
