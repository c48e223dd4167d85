// Python's models. An answer is a dataclass, and the fields of a request are a TypedDict.
import { type ApiDocument, NOTICE, type Schema, sentences } from "../document.ts";
import { RELEASED_FIELDS } from "../released.ts";
import { docstring, fieldName, indent, moduleOf, pascalCase, singular } from "./spelling.ts";

/** These are left out when an answer is printed. */
const SECRET = /(secret|token|password|api_key|^value|sign_in_url|auth_req_id)$/;
const SCALARS: Record<string, string> = { string: "str", integer: "int", boolean: "bool", number: "float" };
/** A token's times are numbers in the document, and always whole. */
const WHOLE_NUMBERS = ["iat", "exp", "epoch", "client_secret_expires_at"];
const MAP = "dict[str, Any]";
/** It was released as a map with the API's own keys. */
const LIMITS = "AgentLimits";

export interface Field {
  wireName: string;
  name: string;
  schema: Schema;
  isRequired: boolean;
}

interface AnswerType {
  type: string;
  /** The function that makes it from JSON, unless the JSON is it. */
  read?: string | undefined;
}

/** A schema with its references followed, and without its null. */
interface Shape {
  name: string | undefined;
  choices: Schema[];
  isNullable: boolean;
}

const typesOf = ({ type }: Schema): string[] => [type ?? []].flat();
const mainType = (schema: Schema): string => typesOf(schema).find((type) => type !== "null") ?? "";
/** One that may have more fields than it lists stays a map, so that none is lost. */
const isClosed = ({ properties, additionalProperties }: Schema): boolean => !!properties && !additionalProperties;

export class Models {
  readonly #schemas: Record<string, Schema>;
  readonly #classes = new Map<string, string[]>();
  readonly #wireNames = new Map<string, Record<string, string>>();
  readonly #nested = new Map<string, Record<string, string>>();
  readonly #answers = new Set<string>();

  constructor({ components }: ApiDocument) {
    this.#schemas = components.schemas;
  }

  #shapeOf(schema: Schema): Shape {
    const name = schema.$ref?.split("/").at(-1);
    if (name) return { ...this.#shapeOf(this.#schemas[name] ?? {}), name };
    const listed = schema.anyOf ?? schema.oneOf ?? (schema.allOf?.length === 1 ? schema.allOf : undefined);
    if (!listed) {
      const isNullable = typesOf(schema).includes("null");
      return { name, choices: isNullable && !mainType(schema) ? [] : [schema], isNullable };
    }
    const parts = listed.map((part) => this.#shapeOf(part));
    const real = parts.filter(({ choices }) => choices.length > 0);
    return {
      name: real.length === 1 ? real[0]?.name : undefined,
      choices: real.flatMap(({ choices }) => choices),
      isNullable: parts.some(({ isNullable }) => isNullable),
    };
  }

  /** A choice between objects has the fields of all, and requires what all require. Undefined for any other type. */
  fieldsOf(schema: Schema): Field[] | undefined {
    const { choices } = this.#shapeOf(schema);
    if (choices.length === 0 || !choices.every(isClosed)) return undefined;
    const properties = Object.assign({}, ...choices.map(({ properties }) => properties)) as Record<string, Schema>;
    return Object.entries(properties).map(([wireName, schema]) => ({
      wireName,
      name: fieldName(wireName),
      schema,
      isRequired: choices.every(({ required }) => required?.includes(wireName)),
    }));
  }

  isNullable(schema: Schema): boolean {
    return this.#shapeOf(schema).isNullable;
  }

  #docOf(schema: Schema): string[] {
    const { name, choices } = this.#shapeOf(schema);
    const values = choices.length === 1 ? choices[0]?.enum : undefined;
    const keys = name === LIMITS && Object.keys(choices[0]?.properties ?? {}).join(", ");
    return docstring(
      sentences([
        schema.description ?? choices[0]?.description,
        values && values.length < 10 && `One of ${values.join(", ")}`,
        keys && `Its keys are ${keys}`,
      ]),
    );
  }

  /** The type of JSON that is taken as it is. */
  #plainType(schema: Schema): string {
    const types = this.#shapeOf(schema).choices.map((choice) => {
      const type = mainType(choice);
      if (type === "array") return `list[${this.#plainType(choice.items ?? {})}]`;
      return type === "object" ? MAP : (SCALARS[type] ?? "Any");
    });
    return types.length === 0 || types.includes("Any") ? "Any" : [...new Set(types)].join(" | ");
  }

  /** For an object that the document does not name. */
  #freeName(wanted: string): string {
    return wanted in this.#schemas ? this.#freeName(`${wanted}Part`) : wanted;
  }

  /** `prefix` is how the module that uses the type names this one. */
  answer(schema: Schema, nameIfNone: string, prefix = ""): AnswerType {
    const { name = this.#freeName(nameIfNone), choices } = this.#shapeOf(schema);
    const fields = name === LIMITS ? undefined : this.fieldsOf(schema);
    if (fields) {
      this.#addAnswer(name, fields);
      return { type: prefix + name, read: `${prefix}${name}.from_json` };
    }
    const [only] = choices.length === 1 ? choices : [];
    if (only?.format === "date-time") return { type: "datetime", read: "parse_time" };
    if (!only?.items) return { type: this.#plainType(schema) };
    const item = this.answer(only.items, singular(nameIfNone), prefix);
    return { type: `list[${item.type}]`, read: item.read && `list_of(${item.read})` };
  }

  #answerField(owner: string, { name, schema }: Field): AnswerType {
    const plain = this.#plainType(schema);
    if (name === "aud" && plain === "str | list[str]") return { type: "list[str]", read: "as_list" };
    if (plain === "float" && WHOLE_NUMBERS.includes(name)) return { type: "int" };
    // It was released as a map.
    if (name === "cnf") return { type: plain };
    return this.answer(schema, owner + pascalCase(name));
  }

  #addAnswer(name: string, fields: Field[]): void {
    if (this.#answers.has(name)) return;
    this.#answers.add(name);
    const released = RELEASED_FIELDS[name]?.split(" ") ?? fields.map(({ wireName }) => wireName);
    const added = fields.filter(({ wireName }) => !released.includes(wireName));
    const ordered = [...released.flatMap((each) => fields.filter(({ wireName }) => wireName === each)), ...added];
    const members = ordered.map((field) => {
      const { type, read } = this.#answerField(name, field);
      const isAdded = added.includes(field);
      const mayBeAbsent = isAdded || !field.isRequired || this.isNullable(field.schema);
      const hidden = ` = field(${isAdded ? "default=None, " : ""}repr=False)`;
      const initial = type === "str" && SECRET.test(field.name) ? hidden : isAdded ? " = None" : "";
      const json = mayBeAbsent ? `data.get("${field.wireName}")` : `data["${field.wireName}"]`;
      const value = !read ? json : mayBeAbsent ? `unless_none(${read}, ${json})` : `${read}(${json})`;
      return {
        declaration: [`${field.name}: ${type}${mayBeAbsent ? " | None" : ""}${initial}`, ...this.#docOf(field.schema)],
        argument: `${field.name}=${value},`,
      };
    });
    this.#classes.set(name, [
      "@dataclass(frozen=True)",
      `class ${name}:`,
      ...indent([
        ...members.flatMap(({ declaration }) => declaration),
        "",
        "@classmethod",
        `def from_json(cls, data: dict[str, Any]) -> ${name}:`,
        ...indent(["return cls(", ...indent(members.map(({ argument }) => argument)), ")"]),
      ]),
    ]);
  }

  /** The type of a value in a request, and the model that has the wire's names for the objects in it. */
  input(schema: Schema, nameIfNone: string, prefix = ""): { type: string; model?: string | undefined } {
    const { name, choices, isNullable } = this.#shapeOf(schema);
    const orNone = isNullable ? " | None" : "";
    if (this.fieldsOf(schema)) {
      const model = this.request(schema, nameIfNone);
      if (name === LIMITS) return { type: MAP + orNone, model };
      // What was read can be sent back.
      const types = name && this.#answers.has(name) ? [model, name] : [model];
      return { type: types.map((type) => prefix + type).join(" | ") + orNone, model };
    }
    const items = choices.length === 1 ? choices[0]?.items : undefined;
    if (!items || !this.fieldsOf(items)) return { type: this.#plainType(schema) + orNone };
    const { type, model } = this.input(items, singular(nameIfNone), prefix);
    return { type: `Sequence[${type}]${orNone}`, model };
  }

  /** Gives the TypedDict's name. Add every answer first, because a schema that is also an answer needs two names. */
  request(schema: Schema, nameIfNone: string, fields = this.fieldsOf(schema) ?? []): string {
    const { name: own = this.#freeName(nameIfNone) } = this.#shapeOf(schema);
    const name = this.#answers.has(own) ? this.#freeName(`${own}Input`) : own;
    if (this.#classes.has(name)) return name;
    this.#classes.set(name, []);
    const nested: Record<string, string> = {};
    const declarations = fields.flatMap((field) => {
      const { type, model } = this.input(field.schema, own + pascalCase(field.name));
      if (model) nested[field.wireName] = model;
      return [`${field.name}: ${field.isRequired ? `Required[${type}]` : type}`, ...this.#docOf(field.schema)];
    });
    const body = declarations.length > 0 ? declarations : ["pass"];
    this.#classes.set(name, [`class ${name}(TypedDict, total=False):`, ...indent(body)]);
    const renamed = fields.filter((field) => field.name !== field.wireName);
    this.#wireNames.set(name, Object.fromEntries(renamed.map((field) => [field.name, field.wireName])));
    this.#nested.set(name, nested);
    return name;
  }

  source(): string {
    const table = (name: string, doc: string, rows: Map<string, Record<string, string>>): string[] => [
      `${name}: dict[str, dict[str, str]] = {`,
      ...[...rows]
        .filter(([, row]) => Object.keys(row).length > 0)
        .map(([model, row]) => `    "${model}": ${JSON.stringify(row).replace(/[:,]/g, "$& ")},`),
      "}",
      ...docstring(doc),
    ];
    return moduleOf([
      [
        `# ${NOTICE}`,
        "from __future__ import annotations",
        "",
        "from collections.abc import Sequence",
        "from dataclasses import dataclass, field",
        "from datetime import datetime",
        "from typing import Any",
        "",
        "from typing_extensions import Required, TypedDict",
        "",
        "from ._values import as_list, list_of, parse_time, unless_none",
      ],
      ...this.#classes.values(),
      table("WIRE_NAMES", "For each request, the fields that the API spells otherwise.", this.#wireNames),
      table("NESTED_MODELS", "For each request, the fields that hold another model.", this.#nested),
    ]);
  }
}
