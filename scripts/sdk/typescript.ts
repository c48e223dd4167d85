import openapiTypescript, { astToString, type OpenAPI3 } from "openapi-typescript";
import { format } from "prettier";
import {
  type ApiDocument,
  firstSchema,
  NOTICE,
  type Operation,
  parametersIn,
  routesOf,
  successContent,
  takesForm,
} from "./document.ts";

/** An operation as one schema, which takes a tenth of the lines that its paths and error answers would. */
function signatureOf(operation: Operation): object {
  const properties = {
    path: parametersIn("path", operation),
    query: parametersIn("query", operation),
    body: firstSchema(operation.requestBody?.content) ?? { type: "null" },
    result: firstSchema(successContent(operation)) ?? { type: "null" },
  };
  return { type: "object", properties, required: Object.keys(properties) };
}

export async function typescriptSources(document: ApiDocument): Promise<Record<string, string>> {
  const routes = routesOf(document);

  const signatures = Object.fromEntries(routes.map(({ operation }) => [operation.operationId, signatureOf(operation)]));
  const Operations = { type: "object", properties: signatures, required: Object.keys(signatures) };
  const schemas = { ...document.components.schemas, Operations };
  const schemasOnly = { openapi: "3.1.0", info: { title: "", version: "" }, components: { schemas } } as OpenAPI3;
  const types = astToString(await openapiTypescript(schemasOnly, { defaultNonNullable: false, silent: true }));
  const aliases = Object.keys(document.components.schemas)
    .filter((name) => name !== "Error")
    .map((name) => `export type ${name} = components["schemas"]["${name}"];`);

  const table = routes.map(({ route, method, operation }) => {
    const { operationId, security } = operation;
    const content = successContent(operation);
    const isForm = takesForm(operation);
    const entry = {
      method: method.toUpperCase(),
      path: route,
      answer: !content ? "nothing" : "text/plain" in content ? "text" : "json",
      ...(security.length === 0 && { isPublic: true }),
      ...(isForm && { isForm }),
    };
    return `${operationId}: ${JSON.stringify(entry)},`;
  });

  const files = {
    "schemas.ts": types,
    "models.ts": `import type { components } from "./schemas.ts";\n\n${aliases.join("\n")}`,
    "routes.ts": `export const ROUTES = {\n${table.join("\n")}\n} as const;`,
  };
  const formatted = Object.entries(files).map(async ([name, code]) => [
    `sdk/typescript/src/generated/${name}`,
    await format(`// ${NOTICE}\n${code}`, { parser: "typescript", printWidth: 120 }),
  ]);
  return Object.fromEntries(await Promise.all(formatted)) as Record<string, string>;
}
