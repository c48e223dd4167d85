import { NOTICE } from "./document.ts";
import { capitalize, describe, type Field, type Kind, mayBeAbsent, type Model } from "./models.ts";

const TYPES: Record<Kind, string> = {
  text: "String",
  secret: "Secret",
  time: "DateTime<Utc>",
  integer: "u64",
  boolean: "bool",
  texts: "Vec<String>",
  audience: "Vec<String>",
  object: "Map<String, Value>",
  objects: "Vec<Map<String, Value>>",
  act: "Box<Act>",
};

function typeOf(field: Field, role: Model["role"]): string {
  const type = TYPES[field.kind];
  if (field.kind === "audience" || !mayBeAbsent(field)) return type;
  return role === "body" && field.isNullable ? `Option<Option<${type}>>` : `Option<${type}>`;
}

function member(field: Field, role: Model["role"]): string[] {
  const name = field.words.join("_");
  const attributes = [
    name !== field.wireName && `rename = "${field.wireName}"`,
    field.kind === "audience" && 'default, deserialize_with = "one_or_many"',
    role !== "answer" && !field.isRequired && 'skip_serializing_if = "Option::is_none"',
  ].filter(Boolean);
  const doc = [field.doc, role === "body" && field.isNullable && "`Some(None)` is sent as null."]
    .filter(Boolean)
    .join(" ");
  return [
    ...(doc ? [`/// ${doc}`] : []),
    ...attributes.map((attribute) => `#[serde(${attribute})]`),
    `pub ${name}: ${typeOf(field, role)},`,
  ];
}

/** Programs write this one out without `..Default::default()`, as it has a single field. Another would break their build. */
const FROZEN_FIELDS: Record<string, string[]> = { NewCredential: ["expiresAt"] };

function struct(model: Model): string {
  const derives =
    model.role === "answer"
      ? "#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]\n#[non_exhaustive]"
      : "#[derive(Clone, Debug, Default, Serialize)]";
  const fields = model.fields.filter(({ wireName }) => FROZEN_FIELDS[model.name]?.includes(wireName) ?? true);
  const members = fields.flatMap((field) => member(field, model.role)).map((line) => `    ${line}\n`);
  return `/// ${capitalize(describe(model))}.\n${derives}\npub struct ${model.name} {\n${members.join("")}}\n`;
}

export function rustSources(models: Model[]): Record<string, string> {
  const head = `// ${NOTICE}
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::values::{Secret, one_or_many};
`;
  return { "sdk/rust/src/models.rs": [head, ...models.map(struct)].join("\n") };
}
