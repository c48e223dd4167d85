import { NOTICE } from "./document.ts";
import { capitalize, describe, type Field, type Kind, mayBeAbsent, type Model } from "./models.ts";

const INITIALISMS = ["id", "did", "ip", "jti", "jkt"];

const TYPES: Record<Kind, string> = {
  text: "string",
  secret: "Secret",
  time: "time.Time",
  integer: "int64",
  boolean: "bool",
  texts: "[]string",
  audience: "Audience",
  object: "map[string]any",
  objects: "[]map[string]any",
  act: "*Act",
};

function spell(word: string): string {
  if (word === "ids") return "IDs";
  return INITIALISMS.includes(word) ? word.toUpperCase() : capitalize(word);
}

function typeOf(field: Field, role: Model["role"]): string {
  const type = TYPES[field.kind];
  if (role === "answer") return mayBeAbsent(field) && field.kind === "time" ? `*${type}` : type;
  if (field.isNullable) return `Nullable[${type}]`;
  // False and 0 must be told from a field that is left out. A page and a limit are never 0.
  const needsPointer =
    field.kind === "boolean" || (field.kind === "integer" && !["page", "limit"].includes(field.wireName));
  return needsPointer && !field.isRequired ? `*${type}` : type;
}

/** In columns, as gofmt has them. A comment on a line of its own would start new ones. */
function struct(model: Model): string {
  const rows = model.fields.map((field) => [
    field.words.map(spell).join(""),
    typeOf(field, model.role),
    `\`json:"${field.wireName}${field.isRequired ? "" : ",omitzero"}"\``,
  ]);
  const widths = [0, 1].map((column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" "));
  const notes = model.fields.flatMap(({ doc }, index) => (doc ? `//   - ${rows[index]?.[0]}: ${doc}\n` : []));
  const doc = `// ${model.name} is ${describe(model)}.\n${notes.join("")}`;
  const logValue = model.fields.some(({ kind }) => kind === "secret")
    ? `\n// LogValue hides its secrets from slog's JSON handler.\nfunc (m ${model.name}) LogValue() slog.Value { return printed(m) }\n`
    : "";
  return `${doc}type ${model.name} struct {\n${lines.map((line) => `\t${line}\n`).join("")}}\n${logValue}`;
}

export function goSources(models: Model[]): Record<string, string> {
  const head = [`// ${NOTICE}\n`, "package agentidp\n", 'import (\n\t"log/slog"\n\t"time"\n)\n'];
  return { "sdk/go/models.go": [...head, ...models.map(struct)].join("\n") };
}
