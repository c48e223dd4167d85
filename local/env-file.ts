// Node's own parser differs between its versions and, like dotenv's, passes over what it cannot read.
import { StackError } from "./errors.ts";
import { markedEncoding } from "./system/encodings.ts";

export interface Assignment {
  name: string;
  value: string;
  line: number;
  /** What makes the value unusable. It matters only if the name is one of ours. It never quotes the value. */
  problem?: string | undefined;
  /** Where another program would read the value otherwise. */
  doubt?: string | undefined;
}

type Reading = Pick<Assignment, "value" | "problem" | "doubt"> & { length: number };

const NO_SETTING = /^(?:$|#|;|\/\/|rem\s|\[[^\]]*\]$)/i;
/** With what sh, cmd and PowerShell put before a name. */
const NAME = /^\s*(?:(?:export|set)\s+|\$env:)?([a-z_][\w.-]*)\s*(?:=|:(?=\s))/i;
const QUOTED = /^(?:"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'(?:\\''[^']*')*|`[^`]*`)/s;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", '"': '"' };

const expansionIn = (value: string): string | undefined =>
  /\$[{(]|^\$[A-Z_]+(?:\/|$)/.test(value) ? "has a $, which is taken as it is and not expanded" : undefined;

function readBare(line: string): Reading {
  const value = line.replace(/\s#.*|^#.*/s, "").trim();
  const reading = { value, length: line.length };
  if (/^[‘’“”„«]/.test(value)) return { ...reading, problem: 'has typographic quotes. Use plain ones, like "' };
  if (/^-----BEGIN [^-]*-----$/.test(value))
    return { ...reading, problem: "has several lines, so it needs double quotes around it" };
  if (value.endsWith("\\")) return { ...reading, problem: "ends in a backslash. Put the value on one line" };
  const hasHash = value.includes("#");
  return {
    ...reading,
    doubt: hasHash ? "has a #, which is taken as part of it. Put it in quotes" : expansionIn(value),
  };
}

/** `text` runs from after the equals sign to the end of the file. */
function readValue(text: string): Reading {
  const lineEnd = (from: number): number => text.indexOf("\n", from);
  const start = text.search(/[\S\n]/);
  const quote = text.charAt(start);
  if (!`"'\``.includes(quote)) return readBare(text.slice(0, lineEnd(0)));

  const quoted = QUOTED.exec(text.slice(start))?.[0];
  const end = start + (quoted?.length ?? 0);
  const rest = text.slice(end, lineEnd(end)).trim();
  if (!quoted || !(rest === "" || rest.startsWith("#"))) {
    const isClosed = quoted !== undefined && !quoted.includes("\n");
    const problem = isClosed ? "has text after its closing quote" : "has a quote that is never closed";
    return { value: "", length: lineEnd(0), problem };
  }
  const inner = quoted.slice(1, -1);
  if (quote !== '"') return { value: inner.replaceAll(`'\\''`, "'"), length: lineEnd(end) };
  const value = inner.replace(/\\(.)/g, (escape, character: string) => ESCAPES[character] ?? escape);
  return { value, length: lineEnd(end), doubt: expansionIn(value) };
}

function decode(bytes: Uint8Array, file: string): string {
  const encoding = markedEncoding(bytes);
  if (encoding === "utf-32") throw new StackError(`${file} is UTF-32. Save it as UTF-8.`);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  // Windows PowerShell's >> adds UTF-16 to any file.
  if (text.includes("\0")) throw new StackError(`${file} is partly UTF-16, or is not text. Save it as UTF-8.`);
  return text;
}

/** Every `NAME=value` of a file, in order. A line that is anything else is an error. */
export function parseEnvFile(bytes: Uint8Array, file: string): Assignment[] {
  const text = `${decode(bytes, file)}\n`;
  const assignments: Assignment[] = [];
  for (let at = 0, line = 1; at < text.length; line++) {
    const whole = text.slice(at, text.indexOf("\n", at));
    const [head, name] = NAME.exec(whole) ?? [];
    if (head === undefined || name === undefined) {
      at += whole.length + 1;
      if (NO_SETTING.test(whole.trim())) continue;
      const before = assignments.at(-1);
      if (before?.problem) throw new StackError(describeProblem(file, before));
      throw new StackError(`${file}, line ${line}: is not NAME=value. Correct it, or start it with #.`);
    }
    at += head.length;
    const { length, ...reading } = readValue(text.slice(at));
    if (reading.value.includes("\uFFFD")) reading.problem = "is not valid UTF-8. Save the file as UTF-8";
    assignments.push({ name, line, ...reading });
    line += text.slice(at, at + length).split("\n").length - 1;
    at += length + 1;
  }
  return assignments;
}

export function describeProblem(file: string, { line, name, problem }: Assignment): string {
  return `${file}, line ${line}: ${name} ${problem}.`;
}
