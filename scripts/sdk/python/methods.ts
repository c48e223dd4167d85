// The asynchronous method for one operation.
import {
  firstSchema,
  parametersIn,
  type Route,
  type Schema,
  sentences,
  successContent,
  takesForm,
} from "../document.ts";
import { QUERIES } from "../models.ts";
import type { Field, Models } from "./models.ts";
import { idName, iteratorName, placeOf, POSITIONAL } from "./names.ts";
import { docstring, fieldName, indent, pascalCase } from "./spelling.ts";

const API = "/api/v1/";
/** The client adds these itself. */
const LOGIN_FIELDS = ["client_id", "client_secret", "client_assertion_type", "client_assertion"];

/** What the document does not say, as arguments of `Call`. */
const TRAITS: Record<string, string> = {
  introspectToken: "is_repeatable=True",
  revokeToken: "is_repeatable=True",
  verifyDelegation: "is_repeatable=True",
  verifyFederatedToken: "is_repeatable=True",
  // The time that the server takes grows with the log.
  verifyAuditLog: "timeout=300.0",
  getComplianceReport: "timeout=300.0",
  // The server may hold it for 25 s.
  readRevocations: "timeout=35.0",
  getDetailedHealth: "result_status=503",
};

export interface Answer {
  type: string;
  read: string;
  /** For a page: the type of its items, and the function that tells them apart. */
  item?: { type: string; key: string };
}

export interface Method {
  name: string;
  lines: string[];
}

/** A query or a body: the method's parameters for it, and the expression that is sent. */
interface Part {
  positional: string[];
  keywords: string[];
  rest?: string;
  value: string;
}

function itemsOfPage(schema: Schema, models: Models): Schema | undefined {
  const fields = new Map(models.fieldsOf(schema)?.map(({ wireName, schema }) => [wireName, schema]));
  const isPage = fields.size === 4 && ["total", "page", "limit"].every((name) => fields.has(name));
  return isPage ? fields.get("data")?.items : undefined;
}

export function answerOf({ operation }: Route, models: Models): Answer {
  const content = successContent(operation);
  const schema = firstSchema(content);
  if (!content || !schema) return { type: "None", read: "nothing" };
  const items = itemsOfPage(schema, models);
  const name = pascalCase(operation.operationId.replace(/^get/, ""));
  const { type, read = type === "str" ? "str" : "as_is" } = models.answer(items ?? schema, name, "models.");
  // In a class that has a method `list`, the plain name is that method.
  if (!items) return { type: type.replaceAll("list[", "builtins.list["), read };
  // All of its ids, since nothing says which is its own.
  const ids = (models.fieldsOf(items) ?? [])
    .filter(({ name, isRequired, schema }) => /(^k?|_)id$/.test(name) && isRequired && !models.isNullable(schema))
    .map(({ name }) => `"${name}"`);
  const key = ids.length > 0 ? `attrgetter(${ids.join(", ")})` : "repr";
  return { type: `Page[${type}]`, read: `page_of(${read})`, item: { type, key } };
}

/** Each field as a parameter of its own, where None leaves it out. */
function spelledOut(fields: Field[], operationId: string, models: Models): Part {
  const part: Part = { positional: [], keywords: [], value: "" };
  const entries = fields.map(({ name, wireName, schema, isRequired }) => {
    const { type, model } = models.input(schema, pascalCase(`${operationId} ${name}`), "models.");
    const annotation = type.replaceAll("list[", "builtins.list[");
    if (POSITIONAL[operationId]?.includes(wireName)) part.positional.push(`${name}: ${annotation}`);
    else part.keywords.push(`${name}: ${annotation}${isRequired ? "" : " | None = None"}`);
    return `"${wireName}": ${model ? `on_wire("${model}", ${name})` : name}`;
  });
  return { ...part, value: `without_none({${entries.join(", ")}})` };
}

function unpacked(name: string, model: string): Part {
  const rest = `**${name}: Unpack[models.${model}]`;
  return { positional: [], keywords: [], rest, value: `on_wire("${model}", ${name})` };
}

function queryOf({ method, operation }: Route, models: Models): Part | undefined {
  const { operationId } = operation;
  const schema = parametersIn("query", operation);
  const fields = models.fieldsOf(schema) ?? [];
  if (fields.length === 0) return undefined;
  if (method !== "get" || operationId in POSITIONAL) return spelledOut(fields, operationId, models);
  const released = Object.entries(QUERIES).find(([, id]) => id === operationId)?.[0];
  return unpacked("query", models.request(schema, released ?? `${pascalCase(operationId)}Query`));
}

function bodyOf({ operation }: Route, models: Models): Part | undefined {
  const { operationId } = operation;
  const schema = firstSchema(operation.requestBody?.content);
  if (!schema) return undefined;
  const fields = models
    .fieldsOf(schema)
    ?.filter(({ wireName }) => !(takesForm(operation) && LOGIN_FIELDS.includes(wireName)));
  if (!fields) return { positional: [], keywords: [], rest: "**body: Any", value: "body" };
  if (operationId in POSITIONAL) return spelledOut(fields, operationId, models);
  return unpacked("body", models.request(schema, `${pascalCase(operationId)}Body`, fields));
}

function pathOf({ route, operation }: Route, models: Models): { parameters: string[]; segments: string[] } {
  const others = [parametersIn("query", operation), firstSchema(operation.requestBody?.content) ?? {}];
  const taken = others.flatMap((schema) => models.fieldsOf(schema) ?? []).map(({ name }) => name);
  const parameters: string[] = [];
  const segments = route
    .slice(route.startsWith(API) ? API.length : 1)
    .split("/")
    .map((segment, index, all) => {
      if (!segment.includes("{")) return `"${segment}"`;
      if (!/^\{\w+\}$/.test(segment)) throw new Error(`${route} has a parameter that is only part of a segment`);
      const wanted = segment === "{id}" ? idName(all[index - 1] ?? "") : fieldName(segment);
      const name = taken.includes(wanted) ? `${wanted}_in_path` : wanted;
      parameters.push(`${name}: str`);
      return name;
    });
  return { parameters, segments };
}

/** One method, and for a page a second that goes through every item. */
export function methodsOf(route: Route, answer: Answer, models: Models): Method[] {
  const { operation } = route;
  const { operationId, security, summary, description } = operation;
  const [path, query, body] = [pathOf(route, models), queryOf(route, models), bodyOf(route, models)];
  const parts = [query, body].filter((part) => part !== undefined);
  const keywords = parts.flatMap((part) => part.keywords);
  const parameters = [
    "self",
    ...path.parameters,
    ...parts.flatMap((part) => part.positional),
    ...(keywords.length > 0 ? ["*", ...keywords] : []),
    ...parts.flatMap((part) => part.rest ?? []),
  ].join(", ");

  const schemes = security.flatMap((choice) => Object.keys(choice));
  const callArguments = [
    `"${route.method.toUpperCase()}"`,
    `[${path.segments.join(", ")}]`,
    answer.read,
    query && `query=${query.value}`,
    body && `${takesForm(operation) ? "form" : "body"}=${body.value}`,
    !route.route.startsWith(API) && "base=self._session.root",
    security.length === 0 && "is_public=True",
    schemes.length > 0 && schemes.every((scheme) => scheme === "clientSecret") && "is_login=True",
    "text/plain" in (successContent(operation) ?? {}) && "is_text=True",
    TRAITS[operationId],
  ];
  const call = `Call(${callArguments.filter(Boolean).join(", ")})`;

  const { name } = placeOf(route);
  const send = `${answer.type === "None" ? "" : "return "}await self._session.call(${call})`;
  const doc = docstring(sentences([summary, description]));
  const methods = [{ name, lines: [`async def ${name}(${parameters}) -> ${answer.type}:`, ...indent([...doc, send])] }];
  if (!answer.item) return methods;
  const lines = [
    `def ${iteratorName(name)}(${parameters}) -> AsyncIterator[${answer.item.type}]:`,
    ...indent([...docstring(`Every item of \`${name}\`.`), `return self._iterate(${call}, ${answer.item.key})`]),
  ];
  return [...methods, { name: iteratorName(name), lines }];
}
