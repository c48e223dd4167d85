// As much of OpenAPI as this server's own document uses.
export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  examples?: unknown[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  additionalProperties?: Schema | boolean;
  properties?: Record<string, Schema>;
  required?: string[];
}

type Content = Record<string, { schema: Schema }>;

export interface Parameter {
  name: string;
  in: "path" | "query" | "header";
  required: boolean;
  description?: string;
  schema: Schema;
}

export interface Operation {
  method: string;
  path: string;
  operationId: string;
  summary: string;
  description?: string;
  tags: string[];
  security: Record<string, string[]>[];
  parameters: Parameter[];
  requestBody?: { content: Content };
  responses: Record<string, { description: string; content?: Content }>;
  "x-alias-of"?: string;
}

export interface ApiDocument {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

export function operationsOf({ paths }: ApiDocument): Operation[] {
  return Object.entries(paths)
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, rest]) => ({ ...rest, path, method: method.toUpperCase() })),
    )
    .filter((operation) => !operation["x-alias-of"] && !operation.tags.includes("Pages"));
}

export function schemaOf(content: Content | undefined): Schema | undefined {
  return Object.values(content ?? {})[0]?.schema;
}

const nameOf = (reference: string): string => reference.split("/").at(-1) ?? "";

function choicesOf(schema: Schema): Schema[] | undefined {
  return schema.anyOf ?? schema.oneOf ?? schema.allOf;
}

/** Each form that a value can take, with references followed. What is said of the whole holds for each form. */
function formsOf(document: ApiDocument, schema: Schema): Schema[] {
  const { $ref, anyOf, oneOf, allOf, ...own } = schema;
  const inner = $ref ? [document.components.schemas[nameOf($ref)] ?? {}] : choicesOf(schema);
  return inner?.flatMap((each) => formsOf(document, each)).map((form) => ({ ...form, ...own })) ?? [schema];
}

/** Follows references, and takes the first of several choices. */
export function resolve(document: ApiDocument, schema: Schema): Schema {
  return formsOf(document, schema)[0] ?? schema;
}

export function typeName(schema: Schema): string {
  if (schema.$ref) return nameOf(schema.$ref);
  const choices = choicesOf(schema);
  if (choices) return choices.map(typeName).join(" | ");
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map(String).join(" | ");
  return schema.items
    ? `list of ${typeName(schema.items)}`
    : (schema.format ?? [schema.type ?? "any"].flat().join(" | "));
}

export interface Field {
  /** Like `data[].limits.maxCallsPerDay`. A `*` stands for any key. */
  path: string;
  isRequired: boolean;
  schema: Schema;
}

/** Every property at any depth, each after the one that holds it. A schema that holds itself is opened once. */
export function fieldsOf(document: ApiDocument, schema: Schema, path = "", opened: string[] = []): Field[] {
  if (schema.$ref && opened.includes(schema.$ref)) return [];
  const within = schema.$ref ? [...opened, schema.$ref] : opened;
  const below = (name: string): string => (path ? `${path}.${name}` : name);
  const forms = formsOf(document, schema).filter(({ type }) => type !== "null");
  const fields = forms.flatMap(({ properties = {}, items, additionalProperties: values }) => [
    ...Object.entries(properties).flatMap(([name, inner]) => [
      { path: below(name), isRequired: forms.every(({ required }) => required?.includes(name)), schema: inner },
      ...fieldsOf(document, inner, below(name), within),
    ]),
    ...(items ? fieldsOf(document, items, `${path}[]`, within) : []),
    ...(typeof values === "object" ? fieldsOf(document, values, below("*"), within) : []),
  ]);
  // Several forms may have the very same field.
  return [...new Map(fields.map((field) => [JSON.stringify(field), field])).values()];
}

/** A value to start from. An object gets only its required fields or, if it has none, its first. */
export function exampleOf(document: ApiDocument, given: Schema): unknown {
  const { examples, items, properties = {}, required = Object.keys(properties).slice(0, 1) } = resolve(document, given);
  if (examples) return examples[0];
  if (items) return [exampleOf(document, items)];
  return Object.fromEntries(required.map((name) => [name, exampleOf(document, properties[name] ?? {})]));
}
