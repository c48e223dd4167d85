// An authorization request (OAuth 2.1 §4.1.1), in two steps. What is wrong in the first is never sent to the client.
import { CLI_CLIENT_ID } from "../../../core/clients/clients.ts";
import { isLoopback, matchesRedirectUri } from "../../../core/clients/redirect-uris.ts";
import type { Config } from "../../../core/config.ts";
import { ApiError } from "../../../core/errors.ts";
import { OutboundError } from "../../../core/outbound.ts";
import { isOurIssuer } from "../../../core/tokens/issuers.ts";
import { splitScope } from "../../../core/tokens/scopes.ts";
import type { Authorization, Authorizer } from "../../../durable-objects/organization/index.ts";
import { decodeClientId, fetchClientDocument, isDocumentUrl, type ClientWithUris } from "../clients/index.ts";

const CLI: ClientWithUris = {
  clientId: CLI_CLIENT_ID,
  kind: "cli",
  name: "The AgentIdP command line",
  redirectUris: ["http://127.0.0.1/callback"],
};

const LONGEST = { nonce: 512, scope: 4_096, resource: 2_048 };

/** An error that the client is told at its redirect URI (OAuth 2.1 §4.1.2.1). */
export class AuthorizationError extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** RFC 6749 §3.1: a parameter without a value counts as left out. */
export function valuesOf(query: URLSearchParams, name: string): string[] {
  return query.getAll(name).filter(Boolean);
}

const unknownClient = (message: string): ApiError => new ApiError(400, "UNKNOWN_CLIENT", message);

async function findClient(config: Config, clientId: string, agent: Authorizer["agent"]): Promise<ClientWithUris> {
  if (clientId === CLI_CLIENT_ID) return CLI;
  if (agent?.redirectUris.length) return { clientId: clientId.toLowerCase(), kind: "agent", ...agent };
  if (isDocumentUrl(clientId)) {
    return fetchClientDocument(config, clientId).catch((error: unknown) => {
      throw error instanceof OutboundError ? unknownClient(`The client's metadata document ${error.message}`) : error;
    });
  }
  const registered = decodeClientId(clientId);
  if (!registered) throw unknownClient("This organization knows no client with that client_id");
  const { secretDigest, ...client } = registered;
  return client;
}

/** Who is asking, and where the answer goes. It throws an error for the person if either is in doubt. */
export async function readRecipient(
  config: Config,
  query: URLSearchParams,
  agent: Authorizer["agent"],
): Promise<Pick<Authorization, "client" | "redirectUri">> {
  const [clientId, another] = valuesOf(query, "client_id");
  if (clientId === undefined || another !== undefined) throw unknownClient("The request must have one client_id");
  const { redirectUris, ...client } = await findClient(config, clientId, agent);
  const given = valuesOf(query, "redirect_uri");
  const [redirectUri, rival] = given.length > 0 ? given : redirectUris;
  const isRegistered =
    redirectUri !== undefined &&
    rival === undefined &&
    redirectUris.some((uri) => matchesRedirectUri(uri, redirectUri));
  // On this server, a code could be taken for a provider's answer to another organization's sign-in.
  if (!isRegistered || isOurIssuer(config, new URL(redirectUri).origin))
    throw new ApiError(
      400,
      "WRONG_REDIRECT_URI",
      "The request's redirect_uri is not one that this client has registered",
    );
  return { client, redirectUri };
}

export interface Prompting {
  prompts: string[];
  maxAgeSeconds: number;
}

export function readParameters(
  config: Config,
  query: URLSearchParams,
): Omit<Authorization, "client" | "redirectUri"> & Prompting {
  const invalid = (message: string): AuthorizationError => new AuthorizationError("invalid_request", message);
  const read = (name: string, longest = 128): string | undefined => {
    const [value, another] = new Set(valuesOf(query, name));
    if (another !== undefined && name === "resource")
      throw new AuthorizationError("invalid_target", "A grant is for one resource");
    if (another !== undefined) throw invalid(`${name} is repeated`);
    if (value !== undefined && (value.length > longest || /\p{Cc}/u.test(value)))
      throw invalid(`${name} must be printable, and at most ${longest} characters`);
    return value;
  };
  for (const name of ["request", "request_uri"])
    if (query.get(name)) throw new AuthorizationError(`${name}_not_supported`, "Send the parameters in the query");
  const responseType = read("response_type");
  if (responseType === undefined) throw invalid("response_type is required");
  if (responseType !== "code") throw new AuthorizationError("unsupported_response_type", "response_type must be code");
  if ((read("response_mode") ?? "query") !== "query") throw invalid("response_mode must be query");
  read("state", Infinity);

  const [codeChallenge = "", jkt, maxAge, resource] = [
    read("code_challenge"),
    read("dpop_jkt"),
    read("max_age"),
    read("resource", LONGEST.resource),
  ];
  const isDigest = (text: string): boolean => /^[\w-]{43}$/.test(text);
  if (!isDigest(codeChallenge) || read("code_challenge_method") !== "S256")
    throw invalid("code_challenge is required, with code_challenge_method S256");
  if (jkt !== undefined && !isDigest(jkt)) throw invalid("dpop_jkt must be a SHA-256 JWK thumbprint");
  if (maxAge !== undefined && !/^\d{1,10}$/.test(maxAge)) throw invalid("max_age must be a whole number of seconds");
  const prompts = splitScope(read("prompt") ?? "");
  if (prompts.includes("none") && prompts.length > 1)
    throw invalid("prompt=none cannot be combined with another value");
  return {
    ...{
      codeChallenge,
      jkt,
      prompts,
      nonce: read("nonce", LONGEST.nonce),
      scopes: splitScope(read("scope", LONGEST.scope) ?? ""),
    },
    resource: resource === undefined || isOurIssuer(config, resource) ? undefined : resource,
    maxAgeSeconds: prompts.includes("login") ? 0 : Number(maxAge ?? Infinity),
  };
}

/**
 * Whether only the real client can use a code that is sent there (RFC 8252 §8.6). Any local program can listen on
 * loopback or claim a scheme, and a client that registered itself is only what it says it is.
 */
export function isAssured({ client, redirectUri }: Pick<Authorization, "client" | "redirectUri">): boolean {
  if (client.kind === "agent") return true;
  return client.kind === "document" && (client.needsAssertion === true || redirectUri.startsWith("https:"));
}

/** Whether an error may be sent there unasked. Anyone can name any other address as a client's (RFC 9700 §4.11.2). */
export function isTrustedAddress({ client, redirectUri }: Pick<Authorization, "client" | "redirectUri">): boolean {
  return client.kind === "agent" || isLoopback(redirectUri);
}
