import path from "node:path";
import type { Rule } from "eslint";

export const ROOT = path.resolve(import.meta.dirname, "../..");

/** The path, relative to the project's root, of what `importer` names by a relative specifier. */
export function resolveImport(importer: string, specifier: string): string | undefined {
  return specifier.startsWith(".") ? path.posix.join(path.posix.dirname(importer), specifier) : undefined;
}

/** A rule that asks `findProblem` about each import of one of the project's files, types included. */
export function importRule(findProblem: (importer: string, imported: string) => string | undefined): Rule.RuleModule {
  return {
    create(context) {
      const importer = path.relative(ROOT, context.filename).split(path.sep).join("/");
      const check = (node: Rule.Node): void => {
        const specifier = "source" in node && node.source?.type === "Literal" ? node.source.value : undefined;
        const imported = typeof specifier === "string" && resolveImport(importer, specifier);
        const message = imported && findProblem(importer, imported);
        if (message) context.report({ node, message });
      };
      return {
        ImportDeclaration: check,
        ImportExpression: check,
        ExportNamedDeclaration: check,
        ExportAllDeclaration: check,
        TSImportType: check,
      };
    },
  };
}
