const LONGEST_REDIRECT_URI = 512;
const LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"];

/** A browser would run these, read them locally, or hand them to the system, and not to one app. */
const UNSAFE_SCHEMES = new Set(
  "about blob chrome content data file filesystem ftp intent jar javascript mailto ms-msdt search-ms smb vbscript view-source ws wss".split(
    " ",
  ),
);

/** These open a web address in a browser, so the code would reach a host that neither the person nor the policy saw. */
const OPENS_THE_WEB =
  /https?(:|%3a)|^(brave|duckduckgo|ddg|edge|firefox|googlechrome|microsoft-edge|opera|x-safari|x-web)/i;

export function isLoopbackUrl({ protocol, hostname }: URL): boolean {
  return protocol === "http:" && LOOPBACK_HOSTS.includes(hostname);
}

/** Whether a code may be sent there: https, loopback http, or an app's own scheme (RFC 8252 §7). */
export function isUsableRedirectUri(uri: string): boolean {
  // Browsers read a backslash as a slash, and not every reader of this URI would.
  const isPlain = uri.length <= LONGEST_REDIRECT_URI && /^[!-~]+$/.test(uri) && !/[#*\\]/.test(uri);
  const url = isPlain ? URL.parse(uri) : null;
  if (!url || url.username || url.password) return false;
  if (/^https?:$/.test(url.protocol))
    return /^https?:\/\//i.test(uri) && (url.protocol === "https:" || isLoopbackUrl(url));
  return !UNSAFE_SCHEMES.has(url.protocol.slice(0, -1)) && !OPENS_THE_WEB.test(uri);
}

export function isLoopback(uri: string): boolean {
  return isLoopbackUrl(new URL(uri));
}

/** Exactly (RFC 9700 §4.1.3), except that a program on loopback listens on whichever port is free (RFC 8252 §7.3). */
export function matchesRedirectUri(registered: string, given: string): boolean {
  if (!isUsableRedirectUri(given)) return false;
  const withoutPort = (uri: string): string =>
    uri.replace(/^(http:\/\/(?:localhost|127\.0\.0\.1|\[::1\])):\d{1,5}(?=[/?]|$)/, "$1");
  return withoutPort(registered) === withoutPort(given);
}

/** Who receives the code. For an app's scheme it is the scheme, as `cursor:`, since the app can write any host after it. */
export function redirectHostOf(uri: string): string {
  const { protocol, hostname } = new URL(uri);
  return /^https?:$/.test(protocol) ? hostname : protocol;
}
