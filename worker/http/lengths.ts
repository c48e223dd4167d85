// One isolate serves many organizations, so what a request can make it read is limited. The body's limit is in body.ts.
import { ApiError } from "../../core/errors.ts";
import type { Context } from "./context.ts";
import { invalidClient, invalidToken } from "./refusals/index.ts";
import { isProtected } from "./route-description.ts";

/** As on Cloudflare. */
const LONGEST_URL = 16 * 1024;

/** The largest token has about 36,000 characters: 100 scopes, 10 resources, 5 links and a partner's user. */
const LONGEST_AUTHORIZATION = 48 * 1024;

const LONGEST_HEADER = 8 * 1024;
const LONGEST_COOKIES = 32 * 1024;

/** The other headers that are read. `User-Agent` is cut short instead, in origin.ts. */
const HEADER_LIMITS: [name: string, longest: number][] = [
  ["DPoP", 16 * 1024],
  ["Accept-Encoding", LONGEST_HEADER],
  ["CF-Connecting-IP", LONGEST_HEADER],
  ["CF-Connecting-IPv6", LONGEST_HEADER],
  ["CF-Worker", LONGEST_HEADER],
  ["Content-Length", LONGEST_HEADER],
  ["Content-Type", LONGEST_HEADER],
  ["Origin", LONGEST_HEADER],
  ["Stripe-Signature", LONGEST_HEADER],
  ["Upgrade", LONGEST_HEADER],
];

export function hasTooLongUrl(request: Request): boolean {
  return request.url.length > LONGEST_URL;
}

export function checkLengths({ request, route, config }: Context): void {
  if (hasTooLongUrl(request))
    throw new ApiError(414, "URL_TOO_LONG", `The URL is longer than ${LONGEST_URL} characters`);

  const lengthOf = (name: string): number => request.headers.get(name)?.length ?? 0;
  const problem = (name: string, longest: number): string => `The ${name} header is longer than ${longest} characters`;
  const checkHeader = (name: string, longest: number): void => {
    if (lengthOf(name) > longest) throw new ApiError(431, "HEADER_TOO_LONG", problem(name, longest));
  };
  for (const [name, longest] of HEADER_LIMITS) checkHeader(name, longest);
  if (route?.access === "browser") checkHeader("Cookie", LONGEST_COOKIES);
  if (config.CLIENT_ADDRESS_HEADER) checkHeader(config.CLIENT_ADDRESS_HEADER, LONGEST_HEADER);

  // A 401, as for any other credentials that are no good. A public route does not read them.
  if (route && (isProtected(route) || route.access === "client") && lengthOf("Authorization") > LONGEST_AUTHORIZATION) {
    const refuse = route.access === "client" ? invalidClient : invalidToken;
    throw refuse("authorization_too_long", problem("Authorization", LONGEST_AUTHORIZATION));
  }
}
