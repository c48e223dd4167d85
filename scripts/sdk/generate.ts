// Writes the SDKs' models from the OpenAPI document of a stack that it starts.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { startStack } from "../../local/index.ts";
import type { ApiDocument } from "./document.ts";
import { generatedSources } from "./sources.ts";

async function readDocument(): Promise<ApiDocument> {
  await using cleanup = new AsyncDisposableStack();
  const stateDir = mkdtempSync(path.join(tmpdir(), "agentidp-generate-"));
  cleanup.defer(() => rmSync(stateDir, { recursive: true, force: true }));
  const stack = await startStack({ stateDir, port: 0, log: path.join(stateDir, "worker.log") });
  cleanup.defer(() => stack.stop());
  return (await (await fetch(`${stack.url}/openapi.json`)).json()) as ApiDocument;
}

for (const [name, code] of Object.entries(await generatedSources(await readDocument()))) {
  const file = path.resolve(import.meta.dirname, "../..", name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, code);
}
