// The Python SDK's models, a method for every operation, and the blocking client.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { type ApiDocument, NOTICE, routesOf } from "../document.ts";
import { answerOf, type Method, methodsOf } from "./methods.ts";
import { Models } from "./models.ts";
import { hasMethod, placeOf } from "./names.ts";
import { indent, moduleOf, pascalCase } from "./spelling.ts";

const PACKAGE = "sdk/python/src/agentidp";
const ASYNC_FOLDER = path.resolve(import.meta.dirname, "../../..", PACKAGE, "_async");

/** The blocking client is the asynchronous one with these changes, so the two cannot differ in anything else. */
const TO_BLOCKING: [RegExp, string][] = [
  [/\b(async|await) /g, ""],
  [/\bAsync(?=[A-Z])/g, ""],
  [/\b__a(enter|exit)__\b/g, "__$1__"],
  [/\ba(close|iter_bytes)\b/g, "$1"],
  [/^import anyio\n/gm, ""],
  [/\banyio\.fail_after\(\w+\)/g, "contextlib.nullcontext()"],
  [/\banyio\.Lock\b/g, "threading.Lock"],
  [/\banyio\.sleep\b/g, "time.sleep"],
];

function toBlocking(source: string): string {
  const converted = TO_BLOCKING.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), source);
  const imports = ["contextlib", "threading"].filter(
    (name) => converted.includes(`${name}.`) && !converted.includes(`import ${name}`),
  );
  return converted.replace(/^import time\n/m, `${imports.map((name) => `import ${name}\n`).join("")}$&`);
}

function sectionsOf(document: ApiDocument, models: Models): Map<string, Method[]> {
  const answered = routesOf(document)
    .filter(hasMethod)
    .map((route) => ({ route, answer: answerOf(route, models) }));
  const sections = new Map<string, Method[]>();
  for (const { route, answer } of answered) {
    const { section } = placeOf(route);
    const [earlier, added] = [sections.get(section) ?? [], methodsOf(route, answer, models)];
    const twin = added.find(({ name }) => earlier.some((method) => method.name === name));
    if (twin) {
      const { operationId } = route.operation;
      throw new Error(
        `${operationId} would be a second ${section}.${twin.name}: name it in scripts/sdk/python/names.ts`,
      );
    }
    sections.set(section, [...earlier, ...added]);
  }
  return sections;
}

const classOf = (section: string): string => `Async${pascalCase(section)}`;

function operationsModule(sections: Map<string, Method[]>): string {
  return moduleOf([
    [
      `# ${NOTICE}`,
      "from __future__ import annotations",
      "",
      "import builtins",
      "from collections.abc import AsyncIterator, Sequence",
      "from operator import attrgetter",
      "from typing import Any",
      "",
      "from typing_extensions import Unpack",
      "",
      "from .. import models",
      "from .._pages import Page, page_of",
      "from .._values import as_is, list_of",
      "from .._wire import Call, nothing, on_wire, without_none",
      "from .section import AsyncSection",
    ],
    ...[...sections].map(([section, methods]) => [
      `class ${classOf(section)}(AsyncSection):`,
      ...indent(methods.flatMap(({ lines }) => ["", ...lines]).slice(1)),
    ]),
  ]);
}

/** A class in sections.py takes the place of the generated one that it extends. */
function apiModule(sections: string[], handWritten: string): string {
  const attributes = sections.map((section) => {
    const module = handWritten.includes(`class ${classOf(section)}(`) ? "sections" : "operations";
    return `self.${section} = ${module}.${classOf(section)}(session)`;
  });
  return moduleOf([
    [`# ${NOTICE}`, "from . import operations, sections", "from .session import AsyncSession"],
    ["class AsyncApi:", ...indent(["def __init__(self, session: AsyncSession) -> None:", ...indent(attributes)])],
  ]);
}

export function pythonSources(document: ApiDocument): Record<string, string> {
  const read = (file: string): string => readFileSync(path.join(ASYNC_FOLDER, file), "utf8");
  const models = new Models(document);
  // The answer of the token endpoint, whose method is written by hand.
  models.answer({ $ref: "#/components/schemas/TokenResponse" }, "TokenResponse");
  const sections = sectionsOf(document, models);
  const generated: Record<string, string> = {
    "operations.py": operationsModule(sections),
    "api.py": apiModule([...sections.keys()], read("sections.py")),
  };
  const files = new Set([
    ...readdirSync(ASYNC_FOLDER).filter((file) => file.endsWith(".py")),
    ...Object.keys(generated),
  ]);
  const blocking = [...files].map((file) => {
    const source = toBlocking(generated[file] ?? read(file)).replace(`# ${NOTICE}\n`, "");
    return [`${PACKAGE}/_sync/${file}`, `# Made from _async/${file} by \`npm run sdk:generate\`.\n${source}`] as const;
  });
  return {
    [`${PACKAGE}/models.py`]: models.source(),
    ...Object.fromEntries(Object.entries(generated).map(([file, code]) => [`${PACKAGE}/_async/${file}`, code])),
    ...Object.fromEntries(blocking),
  };
}
