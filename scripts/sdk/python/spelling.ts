// Names and text as Python writes them.
import { capitalize } from "../models.ts";

const KEYWORDS =
  "and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";
/** A field with one of these names would hide it from the rest of its class. */
const USED_IN_MODELS = "bool datetime dict field float from_json int list self str";

export const wordsOf = (text: string): string[] =>
  text
    .replace(/([a-z\d])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^a-z\d]/)
    .filter(Boolean);

export const pascalCase = (text: string): string => wordsOf(text).map(capitalize).join("");

export function snakeCase(text: string): string {
  const name = wordsOf(text).join("_");
  return KEYWORDS.split(" ").includes(name) ? `${name}_` : name;
}

export function fieldName(wireName: string): string {
  const name = snakeCase(wireName);
  return USED_IN_MODELS.split(" ").includes(name) ? `${name}_` : name;
}

export function singular(word: string): string {
  return word === "people" ? "person" : word.replace(/ies$/, "y").replace(/(?<![su])s$/, "");
}

export const docstring = (text: string): string[] => (text ? [`"""${text.replace(/["\\]/g, "\\$&")}"""`] : []);

export const indent = (lines: string[]): string[] => lines.map((line) => line && `    ${line}`);

export const moduleOf = (blocks: string[][]): string => `${blocks.map((lines) => lines.join("\n")).join("\n\n\n")}\n`;
