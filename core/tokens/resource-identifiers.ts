import { parseUrl } from "../input/urls.ts";

/**
 * The form in which identifiers are compared, or undefined for text that is none (RFC 8707 §2). Clients pass an
 * identifier through a URL parser, which lowers the host's case, drops a default port and may add a slash.
 */
export function identifierKey(identifier: string): string | undefined {
  const url = parseUrl(identifier);
  if (!url || url.username || url.password || !/^[!-~]+$/.test(identifier) || identifier.includes("#"))
    return undefined;
  const { search, href } = url;
  return href.slice(0, href.length - search.length).replace(/(?<![/?])[/?]+$/, "") + search;
}
