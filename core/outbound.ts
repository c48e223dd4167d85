// Every request to a URL that a user supplied goes through here.
import ipaddr from "ipaddr.js";
import type { Config } from "./config.ts";
import { LONGEST_GIVEN_URL } from "./input/urls.ts";
import { SECOND } from "./time.ts";

const TIMEOUT_MS = 5 * SECOND;
export const LARGEST_ANSWER = 256 * 1024;

/** Names that no public resolver serves (RFC 6761, 6762, 8375), and those that clusters give their own. */
const PRIVATE_NAME = /^[^.]*$|\.(localhost|local|localdomain|internal|home\.arpa|lan|svc)$/;

/** Its message follows the name of what was fetched, and is safe to show: it never quotes the answer. */
export class OutboundError extends Error {
  override name = "OutboundError";
}

/** The URL parser has already brought decimal, octal, hex and short addresses to one spelling. */
function isPublicHost(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$|(?<!\.)\.+$/g, "");
  if (!ipaddr.isValid(host)) return !PRIVATE_NAME.test(host);
  const address = ipaddr.parse(host);
  // All of public IPv6 is in 2000::/3. The rest has several ways to wrap an IPv4 address.
  return address.range() === "unicast" && (address.kind() === "ipv4" || /^[23][0-9a-f]{3}:/.test(host));
}

/** What is wrong with sending to this URL, if anything. */
export function urlProblem(
  { ALLOW_PRIVATE_URLS }: Pick<Config, "ALLOW_PRIVATE_URLS">,
  text: string,
): string | undefined {
  if (text.length > LONGEST_GIVEN_URL) return `must have at most ${LONGEST_GIVEN_URL} characters`;
  const url = /^https?:\/\/\S+$/i.test(text) ? URL.parse(text) : null;
  if (!url || (url.protocol !== "https:" && !ALLOW_PRIVATE_URLS)) return "must be an https URL";
  if (url.username || url.password) return "must not have credentials";
  return ALLOW_PRIVATE_URLS || isPublicHost(url.hostname)
    ? undefined
    : "must not be a private, loopback or link-local address";
}

/** Sends one request, and follows no redirect. `read` takes the answer, within the same time limit. */
export async function sendOutbound<T>(
  config: Config,
  url: string,
  { timeoutMs = TIMEOUT_MS, ...init }: RequestInit & { timeoutMs?: number | undefined },
  read: (response: Response) => T | Promise<T>,
): Promise<T> {
  const problem = urlProblem(config, url);
  if (problem) throw new OutboundError(problem);
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeoutMs);
  try {
    return await read(await fetch(url, { ...init, redirect: "manual", signal: abort.signal }));
  } catch (error) {
    if (error instanceof OutboundError) throw error;
    throw new OutboundError(abort.signal.aborted ? "did not answer in time" : "could not be reached");
  } finally {
    clearTimeout(timer);
    // Drops whatever of the answer was not read.
    abort.abort();
  }
}

/** An answer's body, or undefined as soon as it has more than `largest` bytes. */
export async function readBytes(body: Response["body"], largest: number): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array<ArrayBuffer>>) {
    if ((size += chunk.byteLength) > largest) return undefined;
    chunks.push(chunk);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export async function readText(body: Response["body"], largest: number): Promise<string | undefined> {
  const bytes = await readBytes(body, largest);
  return bytes && new TextDecoder().decode(bytes);
}

export function fetchJson(
  config: Config,
  url: string,
  timeoutMs = TIMEOUT_MS,
  largest = LARGEST_ANSWER,
): Promise<unknown> {
  // A Kubernetes API server answers 406 unless its own type is accepted.
  const headers = { Accept: "application/json, application/jwk-set+json, */*;q=0.1", "User-Agent": "AgentIdP" };
  return sendOutbound(config, url, { headers, timeoutMs }, async ({ status, body }) => {
    if (status >= 300 && status < 400) throw new OutboundError("redirects, which is not followed");
    if (status !== 200) throw new OutboundError(`answered ${status}`);
    const text = await readText(body, largest);
    if (text === undefined) throw new OutboundError(`is larger than ${largest / 1024} KiB`);
    try {
      return JSON.parse(text.trim()) as unknown;
    } catch {
      throw new OutboundError("is not JSON");
    }
  });
}
