import ipaddr from "ipaddr.js";
import { withWorkerZone, splitWorkerZone, type Origin } from "../../core/audit/events.ts";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

const LONGEST_USER_AGENT = 512;
const LONGEST_ENTRY = 512;
const NAT64 = ipaddr.IPv6.parseCIDR("64:ff9b::/96");

/** Cloudflare gives this address to every request from a Worker on another zone, and names that zone in `CF-Worker`. */
const WORKERS_ADDRESS = "2a06:98c0:3600::103";
const ZONE = /^[a-z0-9][a-z0-9.-]{0,252}$/;

/** A busy caller's address is parsed once, and not for each of its tokens. */
const parsed = new Map<string, Address | undefined>();
const MOST_REMEMBERED = 1_000;

function parseAddress(entry: string | null | undefined): Address | undefined {
  if (!entry || entry.length > LONGEST_ENTRY) return undefined;
  if (parsed.size >= MOST_REMEMBERED) parsed.clear();
  if (!parsed.has(entry)) parsed.set(structuredClone(entry), parseEntry(entry));
  return parsed.get(entry);
}

/** It may have brackets, a port or an interface, or be an element of `Forwarded` (RFC 7239). */
function parseEntry(entry: string): Address | undefined {
  const node = /(?:^|;) ?for="?([^";]*)/i.exec(entry)?.[1] ?? entry;
  const [text = ""] = node.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2").split("%", 1);
  const isValid = text.includes(":") ? ipaddr.IPv6.isValid(text) : ipaddr.IPv4.isValidFourPartDecimal(text);
  return isValid ? ipaddr.process(text) : undefined;
}

/** Cloudflare sets these headers, and lets neither a client nor another zone's Worker set them. */
function addressFromCloudflare(headers: Headers): string | undefined {
  let address = parseAddress(headers.get("CF-Connecting-IP")?.split(",").at(-1)?.trim());
  // With Pseudo IPv4, an IPv6 caller is given an address in 240.0.0.0/4, and the real one moves to another header.
  if (address instanceof ipaddr.IPv4 && (address.octets[0] ?? 0) >= 240)
    address = parseAddress(headers.get("CF-Connecting-IPv6")) ?? address;
  const text = address?.toString();
  const zone = text === WORKERS_ADDRESS ? headers.get("CF-Worker")?.toLowerCase() : undefined;
  return zone && ZONE.test(zone) ? withWorkerZone(WORKERS_ADDRESS, zone) : text;
}

function addressFromProxy(headers: Headers, name: string): string | undefined {
  if (name.toLowerCase() === "cf-connecting-ip") return addressFromCloudflare(headers);
  // A proxy adds to the end of the list. What comes before is the caller's own word.
  return parseAddress(headers.get(name)?.split(",").at(-1)?.trim())?.toString();
}

/** Bare workerd gives the peer, and there Cloudflare's headers are anyone's, unless Cloudflare is the named proxy. */
function addressOf({ cf, headers }: Request, proxyHeader: string | undefined): string | null {
  const forwarded = proxyHeader && addressFromProxy(headers, proxyHeader);
  if (forwarded) return forwarded;
  const peer = (cf as { clientIp?: string } | undefined)?.clientIp;
  return (peer === undefined ? addressFromCloudflare(headers) : parseAddress(peer)?.toString()) ?? null;
}

export function originOf(request: Request, proxyHeader: string | undefined): Origin {
  const userAgent = request.headers.get("User-Agent")?.slice(0, LONGEST_USER_AGENT).toWellFormed();
  return { ipAddress: addressOf(request, proxyHeader), userAgent: userAgent?.replace(/\p{Cc}/gu, "\uFFFD") ?? null };
}

/** Cloudflare passes plain http on, unless the zone redirects it. Self-hosted, http is what a TLS proxy sends. */
export function cameInTheClear(request: Request, issuer: string): boolean {
  if (!issuer.startsWith("https:") || !request.url.startsWith("http:")) return false;
  return request.cf?.colo !== undefined && new URL(request.url).hostname === new URL(issuer).hostname;
}

/** The IPv4 caller behind an address of NAT64 (RFC 6052), 6to4 (RFC 3056) or Teredo (RFC 4380). */
function embeddedIpv4(address: ipaddr.IPv6): number[] | undefined {
  const bytes = address.toByteArray();
  const range = address.range();
  if (range === "6to4") return bytes.slice(2, 6);
  if (range === "teredo") return bytes.slice(12).map((byte) => byte ^ 0xff);
  return address.match(NAT64) ? bytes.slice(12) : undefined;
}

/**
 * What counts as one caller. Anyone with an IPv6 address has the rest of its /64 too, and an account has every name
 * under its subdomain of workers.dev. All who have no address count as one, so that hiding it gains nothing.
 */
export function networkOf(ipAddress: string | null): string {
  const { address: text, workerZone } = splitWorkerZone(ipAddress);
  if (workerZone)
    return `zone ${workerZone.endsWith(".workers.dev") ? workerZone.split(".").slice(-3).join(".") : workerZone}`;
  const address = parseAddress(text);
  if (!(address instanceof ipaddr.IPv6)) return address?.toString() ?? "unknown";
  const prefix = address.parts.slice(0, 4).map((group) => group.toString(16));
  return embeddedIpv4(address)?.join(".") ?? prefix.join(":");
}
