// As much of OpenAPI as the server's own document uses.
export const NOTICE = "Made from the OpenAPI document by `npm run sdk:generate`.";

export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string | undefined;
  enum?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  additionalProperties?: boolean | Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

export interface Operation {
  operationId: string;
  summary?: string;
  description?: string;
  tags: string[];
  security: Record<string, unknown>[];
  parameters: { name: string; in: string; required: boolean; description?: string; schema: Schema }[];
  requestBody?: { content: Record<string, unknown> };
  responses: Record<string, { content?: Record<string, unknown> }>;
  "x-alias-of"?: string;
}

export interface ApiDocument {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

export function parametersIn(place: string, { parameters }: Operation): Schema {
  const own = parameters.filter((parameter) => parameter.in === place);
  return {
    type: "object",
    properties: Object.fromEntries(own.map(({ name, description, schema }) => [name, { ...schema, description }])),
    required: own.filter(({ required }) => required).map(({ name }) => name),
  };
}

export interface Route {
  route: string;
  method: string;
  operation: Operation;
}

/** Those of the API itself: no aliases, and no pages. */
export function routesOf({ paths }: ApiDocument): Route[] {
  return Object.entries(paths)
    .flatMap(([route, methods]) => Object.entries(methods).map(([method, operation]) => ({ route, method, operation })))
    .filter(({ operation }) => !operation["x-alias-of"] && !operation.tags.includes("Pages"));
}

export const firstSchema = (content: Record<string, unknown> | undefined): Schema | undefined =>
  (Object.values(content ?? {})[0] as { schema: Schema } | undefined)?.schema;

export const successContent = ({ responses }: Operation): Record<string, unknown> | undefined =>
  Object.entries(responses).find(([status]) => Number(status) < 300)?.[1].content;

export const takesForm = ({ requestBody }: Operation): boolean =>
  "application/x-www-form-urlencoded" in (requestBody?.content ?? {});

/** Descriptions as one line of whole sentences. */
export function sentences(texts: (string | false | undefined)[]): string {
  return texts
    .flatMap((text) => (text ? [text.trim().replace(/\s+/g, " ")] : []))
    .map((text) => (/[.?!]$/.test(text) ? text : `${text}.`))
    .join(" ");
}
