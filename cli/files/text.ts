// The one place where users' files become text.
import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { CliError } from "../failure.ts";

const MIB = 1024 * 1024;
const LARGEST_FILE = 128 * MIB;
/** An audit event holds at most a few requests' worth of text. */
const LONGEST_LINE = 4 * MIB;

/**
 * The encoding by the byte-order mark. Without one, UTF-16 that starts in ASCII shows by a zero in every other byte.
 */
function markedEncoding(start: Uint8Array, name: string): string | undefined {
  const hex = Buffer.from(start.subarray(0, 4)).toString("hex");
  if (hex === "504b0304" || hex === "d0cf11e0")
    throw new CliError(`${name} is a workbook or an archive. Save it as CSV`);
  if (/^(fffe0000|0000feff)/.test(hex)) throw new CliError(`${name} is UTF-32. Save it as UTF-8`);
  if (hex.startsWith("efbbbf")) return "utf-8";
  if (/^(fffe|..00..00)/.test(hex)) return "utf-16le";
  return /^(feff|00..00..)/.test(hex) ? "utf-16be" : undefined;
}

function decoderFor(start: Uint8Array, name: string, encoding = "utf-8"): TextDecoder {
  const chosen = markedEncoding(start, name) ?? encoding;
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
function readBytes(file: string): Uint8Array {
  const descriptor = file === "-" ? 0 : openSync(file, "r");
  const piece = Buffer.alloc(MIB);
  const pieces: Buffer[] = [];
  let size = 0;
  try {
    for (let count; (count = readSync(descriptor, piece)) > 0;) {
      if ((size += count) > LARGEST_FILE) throw new CliError(`${file} is larger than ${LARGEST_FILE / MIB} MiB`);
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
export async function* readLines(file: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let rest = "";
  const decode = (chunk?: Uint8Array): string => {
    try {
      return decoder?.decode(chunk, { stream: chunk !== undefined }) ?? "";
    } catch {
      throw new CliError(`${file} is not valid ${decoder?.encoding.toUpperCase()}`);
    }
  };
  for await (const chunk of (file === "-" ? process.stdin : createReadStream(file)) as AsyncIterable<Buffer>) {
    decoder ??= decoderFor(chunk, file);
    // Only the new text is searched, or a long line would be read again for each chunk.
    const lines = decode(chunk).split("\n");
    lines[0] = rest + (lines[0] ?? "");
    if (lines[0].length > LONGEST_LINE) throw new CliError(`${file} has a line longer than ${LONGEST_LINE} characters`);
    rest = lines.pop() ?? "";
    yield* lines;
  }
  yield rest + decode();
}

/** The parser's own message is left out, since it can quote a secret. */
export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    const lines = position === undefined ? undefined : text.slice(0, Number(position)).split("\n");
    const where = lines && ` in line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
    const unexpected = /^Unexpected (token '.'|end)/.exec((error as Error).message)?.[1];
    throw new CliError(`${name} is not valid JSON${where ?? (unexpected ? `: unexpected ${unexpected}` : "")}`);
  }
}

export function readJsonObject(file: string): Record<string, unknown> {
  const value = parseJson(readText(file), file);
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new CliError(`${file} must hold a JSON object`);
  return value as Record<string, unknown>;
}
