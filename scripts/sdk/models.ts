// The models of the Go, Java and Rust SDKs, in terms that each of them can spell.
import { type ApiDocument, parametersIn, type Schema, sentences } from "./document.ts";
import { RELEASED_FIELDS } from "./released.ts";

const ANSWERS = [
  "Agent",
  "Credential",
  "CredentialWithSecret",
  "TokenResponse",
  "Introspection",
  "Act",
  "AuditEvent",
  "AuditVerification",
  "IssuedDelegation",
  "DelegationVerdict",
  "MarketplaceEntry",
  "BulkSuspension",
];
const BODIES = ["NewAgent", "AgentChanges", "NewCredential", "Rotation", "NewDelegation", "AgentSelection"];
export const QUERIES = {
  AgentQuery: "listAgents",
  CredentialQuery: "listCredentials",
  AuditQuery: "listAuditEvents",
  DateRange: "verifyAuditLog",
  MarketplaceQuery: "searchMarketplace",
};
const SECRETS = ["clientSecret", "access_token", "id_token", "token"];

/** `audience` is a string or a list of them on the wire, and always a list in a model. */
export type Kind =
  "text" | "secret" | "time" | "integer" | "boolean" | "texts" | "audience" | "object" | "objects" | "act";

export interface Field {
  wireName: string;
  words: string[];
  kind: Kind;
  isRequired: boolean;
  isNullable: boolean;
  /** Whether it joined an answer that had been released without it. */
  isAdded: boolean;
  /** Empty if there is nothing to say. */
  doc: string;
}

export interface Model {
  name: string;
  role: "answer" | "body" | "query";
  fields: Field[];
}

function kindOf(name: string, schema: Schema, choices: Schema[]): Kind {
  const [type] = [schema.type].flat();
  if (choices.length === 2 && choices[1]?.type === "array") return "audience";
  if (choices.length > 1) throw new Error(`${name} has several types`);
  if (SECRETS.includes(name)) return "secret";
  if (schema.$ref?.endsWith("/Act")) return "act";
  // A map can tell a limit that is left out from one that is null, in every language.
  if (schema.$ref?.endsWith("/AgentLimits")) return "object";
  if (type === "string") return schema.format === "date-time" ? "time" : "text";
  // The numbers are a token's times, which are whole.
  if (type === "integer" || type === "number") return "integer";
  if (type === "boolean" || type === "object") return type;
  if (type === "array" && schema.items?.type === "string") return "texts";
  if (type === "array" && schema.items?.type === "object") return "objects";
  throw new Error(`${name} has a type that the SDKs' models cannot hold`);
}

/** Enums are text, so that a value that is newer than the SDK can be read and sent. */
function fieldOf(wireName: string, schema: Schema, isRequired: boolean): Field {
  const all = schema.anyOf ?? [schema];
  const choices = all.filter(({ type }) => type !== "null");
  const [first = {}] = choices;
  const values = first.enum && first.enum.length < 10 ? `One of ${first.enum.join(", ")}` : undefined;
  const keys =
    first.$ref?.endsWith("/AgentLimits") && "Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay";
  return {
    wireName,
    words: wireName.split(/_|(?=[A-Z])/).map((word) => word.toLowerCase()),
    kind: kindOf(wireName, first, choices),
    isRequired,
    isNullable: all.some(({ type }) => [type].flat().includes("null")),
    isAdded: false,
    doc: sentences([schema.description ?? first.description, values, keys]),
  };
}

function releasedFirst(name: string, fields: Field[]): Field[] {
  const released = RELEASED_FIELDS[name]?.split(" ");
  if (!released) return fields;
  const added = fields.filter(({ wireName }) => !released.includes(wireName));
  return [
    ...released.flatMap((each) => fields.filter(({ wireName }) => wireName === each)),
    ...added.map((field) => ({ ...field, isRequired: false, isAdded: true })),
  ];
}

/** A choice between objects becomes one model, in which only what they share is required. */
function modelOf(name: string, role: Model["role"], schema: Schema | undefined): Model {
  if (!schema) throw new Error(`The document has no ${name}`);
  const variants = schema.anyOf ?? [schema];
  const properties = Object.assign({}, ...variants.map((variant) => variant.properties)) as Record<string, Schema>;
  const isRequired = (field: string): boolean => variants.every(({ required }) => required?.includes(field));
  const fields = Object.entries(properties).map(([field, each]) => fieldOf(field, each, isRequired(field)));
  return { name, role, fields: releasedFirst(name, fields) };
}

export function modelsOf({ paths, components: { schemas } }: ApiDocument): Model[] {
  const operations = Object.values(paths).flatMap((methods) => Object.values(methods));
  const queryOf = (id: string): Schema | undefined => {
    const operation = operations.find(({ operationId }) => operationId === id);
    return operation && parametersIn("query", operation);
  };
  return [
    ...ANSWERS.map((name) => modelOf(name, "answer", schemas[name])),
    ...BODIES.map((name) => modelOf(name, "body", schemas[name])),
    ...Object.entries(QUERIES).map(([name, id]) => modelOf(name, "query", queryOf(id))),
  ];
}

export const mayBeAbsent = ({ isRequired, isNullable }: Field): boolean => !isRequired || isNullable;

export const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export function describe({ role }: Model): string {
  return { answer: "an answer of the API", body: "the body of a request", query: "the filters of a request" }[role];
}
