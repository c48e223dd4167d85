// This server as an OAuth client of a provider at which people have accounts.
import * as oauth from "oauth4webapi";
import type { Config } from "../config.ts";
import { unseal } from "../crypto/sealing.ts";
import type { ProviderRecord } from "../database/providers-schema.ts";
import { providerOwner } from "../database/sealed-columns.ts";
import { OutboundError } from "../outbound.ts";
import { SECOND } from "../time.ts";
import { ProviderFailure, readAnswer, readTokens, refusalWith, type ProviderTokens } from "./answers.ts";
import { PRESETS } from "./presets.ts";
import { logRedirectedError, transport, type Transport } from "./transport.ts";

const VENDOR = "account provider";

/** Far longer than any caller waits. A provider that is slow may still have rotated the token, so its answer is needed. */
const REFRESH_TIMEOUT_MS = 30 * SECOND;

/** RFC 6749 §5.2's word, GitHub's and Slack's. */
const DEAD_TOKEN_ERRORS = ["invalid_grant", "bad_refresh_token", "invalid_refresh_token"];

/** Answers to a revocation that leave nothing to do: RFC 7009 §2.2.1's, Google's and Slack's. */
const NOTHING_TO_REVOKE = [
  "unsupported_token_type",
  "invalid_token",
  ...["token_revoked", "token_expired", "invalid_auth", "account_inactive"],
];

export interface Flow {
  state: string;
  codeVerifier: string;
}

interface Connection {
  server: oauth.AuthorizationServer;
  client: oauth.Client;
  clientSecret: string;
  authentication: oauth.ClientAuth;
  options: Transport;
}

async function connectionTo(
  config: Config,
  provider: ProviderRecord,
  tokens: (string | undefined)[] = [],
  timeoutMs?: number,
): Promise<Connection> {
  const { providerId, sealedClientSecret, issuer, tokenEndpoint, revocationEndpoint } = provider;
  if (sealedClientSecret === null) throw new ProviderFailure("has no client secret here");
  const clientSecret = await unseal(config, providerOwner(providerId), sealedClientSecret);
  const isPosted = provider.tokenEndpointAuthMethod === "client_secret_post";
  return {
    server: {
      issuer: issuer ?? tokenEndpoint,
      token_endpoint: tokenEndpoint,
      ...(revocationEndpoint !== null && { revocation_endpoint: revocationEndpoint }),
      authorization_response_iss_parameter_supported: issuer !== null,
    },
    client: { client_id: provider.clientId },
    clientSecret,
    authentication: (isPosted ? oauth.ClientSecretPost : oauth.ClientSecretBasic)(clientSecret),
    options: transport(config, VENDOR, [clientSecret, ...tokens], timeoutMs),
  };
}

function toFailure(error: unknown): never {
  if (error instanceof OutboundError) throw new ProviderFailure(error.message);
  if (error instanceof oauth.AuthorizationResponseError) throw refusalWith(error.error);
  // The library's own words name the check that failed, and never a value.
  if (error instanceof oauth.OperationProcessingError || error instanceof oauth.UnsupportedOperationError)
    throw new ProviderFailure(`sent an answer that is not valid: ${error.message}`, "invalid_answer");
  throw error;
}

export function newFlow(): Flow {
  return { state: oauth.generateRandomState(), codeVerifier: oauth.generateRandomCodeVerifier() };
}

/** The endpoint's own query stays (RFC 6749 §3.1), which is how an admin adds a parameter. */
export async function authorizationUrl(provider: ProviderRecord, redirectUri: string, flow: Flow): Promise<string> {
  const preset = provider.preset && PRESETS[provider.preset];
  const scopes = [...new Set([...provider.scopes, ...(preset?.scopes ?? [])])];
  const url = new URL(provider.authorizationEndpoint);
  // OpenID Connect Core §11
  const defaults = preset?.parameters ?? (scopes.includes("offline_access") ? { prompt: "consent" } : {});
  const parameters = {
    ...defaults,
    ...Object.fromEntries(url.searchParams),
    response_type: "code",
    client_id: provider.clientId,
    redirect_uri: redirectUri,
    // At Slack, `scope` asks for a bot's token.
    ...(scopes.length > 0 &&
      (provider.preset === "slack" ? { user_scope: scopes.join() } : { scope: scopes.join(" ") })),
    state: flow.state,
    code_challenge: await oauth.calculatePKCECodeChallenge(flow.codeVerifier),
    code_challenge_method: "S256",
  };
  url.search = new URLSearchParams(parameters).toString();
  return url.href;
}

/** `query` is that of the URL to which the provider sent the browser. */
export async function redeemCode(
  config: Config,
  provider: ProviderRecord,
  { redirectUri, query }: { redirectUri: string; query: URLSearchParams },
  { state, codeVerifier }: Flow,
): Promise<ProviderTokens> {
  const { server, client, authentication, options } = await connectionTo(config, provider);
  // RFC 9207 needs the issuer. Where the admin has given none, the redirect URI alone tells providers apart.
  if (provider.issuer === null) query.delete("iss");
  try {
    const callback = oauth.validateAuthResponse(server, client, query, state);
    const request = [server, client, authentication, callback, redirectUri, codeVerifier, options] as const;
    return await readTokens(await oauth.authorizationCodeGrantRequest(...request));
  } catch (error) {
    if (error instanceof oauth.AuthorizationResponseError)
      logRedirectedError(VENDOR, provider.authorizationEndpoint, query);
    return toFailure(error);
  }
}

/** Gives "dead" only if the provider has definitely said so. A wrong client secret is a failure like any other. */
export async function refreshTokens(
  config: Config,
  provider: ProviderRecord,
  refreshToken: string,
): Promise<ProviderTokens | "dead"> {
  const connection = await connectionTo(config, provider, [refreshToken], REFRESH_TIMEOUT_MS);
  const { server, client, authentication, options } = connection;
  try {
    const response = await oauth.refreshTokenGrantRequest(server, client, authentication, refreshToken, options);
    return await readTokens(response, refreshToken);
  } catch (error) {
    const dead = [...DEAD_TOKEN_ERRORS, ...((provider.preset && PRESETS[provider.preset].deadTokenErrors) ?? [])];
    return error instanceof ProviderFailure && dead.includes(error.code ?? "") ? "dead" : toFailure(error);
  }
}

/** It ends all of the person's tokens for this client. GitHub answers 404 for a token that has ended already. */
async function revokeAtGitHub({ server, client, clientSecret, options }: Connection, token: string): Promise<void> {
  const url = `${server.revocation_endpoint}/${encodeURIComponent(client.client_id)}/grant`;
  const headers = {
    authorization: `Basic ${new TextEncoder().encode(`${client.client_id}:${clientSecret}`).toBase64()}`,
    accept: "application/vnd.github+json",
    "content-type": "application/json",
    "user-agent": "AgentIdP",
  };
  const body = JSON.stringify({ access_token: token });
  const response = await options[oauth.customFetch](url, { method: "DELETE", headers, body });
  if (response.status !== 404) await readAnswer(response);
}

function revokeAtSlack({ server, options }: Connection, token: string): Promise<Response> {
  const init = { method: "POST", headers: { authorization: `Bearer ${token}` }, body: new URLSearchParams() };
  return options[oauth.customFetch](server.revocation_endpoint ?? "", init);
}

/** By RFC 7009, or in the vendor's own way. Both tokens are sent, since ending one need not end the other (§2.1). */
export async function revokeTokens(
  config: Config,
  provider: ProviderRecord,
  { accessToken, refreshToken }: Pick<ProviderTokens, "accessToken" | "refreshToken">,
): Promise<void> {
  const connection = await connectionTo(config, provider, [accessToken, refreshToken]);
  if (provider.preset === "github") return revokeAtGitHub(connection, accessToken).catch(toFailure);
  const { server, client, authentication, options } = connection;
  let refusal: ProviderFailure | undefined;
  for (const [hint, token] of Object.entries({ refresh_token: refreshToken, access_token: accessToken })) {
    if (token === undefined) continue;
    const standard = { ...options, additionalParameters: { token_type_hint: hint } };
    try {
      await readAnswer(
        await (provider.preset === "slack"
          ? revokeAtSlack(connection, token)
          : oauth.revocationRequest(server, client, authentication, token, standard)),
      );
    } catch (error) {
      if (!(error instanceof ProviderFailure)) toFailure(error);
      // A refusal of the refresh token must not spare the access token, which is the one that agents have.
      if (!NOTHING_TO_REVOKE.includes(error.code ?? "")) refusal ??= error;
    }
  }
  if (refusal) throw refusal;
}
