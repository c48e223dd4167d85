import { invalidArgument } from "./error.ts";
import type { TokenResponse } from "./generated/models.ts";
import type { PrivateKey } from "./signing.ts";
import type { Fetch, Patience } from "./transport.ts";

/** Give one of `clientSecret`, `privateKey`, `workloadToken`, `accessToken` and `tokenSource`, or none for public routes. */
export interface ClientOptions extends Patience {
  /** The server's address, like `https://id.example.com`. */
  baseUrl: string;
  /** The agent's id. */
  clientId?: string | undefined;
  clientSecret?: string | undefined;
  /** Its public half must be one of the agent's keys. */
  privateKey?: PrivateKey | undefined;
  /** Gives the platform's OIDC token, which must match one of the agent's trust rules. */
  workloadToken?: (() => string | Promise<string>) | undefined;
  /** A token that is used as it is, and never renewed: a delegated one, or the operator's. */
  accessToken?: string | undefined;
  /** Gets tokens in some other way, such as by a person's refresh token. It is asked again when one expires or is refused. */
  tokenSource?: ((wanted: { resource?: string; scope?: string }) => Promise<TokenResponse>) | undefined;
  /** What tokens ask for, less what their audience does not have. The default is all that the agent is allowed. */
  scopes?: string[] | undefined;
  /** Binds every token to a key. `fetch` does that anyway for a resource that requires it. */
  dpop?: boolean | undefined;
  /**
   * Logs in at the organization's own issuer, like `https://id.example.com/o/{organizationId}`, in place of the shared
   * one. Requests still go to `baseUrl`.
   */
  organizationIssuer?: string | undefined;
  /**
   * The server's `OIDC_ISSUER`, which assertions and proofs name. The default is the server in `organizationIssuer`, or
   * else `baseUrl`.
   */
  issuer?: string | undefined;
  fetch?: Fetch | undefined;
}

export type CheckedOptions = ClientOptions & { issuer: string };

export type Environment = Record<string, string | undefined>;

const LOGINS = ["clientSecret", "privateKey", "workloadToken", "accessToken", "tokenSource"] as const;

/** `fetch` refuses any other token with an error that quotes it. */
export function fitsHeader(token: unknown): boolean {
  return typeof token === "string" && /^[!-~]+$/.test(token);
}

export function parseBaseUrl(name: string, text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || /[?#]/.test(text)) {
    throw invalidArgument(`${name} must be an http or https URL, without credentials or a query`);
  }
  return url;
}

function checkUrl(name: string, text: string): string {
  return parseBaseUrl(name, text)
    .href.replace(/(?<!\/)\/+$/, "")
    .replace(/\/api\/v1$/, "");
}

/** Separates the server's address from the path that an organization's issuer has after it. */
function splitUrl(name: string, text: string): { root: string; path: string | undefined } {
  const url = checkUrl(name, text);
  const path = /\/o\/[0-9a-f-]{36}$/.exec(url)?.[0];
  return { root: path ? url.slice(0, -path.length) : url, path };
}

/** An organization's issuer that is given as `baseUrl` or `issuer` counts as `organizationIssuer` too. */
function checkUrls(options: ClientOptions): Pick<CheckedOptions, "baseUrl" | "issuer" | "organizationIssuer"> {
  const base = splitUrl("baseUrl", options.baseUrl);
  const [shared, own] = (["issuer", "organizationIssuer"] as const).map((name) => {
    const text = options[name] ?? undefined;
    return text === undefined ? undefined : splitUrl(name, text);
  });
  if (own && !own.path)
    throw invalidArgument("organizationIssuer must be like https://id.example.com/o/{organizationId}");
  const [path, otherPath] = new Set([base, shared, own].flatMap((url) => url?.path ?? []));
  if (otherPath) throw invalidArgument("baseUrl, issuer and organizationIssuer must not name different organizations");
  return {
    baseUrl: base.root,
    issuer: (shared ?? own ?? base).root,
    organizationIssuer: path && (own ?? shared ?? base).root + path,
  };
}

export function checkOptions(options: ClientOptions): CheckedOptions {
  const logins = LOGINS.filter((name) => options[name] !== undefined);
  const needsClientId = logins.some((name) => name !== "accessToken" && name !== "tokenSource");
  if (logins.length > 1) throw invalidArgument(`Give only one of ${logins.join(" and ")}`);
  if (needsClientId && !options.clientId) throw invalidArgument(`${logins.join()} needs a clientId`);
  if (options.clientId && logins.length === 0)
    throw invalidArgument("clientId needs a clientSecret, a privateKey or a workloadToken");
  if (options.accessToken !== undefined && !fitsHeader(options.accessToken))
    throw invalidArgument("accessToken must be printable text without spaces");
  return { ...options, ...checkUrls(options) };
}

export function optionsFromEnv(env: Environment): ClientOptions {
  const read = (name: string): string | undefined => env[`AGENTIDP_${name}`]?.trim() || undefined;
  const [baseUrl, clientId, clientSecret, privateKey] = ["API_URL", "CLIENT_ID", "CLIENT_SECRET", "PRIVATE_KEY"].map(
    read,
  );
  const missing = Object.entries({ API_URL: baseUrl, CLIENT_ID: clientId, CLIENT_SECRET: clientSecret ?? privateKey })
    .filter(([, value]) => value === undefined)
    .map(([name]) => `AGENTIDP_${name}`);
  if (!baseUrl || missing.length > 0) throw invalidArgument(`Missing from the environment: ${missing.join(", ")}`);
  return { baseUrl, clientId, clientSecret, privateKey, issuer: read("ISSUER") };
}
