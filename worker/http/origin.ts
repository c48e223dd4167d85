import type { Origin } from "../../core/audit/events.ts";

const LONGEST_USER_AGENT = 512;
const ADDRESS = /^[0-9a-f.:]{2,45}$/i;

/** Cloudflare sets its header and lets no client set it. Bare workerd gives the peer, and that header is anyone's. */
function addressOf({ cf, headers }: Request, proxyHeader: string | undefined): string | null {
  // A proxy adds to the end of the list. What comes before is the caller's own word.
  const forwarded = proxyHeader && headers.get(proxyHeader)?.split(",").at(-1)?.trim();
  const given = forwarded ?? (cf as { clientIp?: string } | undefined)?.clientIp ?? headers.get("CF-Connecting-IP");
  const address = given?.replace(/^\[(.*)\]:\d+$|^([\d.]+):\d+$/, "$1$2");
  return address && ADDRESS.test(address) ? address : null;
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

/** What counts as one caller. Anyone with an IPv6 address has the rest of its /64 too. */
export function networkOf(address: string | null): string {
  if (!address?.includes(":") || address.includes(".")) return address ?? "unknown";
  const [before = [], after = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  const groups = [...before, ...Array<string>(Math.max(0, 8 - before.length - after.length)).fill("0"), ...after];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16).toString(16))
    .join(":");
}
