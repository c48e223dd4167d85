// The one place where users' files become text.
import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { markedEncoding } from "../../local/system/encodings.ts";
import { CliError } from "../failure.ts";

const MIB = 1024 * 1024;
const LARGEST_FILE = 128 * MIB;

const tooLarge = (file: string): CliError => new CliError(`${file} is larger than ${LARGEST_FILE / MIB} MiB`);

function decoderFor(start: Uint8Array, name: string, encoding = "utf-8"): TextDecoder {
  const hex = Buffer.from(start.subarray(0, 4)).toString("hex");
  if (hex === "504b0304") throw new CliError(`${name} is a workbook or an archive, and not text`);
  if (hex === "d0cf11e0")
    throw new CliError(`${name} is an .xls workbook, or one with a password. Save it as .xlsx or CSV, without one`);
  if (hex.startsWith("1f8b")) throw new CliError(`${name} is compressed. Unpack it first`);
  const chosen = markedEncoding(start) ?? encoding;
  if (chosen === "utf-32") throw new CliError(`${name} is UTF-32. Save it as UTF-8`);
  try {
    return new TextDecoder(chosen, { fatal: true });
  } catch {
    throw new CliError(`"${chosen}" is not a known encoding. Try windows-1252, shift_jis or gbk`);
  }
}

/** A code page is never guessed, since the wrong one would garble names without a sign. */
export function decodeText(bytes: Uint8Array, name: string, encoding?: string): string {
  const decoder = decoderFor(bytes, name, encoding);
  try {
    // As a stream, because some versions of Node otherwise read windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    const line = new TextDecoder(decoder.encoding)
      .decode(bytes)
      .split("\uFFFD")[0]
      ?.split(/\r\n|\r|\n/).length;
    throw new CliError(
      `${name} is not valid ${decoder.encoding.toUpperCase()} in line ${line}. Save it as UTF-8 or, for an import, give --encoding (windows-1252, say)`,
    );
  }
}

/** In pieces, because a pipe or a device does not say its size. */
export function readBytes(file: string): Uint8Array {
  const descriptor = file === "-" ? 0 : openSync(file, "r");
  const piece = Buffer.alloc(MIB);
  const pieces: Buffer[] = [];
  let size = 0;
  try {
    for (let count; (count = readSync(descriptor, piece)) > 0;) {
      if ((size += count) > LARGEST_FILE) throw tooLarge(file);
      pieces.push(Buffer.from(piece.subarray(0, count)));
    }
  } finally {
    if (file !== "-") closeSync(descriptor);
  }
  return Buffer.concat(pieces);
}

/** `-` is stdin. */
export function readText(file: string, encoding?: string): string {
  return decodeText(readBytes(file), file, encoding);
}

/** For files of any size. */
export async function* readChunks(file: string): AsyncGenerator<Uint8Array> {
  yield* (file === "-" ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>;
}

export async function gatherBytes(chunks: AsyncIterable<Uint8Array>, file: string): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > LARGEST_FILE) throw tooLarge(file);
    pieces.push(chunk);
  }
  return Buffer.concat(pieces);
}

export async function* decodeChunks(chunks: AsyncIterable<Uint8Array>, file: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  const decode = (chunk?: Uint8Array): string => {
    try {
      return decoder?.decode(chunk, { stream: chunk !== undefined }) ?? "";
    } catch {
      throw new CliError(`${file} is not valid ${decoder?.encoding.toUpperCase()}. Save it as UTF-8`);
    }
  };
  for await (const chunk of chunks) {
    decoder ??= decoderFor(chunk, file);
    const text = decode(chunk);
    if (text !== "") yield text;
  }
  yield decode();
}

const SLIPS: [RegExp, string][] = [
  [/,\s*[\]}]/, "a comma before a closing bracket"],
  [/:\s*-?(?:NaN|Infinity|None|True|False)\b/, "NaN, Infinity or Python's None, True or False"],
  [/[{,]\s*['“]/, "single or typographic quotes"],
  [/\s\/[/*]/, "a comment"],
];

/** The parser's own message is left out, since it can quote a secret. */
export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    const lines = position === undefined ? undefined : text.slice(0, Number(position)).split("\n");
    const where = lines && ` in line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
    const unexpected = /^Unexpected (token '.'|end)/.exec((error as Error).message)?.[1];
    const slip = SLIPS.find(([pattern]) => pattern.test(text))?.[1];
    const hint = slip ? `. It seems to have ${slip}, which JSON does not allow` : "";
    throw new CliError(`${name} is not valid JSON${where ?? (unexpected ? `: unexpected ${unexpected}` : "")}${hint}`);
  }
}

export function readJsonObject(file: string): Record<string, unknown> {
  const value = parseJson(readText(file), file);
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new CliError(`${file} must hold a JSON object`);
  return value as Record<string, unknown>;
}
