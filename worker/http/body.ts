import * as z from "zod";
import { ApiError, invalidField } from "../../core/errors.ts";
import { checkJson, checkStorable, LARGEST_BODY } from "../../core/input/validation.ts";

const LARGEST_SIGNED_BODY = 1024 * 1024;

/** A client that is still sending would get a broken connection instead of its 413, so this much is read to the end. */
const MOST_DISCARDED = 32 * 1024 * 1024;

type Fields = Record<string, string | string[]>;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });

export async function readBytes(request: Request, format: string | undefined): Promise<Uint8Array> {
  const largest = format === "signed" ? LARGEST_SIGNED_BODY : LARGEST_BODY;
  const declared = Number(request.headers.get("Content-Length") ?? Infinity);
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    if (declared <= largest) return new Uint8Array(await request.arrayBuffer());
    for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.byteLength;
      if (size <= largest) chunks.push(chunk);
      else if (size > MOST_DISCARDED) break;
    }
  } catch {
    throw invalidField("body", "was cut off");
  }
  if (size > largest) throw new ApiError(413, "PAYLOAD_TOO_LARGE", `The body is larger than ${largest} bytes`);
  return new Blob(chunks).bytes();
}

/** UTF-8, unless a byte-order mark says UTF-16, as in files that Windows PowerShell writes. */
function decode(bytes: Uint8Array): string {
  const utf16 = { fffe: "utf-16le", feff: "utf-16be" }[((bytes[0] ?? 0) * 256 + (bytes[1] ?? 0)).toString(16)];
  try {
    return (utf16 ? new TextDecoder(utf16, { fatal: true, ignoreBOM: false }) : utf8).decode(bytes);
  } catch {
    throw invalidField("body", "is not valid UTF-8");
  }
}

/** A long id that is sent as a number would be stored as another one. */
function refuseRounding(key: string, value: unknown, { source = "" }: { source?: string } = {}): unknown {
  if (!/^-?\d{16,}$/.test(source) || source === String(value)) return value;
  throw invalidField(key.slice(0, 64) || "body", "has more digits than a number can keep: send it as a string");
}

/** The content type is not asked for: `curl -d` sends the wrong one, and without cookies no form can pose as JSON. */
export function parseJson(bytes: Uint8Array): unknown {
  const text = decode(bytes);
  if (text.trim() === "") return {};
  let value: unknown;
  try {
    value = JSON.parse(text, /\d{16}/.test(text) ? refuseRounding : undefined);
  } catch (error) {
    throw error instanceof ApiError ? error : invalidField("body", "is not valid JSON");
  }
  checkJson(value);
  return value;
}

export function parseForm(request: Request, bytes: Uint8Array, repeatable?: string[]): Fields {
  const type = request.headers.get("Content-Type") ?? "";
  if (bytes.length > 0 && !/^application\/x-www-form-urlencoded\s*(;|$)/i.test(type)) {
    throw invalidField("Content-Type", "must be application/x-www-form-urlencoded");
  }
  return parseParameters(decode(bytes).trim(), repeatable);
}

const loosely = (name: string): string => name.toLowerCase().replace(/[_-]/g, "");

/** Unknown parameters are ignored, bar those that the caller must have meant to count. */
export function parseQuery(request: Request, schema: z.ZodType): Fields {
  const { search, searchParams } = new URL(request.url);
  const known = schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  const bySpelling = new Map(known.map((name) => [loosely(name), name]));
  for (const [name, value] of searchParams) {
    const meant = bySpelling.get(loosely(name));
    if (meant && meant !== name) throw invalidField(name.slice(0, 64), `is not a known field: use ${meant}`);
    // An empty filter is no filter, but a change must not go ahead without its option.
    if (meant && value === "" && request.method !== "GET" && request.method !== "HEAD")
      throw invalidField(name, "needs a value");
  }
  return parseParameters(search);
}

/** RFC 6749 §3.2: a parameter without a value counts as left out, and none may be repeated. */
function parseParameters(text: string, repeatable: string[] = []): Fields {
  const parameters = Object.create(null) as Fields;
  for (const [name, value] of new URLSearchParams(text)) {
    if (value === "") continue;
    checkStorable(value, [name.slice(0, 64)]);
    const earlier = parameters[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else if (earlier !== undefined) throw invalidField(name.slice(0, 64), "is repeated");
    else parameters[name] = repeatable.includes(name) ? [value] : value;
  }
  return parameters;
}
