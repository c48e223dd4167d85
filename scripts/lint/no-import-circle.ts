// The published rules for this pass over imports of types, which tangle a design just as much.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { importRule, resolveImport, ROOT } from "./imports.ts";

/** An editor keeps the linter running, so an entry counts only while its file is unchanged. */
const known = new Map<string, { changedAt: number; imports: string[] }>();

function importsOf(file: string): string[] {
  const fullPath = path.join(ROOT, file);
  const changedAt = /\.(ts|tsx|js)$/.test(file) ? statSync(fullPath, { throwIfNoEntry: false })?.mtimeMs : undefined;
  if (changedAt === undefined) return [];
  const entry = known.get(file);
  if (entry?.changedAt === changedAt) return entry.imports;
  const { importedFiles } = ts.preProcessFile(readFileSync(fullPath, "utf8"));
  const imports = importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName) ?? []);
  known.set(file, { changedAt, imports });
  return imports;
}

/** The shortest chain of imports that leads from one file to another. */
function findChain(start: string, end: string): string[] | undefined {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export default importRule((importer, imported) => {
  const chain = findChain(imported, importer);
  return chain && `These files import each other in a circle: ${[importer, ...chain].join(" → ")}`;
});
