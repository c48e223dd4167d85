import { invalidArgument } from "./error.ts";
import type { PrivateKey } from "./signing.ts";
import type { Fetch, Patience } from "./transport.ts";

/** Give one of `clientSecret`, `privateKey`, `workloadToken` and `accessToken`, or none for the public routes. */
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
  /** What tokens ask for, less what their audience does not have. The default is all that the agent is allowed. */
  scopes?: string[] | undefined;
  /** Binds every token to a key. `fetch` does that anyway for a resource that requires it. */
  dpop?: boolean | undefined;
  /** The server's `OIDC_ISSUER`, if that is not `baseUrl`. Assertions and proofs name it. */
  issuer?: string | undefined;
  fetch?: Fetch | undefined;
}

export type Environment = Record<string, string | undefined>;

const LOGINS = ["clientSecret", "privateKey", "workloadToken", "accessToken"] as const;

/** `fetch` refuses any other token with an error that quotes it. */
export function fitsHeader(token: unknown): boolean {
  return typeof token === "string" && /^[!-~]+$/.test(token);
}

function checkUrl(name: string, text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || /[?#]/.test(text)) {
    throw invalidArgument(`${name} must be an http or https URL, without credentials or a query`);
  }
  return url.href.replace(/(?<!\/)\/+$/, "").replace(/\/api\/v1$/, "");
}

export function checkOptions(options: ClientOptions): ClientOptions & { issuer: string } {
  const logins = LOGINS.filter((name) => options[name] !== undefined);
  const needsClientId = logins.some((name) => name !== "accessToken");
  if (logins.length > 1) throw invalidArgument(`Give only one of ${logins.join(" and ")}`);
  if (needsClientId && !options.clientId) throw invalidArgument(`${logins.join()} needs a clientId`);
  if (options.clientId && logins.length === 0)
    throw invalidArgument("clientId needs a clientSecret, a privateKey or a workloadToken");
  if (options.accessToken !== undefined && !fitsHeader(options.accessToken))
    throw invalidArgument("accessToken must be printable text without spaces");
  const baseUrl = checkUrl("baseUrl", options.baseUrl);
  return { ...options, baseUrl, issuer: checkUrl("issuer", options.issuer ?? baseUrl) };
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
