import { invalidArgument } from "../error.ts";
import type { Claims } from "./claims.ts";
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

/** What the protected API is called, and where it is. */
export class ResourceIdentity {
  /** Undefined if the identifier is not where the API is. */
  readonly metadataUrl: string | undefined;
  readonly #identifier: string;
  readonly #origin: string | undefined;
  readonly #metadataPath: string;

  constructor(identifier: string, origin: string | undefined) {
    if (!URL.canParse(identifier)) throw invalidArgument("resource must be the API's identifier, which is a URI");
    if (origin !== undefined && !URL.canParse(origin)) throw invalidArgument("origin must be a URL");
    const isAddress = /^https?:/i.test(identifier);
    this.#identifier = normalize(identifier);
    this.#origin = origin !== undefined || isAddress ? new URL(origin ?? identifier).origin : undefined;
    // RFC 9728 §3.1: the well-known part goes between the host and the identifier's path.
    this.#metadataPath = WELL_KNOWN + (isAddress ? pathOf(identifier).replace(/(?<!\/)\/+$/, "") : "");
    const { origin: own, search } = new URL(identifier);
    // §3.3: clients discard metadata that is anywhere but at the identifier's own origin.
    this.metadataUrl = isAddress && own === this.#origin ? own + this.#metadataPath + search : undefined;
  }

  isAudienceOf({ aud }: Claims): boolean {
    return [aud].flat().some((audience) => audience === this.#identifier || normalize(audience) === this.#identifier);
  }

  /** Never from the Host header, which the caller chooses and a proxy changes. */
  addressOf(requestUrl: string): string {
    if (!this.#origin)
      throw cannotCheck(invalidArgument("To check DPoP proofs, this verifier needs the option origin"));
    return this.#origin + pathOf(requestUrl);
  }

  isMetadataAddress(requestUrl: string): boolean {
    return requestUrl.includes(WELL_KNOWN) && pathOf(requestUrl).replace(/(?<!\/)\/+$/, "") === this.#metadataPath;
  }
}
