import { NOTICE } from "./document.ts";
import { capitalize, describe, type Field, type Kind, mayBeAbsent, type Model } from "./models.ts";

const TYPES: Record<Kind, string> = {
  text: "String",
  secret: "Secret",
  time: "Instant",
  integer: "long",
  boolean: "boolean",
  texts: "List<String>",
  audience: "List<String>",
  object: "Map<String, Object>",
  objects: "List<Map<String, Object>>",
  act: "Act",
};

const IMPORTS = {
  "@JsonProperty": "com.fasterxml.jackson.annotation.JsonProperty",
  "Instant ": "java.time.Instant",
  "List<": "java.util.List",
  "Map<": "java.util.Map",
};

const nameOf = ({ words }: Field): string => words.map((word, index) => (index > 0 ? capitalize(word) : word)).join("");
/** With `<code>`, since inside `{@code}` an entity is not read and a brace must have its match. */
const escape = (text: string): string =>
  text.replace(/[&<>@]/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/`([^`]+)`/g, "<code>$1</code>");

const typeOf = (field: Field): string => (mayBeAbsent(field) ? capitalize(TYPES[field.kind]) : TYPES[field.kind]);

function releasedConstructor({ name, fields }: Model): string {
  const released = fields.filter(({ isAdded }) => !isAdded);
  if (released.length === fields.length) return "";
  const parameters = released.map((field) => `\n      ${typeOf(field)} ${nameOf(field)}`);
  const values = fields.map((field) => `\n        ${field.isAdded ? "null" : nameOf(field)}`);
  return `\n  /** Leaves the later fields null. */\n  public ${name}(${parameters.join(",")}) {\n    this(${values.join(",")});\n  }\n`;
}

function record(model: Model): string {
  const component = (field: Field): string => {
    const property = field.isRequired ? `value = "${field.wireName}", required = true` : `"${field.wireName}"`;
    return `    @JsonProperty(${property}) ${typeOf(field)} ${nameOf(field)}`;
  };
  const notes = model.fields.flatMap((field) => {
    const doc = [escape(field.doc), mayBeAbsent(field) && "May be null."].filter(Boolean).join(" ");
    return doc ? ` * @param ${nameOf(field)} ${doc}\n` : [];
  });
  const doc = `/**\n * ${capitalize(describe(model))}.\n${notes.length > 0 ? " *\n" : ""}${notes.join("")} */`;
  return `${doc}\npublic record ${model.name}(\n${model.fields.map(component).join(",\n")}) {${releasedConstructor(model)}}\n`;
}

function builder(model: Model): string {
  const parameter = (field: Field): string => `${TYPES[field.kind]} ${nameOf(field)}`;
  const store = (field: Field): string => `    put("${field.wireName}", ${nameOf(field)});\n`;
  const required = model.fields.filter(({ isRequired }) => isRequired);
  const members = model.fields
    .filter(({ isRequired }) => !isRequired)
    .map((field) => {
      const doc = [escape(field.doc), field.isNullable && "Null is sent as null."].filter(Boolean).join(" ");
      return `${doc && `  /** ${doc} */\n`}  public ${model.name} ${nameOf(field)}(${parameter(field)}) {\n${store(field)}    return this;\n  }\n`;
    });
  if (required.length > 0)
    members.unshift(
      `  public ${model.name}(\n      ${required.map(parameter).join(",\n      ")}) {\n${required.map(store).join("")}  }\n`,
    );
  return `/** ${capitalize(describe(model))}. Only what is set is sent. */\npublic final class ${model.name} extends Fields {\n${members.join("\n")}}\n`;
}

export function javaSources(models: Model[]): Record<string, string> {
  const files = models.map((model) => {
    const code = model.role === "answer" ? record(model) : builder(model);
    const imports = Object.entries(IMPORTS).flatMap(([sign, name]) => (code.includes(sign) ? `import ${name};\n` : []));
    const parts = [`// ${NOTICE}\npackage agentidp.model;\n`, imports.join(""), code].filter(Boolean);
    return [`sdk/java/src/main/java/agentidp/model/${model.name}.java`, parts.join("\n")] as const;
  });
  return Object.fromEntries(files);
}
