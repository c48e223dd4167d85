import { readFileSync } from "node:fs";
import path from "node:path";
import { NOTICE } from "./document.ts";
import { type Field, type Kind, mayBeAbsent, type Model } from "./models.ts";

const PACKAGE = "sdk/python/src/agentidp";

const TYPES: Record<Kind, string> = {
  text: "str",
  secret: "str",
  time: "datetime",
  integer: "int",
  boolean: "bool",
  texts: "list[str]",
  audience: "list[str]",
  object: "dict[str, Any]",
  objects: "list[dict[str, Any]]",
  act: "Act",
};
const CONVERSIONS: Partial<Record<Kind, string>> = { time: "parse_time", audience: "as_list", act: "Act.from_json" };

/** The blocking client is the asynchronous one with these changes, so the two cannot differ in anything else. */
const TO_BLOCKING: [RegExp, string][] = [
  [/\b(async|await) /g, ""],
  [/\bAsync(?=[A-Z])/g, ""],
  [/\basync_auth_flow\b/g, "sync_auth_flow"],
  [/\b__a(enter|exit)__\b/g, "__$1__"],
  [/\ba(close|read|iter_bytes)\b/g, "$1"],
  [/^import anyio\n/gm, ""],
  [/^import time\n/gm, "import contextlib\nimport threading\nimport time\n"],
  [/\banyio\.fail_after\(\w+\)/g, "contextlib.nullcontext()"],
  [/\banyio\.Lock\b/g, "threading.Lock"],
  [/\banyio\.sleep\b/g, "time.sleep"],
  [/Generator\[httpx\.Request, httpx\.Response\]/g, "Generator[httpx.Request, httpx.Response, None]"],
];

const nameOf = ({ words }: Field): string => words.join("_");
const docOf = ({ doc }: Field): string[] => (doc ? [`    """${doc}"""`] : []);

function defaultOf({ kind, isAdded }: Field): string {
  if (kind === "secret") return ` = field(${isAdded ? "default=None, " : ""}repr=False)`;
  return isAdded ? " = None" : "";
}

function answer({ name, fields }: Model): string[] {
  const declare = (field: Field): string =>
    `    ${nameOf(field)}: ${TYPES[field.kind]}${mayBeAbsent(field) ? " | None" : ""}${defaultOf(field)}`;
  const read = (field: Field): string => {
    const convert = CONVERSIONS[field.kind];
    if (!mayBeAbsent(field)) return convert ? `${convert}(data["${field.wireName}"])` : `data["${field.wireName}"]`;
    return convert ? `unless_none(${convert}, data.get("${field.wireName}"))` : `data.get("${field.wireName}")`;
  };
  return [
    "@dataclass(frozen=True)",
    `class ${name}:`,
    ...fields.flatMap((field) => [declare(field), ...docOf(field)]),
    "",
    "    @classmethod",
    `    def from_json(cls, data: dict[str, Any]) -> ${name}:`,
    "        return cls(",
    ...fields.map((field) => `            ${nameOf(field)}=${read(field)},`),
    "        )",
  ];
}

function keywords({ name, fields }: Model): string[] {
  const declare = (field: Field): string => {
    const type = TYPES[field.kind] + (field.isNullable ? " | None" : "");
    return `    ${nameOf(field)}: ${field.isRequired ? `Required[${type}]` : type}`;
  };
  return [`class ${name}(TypedDict, total=False):`, ...fields.flatMap((field) => [declare(field), ...docOf(field)])];
}

export function pythonSources(models: Model[]): Record<string, string> {
  const renamed = models
    .filter(({ role }) => role !== "answer")
    .flatMap(({ fields }) => fields)
    .filter((field) => nameOf(field) !== field.wireName);
  const wireNames = new Set(renamed.map((field) => `    "${nameOf(field)}": "${field.wireName}",`));
  const blocks = [
    [
      `# ${NOTICE}`,
      "from __future__ import annotations",
      "",
      "from dataclasses import dataclass, field",
      "from datetime import datetime",
      "from typing import Any",
      "",
      "from typing_extensions import Required, TypedDict",
      "",
      "from ._values import as_list, parse_time, unless_none",
    ],
    ...models.map((model) => (model.role === "answer" ? answer(model) : keywords(model))),
    ["WIRE_NAMES = {", ...wireNames, "}"],
  ];
  const blocking = ["__init__", "client", "sections", "session"].map((module) => {
    const source = readFileSync(path.resolve(import.meta.dirname, "../..", PACKAGE, `_async/${module}.py`), "utf8");
    const converted = TO_BLOCKING.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), source);
    return [
      `${PACKAGE}/_sync/${module}.py`,
      `# Made from _async/${module}.py by \`npm run sdk:generate\`.\n${converted}`,
    ] as const;
  });
  return {
    [`${PACKAGE}/models.py`]: `${blocks.map((lines) => lines.join("\n")).join("\n\n\n")}\n`,
    ...Object.fromEntries(blocking),
  };
}
