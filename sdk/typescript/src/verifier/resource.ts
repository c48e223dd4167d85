import { invalidArgument } from "../error.ts";
import { parseBaseUrl } from "../options.ts";
import type { Claims } from "./claims.ts";
import type { VerifierOptions } from "./options.ts";
import { cannotCheck } from "./refusal.ts";

const WELL_KNOWN = "/.well-known/oauth-protected-resource";
const LONGEST_URL = 64 * 1024;

/** As AgentIdP compares identifiers: as URLs, without a trailing slash. */
function normalize(identifier: string): string {
  if (!URL.canParse(identifier)) return identifier;
  const { href, search } = new URL(identifier);
  return href.slice(0, href.length - search.length).replace(/(?<![/?])[/?]+$/, "") + search;
}

/** The path of a URL or of a request line's target, in which `//` starts no host. Empty if it cannot be read. */
function pathOf(url: string): string {
  if (url.length > LONGEST_URL) return "";
  const absolute = url.startsWith("/") ? `http://host${url}` : url;
  return URL.canParse(absolute) ? new URL(absolute).pathname : "";
}

const withoutEndSlash = (path: string): string => path.replace(/(?<!\/)\/+$/, "");

type Location = Pick<VerifierOptions, "publicUrl" | "origin">;

/** Where callers reach the server's `/`. `prefix` is the path that a proxy strips. */
interface Base {
  origin: string;
  prefix: string;
}

function baseOf(address: string | undefined, { publicUrl, origin }: Location): Base | undefined {
  if (origin !== undefined && !URL.canParse(origin)) throw invalidArgument("origin must be a URL");
  if (publicUrl === undefined) {
    const known = origin ?? address;
    return known === undefined ? undefined : { origin: new URL(known).origin, prefix: "" };
  }
  const url = parseBaseUrl("publicUrl", publicUrl);
  if (origin !== undefined && new URL(origin).origin !== url.origin)
    throw invalidArgument("origin and publicUrl differ. Give only publicUrl");
  return { origin: url.origin, prefix: withoutEndSlash(url.pathname) };
}

/** What the protected API is called, and where it is. */
export class ResourceIdentity {
  /** Undefined if the identifier is not where the API is. */
  readonly metadataUrl: string | undefined;
  readonly #identifier: string;
  readonly #base: Base | undefined;
  readonly #metadataPaths: string[];

  constructor(identifier: string, location: Location = {}) {
    if (!URL.canParse(identifier)) throw invalidArgument("resource must be the API's identifier, which is a URI");
    const isAddress = /^https?:/i.test(identifier);
    this.#identifier = normalize(identifier);
    this.#base = baseOf(isAddress ? identifier : undefined, location);
    const prefix = this.#base?.prefix ?? "";
    const path = isAddress ? withoutEndSlash(pathOf(identifier)) : "";
    const innerPath = `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) : path;
    // RFC 9728 §3.1: the well-known part goes between the host and the identifier's path. A proxy that passes on only
    // its prefix would not send that here, so challenges name a place under the prefix (§5.1).
    this.#metadataPaths = [WELL_KNOWN + path, WELL_KNOWN + innerPath];
    const { origin, search } = new URL(identifier);
    // §3.3: clients discard metadata that is anywhere but at the identifier's own origin.
    this.metadataUrl =
      isAddress && origin === this.#base?.origin ? origin + prefix + WELL_KNOWN + innerPath + search : undefined;
  }

  isAudienceOf({ aud }: Claims): boolean {
    return [aud].flat().some((audience) => audience === this.#identifier || normalize(audience) === this.#identifier);
  }

  /** What the caller may have called. Never from Host, Forwarded or X-Forwarded-*, which the caller can choose. */
  addressesOf(requestUrl: string): string[] {
    if (!this.#base)
      throw cannotCheck(invalidArgument("To check DPoP proofs, this verifier needs the option publicUrl or origin"));
    const { origin, prefix } = this.#base;
    const path = pathOf(requestUrl);
    // A bare origin matches no proof.
    if (path === "") return [origin];
    // A proxy turns both `/svc` and `/svc/` into `/`.
    return path === "/" ? [`${origin}${prefix}/`, origin + prefix] : [origin + prefix + path];
  }

  isMetadataAddress(requestUrl: string): boolean {
    return requestUrl.includes(WELL_KNOWN) && this.#metadataPaths.includes(withoutEndSlash(pathOf(requestUrl)));
  }
}
