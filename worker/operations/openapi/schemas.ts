import * as z from "zod";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** zod drops the examples of a schema that transforms, taking them for its output. Ours are what a caller sends. */
function keepExamples({ zodSchema, jsonSchema }: { zodSchema: z.core.$ZodType; jsonSchema: JsonSchema }): void {
  const examples = z.globalRegistry.get(zodSchema)?.["examples"];
  if (Array.isArray(examples)) jsonSchema.examples = examples;
}

/** Converts zod schemas, and gathers those that have an `id` as the document's components. */
export class SchemaCollector {
  readonly components: Record<string, JsonSchema> = {};

  /** Always as input: what a caller may send, and for answers a shape that leaves room for new fields. */
  convert(schema: z.ZodType): JsonSchema {
    // Inside a wrapper, a schema that has an id becomes a reference too.
    const converted = z.toJSONSchema(z.object({ schema }), {
      io: "input",
      unrepresentable: "any",
      override: keepExamples,
    });
    const { properties, $defs = {} } = JSON.parse(
      JSON.stringify(converted).replaceAll('"#/$defs/', '"#/components/schemas/'),
    ) as JsonSchema;
    for (const [id, { id: omitted, ...definition }] of Object.entries($defs)) this.components[id] = definition;
    return properties?.["schema"] as JsonSchema;
  }

  parameters(place: "path" | "query" | "header", schema: z.ZodType | undefined): object[] {
    if (!schema) return [];
    const { properties = {}, required = [] } = this.convert(schema);
    return Object.entries(properties as Record<string, JsonSchema>).map(([name, { description, ...property }]) => {
      return { name, in: place, required: required.includes(name), description, schema: property };
    });
  }
}
