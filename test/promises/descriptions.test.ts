import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { server } from "../support/shared.ts";

const document = (await server.call("GET", "/openapi.json")).body;

const HOW_TO_MEND =
  'In the zod schema, write described(schema, "What it means", example), or describedAs(source, schema) for a field ' +
  'that is described elsewhere. An object with fields of its own needs only .describe("…"). See CONTRIBUTING.md';

const SECRET_LIKE = /\b(sk_live|sk_test|whsec)_|\beyJ|PRIVATE KEY/;
/** JSON-LD contexts are names that a standard fixes. */
const EXAMPLE_HOST = /(^|\.)example\.com$|^(www\.w3|w3id)\.org$/;

const choicesOf = ({ anyOf = [], oneOf = [], allOf = [] }) => [...anyOf, ...oneOf, ...allOf];
const contentsOf = ({ items, additionalProperties }) =>
  [items, additionalProperties].filter((inner) => typeof inner === "object");

/** Every schema that is written in the document, with its place. A field is a property or a parameter. */
function* schemasIn({ paths, components }) {
  function* walk(place, schema, isField = false) {
    yield { place, schema, isField };
    for (const [name, inner] of Object.entries(schema.properties ?? {})) yield* walk(`${place}.${name}`, inner, true);
    for (const inner of choicesOf(schema)) yield* walk(place, inner);
    for (const inner of contentsOf(schema)) yield* walk(`${place}[]`, inner);
  }
  for (const [name, schema] of Object.entries(components.schemas)) yield* walk(name, schema);
  for (const operation of Object.values(paths).flatMap((methods) => Object.values(methods))) {
    const { operationId, parameters, requestBody, responses } = operation;
    for (const { name, description, schema, in: where } of parameters)
      yield* walk(`${operationId} ${where} ${name}`, { ...schema, description }, true);
    for (const [part, body] of Object.entries({ body: requestBody, ...responses }))
      for (const { schema } of Object.values(body?.content ?? {})) yield* walk(`${operationId} ${part}`, schema);
  }
}

function faultsIn(api) {
  const ajv = addFormats(new Ajv2020({ strict: false, code: { optimize: false } }));
  ajv.addSchema({ components: api.components }, "api");
  const validators = new Map();
  function validatorOf({ description, examples, ...schema }) {
    const text = JSON.stringify(schema).replaceAll('"#/', '"api#/');
    if (!validators.has(text)) validators.set(text, ajv.compile(JSON.parse(text)));
    return validators.get(text);
  }
  const alike = (schema) => [
    ...(schema.$ref ? [api.components.schemas[schema.$ref.split("/").at(-1)]] : []),
    ...choicesOf(schema),
  ];
  const descriptionOf = (schema) => schema.description ?? alike(schema).map(descriptionOf).find(Boolean);
  // The properties of an object have examples of their own.
  const isShown = (schema) =>
    schema.examples?.length > 0 ||
    Object.keys(schema.properties ?? {}).length > 0 ||
    [...alike(schema), ...contentsOf(schema)].some(isShown);
  const letters = (text) => text.toLowerCase().replace(/^the |[^a-z]/g, "");

  function* check({ place, schema, isField }) {
    if (isField) {
      const description = descriptionOf(schema)?.trim();
      if (!description) yield "has no description";
      else if (letters(description) === letters(place.split(/[. ]/).at(-1))) yield "only restates its name";
      if (!isShown(schema)) yield "has no example";
    }
    for (const example of schema.examples ?? []) {
      const [validate, text] = [validatorOf(schema), JSON.stringify(example)];
      if (!validate(example)) yield `has an example that breaks its schema: ${ajv.errorsText(validate.errors)}`;
      if (SECRET_LIKE.test(text)) yield "has an example that looks like a real secret";
      for (const [, host] of text.matchAll(/(?:\/\/|@)([\w.-]+)/g))
        if (!EXAMPLE_HOST.test(host)) yield `has an example with the host ${host}, and not example.com`;
    }
  }
  return [...new Set([...schemasIn(api)].flatMap((each) => [...check(each)].map((fault) => `${each.place} ${fault}`)))];
}

test("every property and parameter has a description, and every leaf an example that fits its schema", () => {
  expect([...schemasIn(document)].filter(({ isField }) => isField).length).toBeGreaterThan(1_000);
  const faults = faultsIn(document);
  expect(faults.length, `${faults.join("\n")}\n\n${HOW_TO_MEND}`).toBe(0);
});

const good = { type: "string", description: "What it means", examples: ["text"] };
const bare = { type: "object", properties: { inner: { ...good, description: undefined } } };
const holding = (rest) => ({ description: "What it holds", ...rest });

test.for([
  ["added has no description", { ...good, description: " " }],
  ["added only restates its name", { ...good, description: "The added" }],
  ["added has no example", { ...good, examples: [] }],
  ["added has no example", holding({ type: "array", items: { type: "string" } })],
  ["added.inner has no description", holding({ anyOf: [bare, { type: "null" }] })],
  ["added[].inner has no description", holding({ type: "array", items: bare })],
  ["added[].inner has no description", holding({ type: "object", additionalProperties: bare })],
  ['added has an example that breaks its schema: data must match format "uuid"', { ...good, format: "uuid" }],
  ["added has an example that looks like a real secret", { ...good, examples: ["sk_live_0"] }],
  ["added has an example with the host a.test, and not example.com", { ...good, examples: ["https://a.test/"] }],
])("the check finds that %s", ([fault, added]) => {
  const schema = { type: "object", properties: { added } };
  const content = { "application/json": { schema } };
  const { description, ...rest } = added;
  const parameters = [{ name: "added", in: "header", description, schema: rest }];
  const post = { operationId: "add", parameters, requestBody: { content }, responses: { 400: { content } } };
  expect(faultsIn({ paths: { "/": { post } }, components: { schemas: { Named: schema } } })).toEqual(
    ["Named.", "add header ", "add 400.", "add body."].map((place) => place + fault),
  );
});
