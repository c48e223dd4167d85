// This server as an OpenID Connect client of the company's provider.
import * as oauth from "oauth4webapi";
import type { Config } from "../../../core/config.ts";
import type { SsoRecord } from "../../../core/database/people-records.ts";
import { OutboundError, urlProblem } from "../../../core/outbound.ts";
import { logRedirectedError, transport } from "../../../core/providers/transport.ts";
import { SECOND } from "../../../core/time.ts";
import { checkForeignSignature } from "../../../core/tokens/foreign-signatures.ts";
import { CLOCK_AHEAD } from "../../../core/tokens/foreign-tokens.ts";
import { fetchKeys } from "../../../durable-objects/key-source/index.ts";
import { describeForeignRefusal } from "../../http/refusals/index.ts";

const VENDOR = "sign-in provider";

/** Its message is safe to show: it quotes nothing of the provider's but an error code. */
export class ProviderError extends Error {
  /** The provider could not be reached, or has a fault of its own. */
  readonly isOutage: boolean;

  constructor(message: string, isOutage = false) {
    super(message);
    this.isOutage = isOutage;
  }
}

export interface Flow {
  state: string;
  nonce: string;
  codeVerifier: string;
  needsFreshSignIn?: boolean | undefined;
}

export type Provider = oauth.AuthorizationServer & { authorization_endpoint: string };

/** Anyone can begin a sign-in, and must not be able to flood the provider that way. */
const DISCOVERY_KEPT_MS = 5 * SECOND;
const MOST_KEPT = 100;
const discovered = new Map<string, { at: number; result: Provider | ProviderError }>();

function toProviderError(error: unknown): ProviderError {
  if (error instanceof ProviderError) return error;
  if (error instanceof OutboundError) return new ProviderError(`The provider ${error.message}`, true);
  if (error instanceof oauth.AuthorizationResponseError || error instanceof oauth.ResponseBodyError) {
    const code = /^[a-z_]{1,40}$/.test(error.error) ? error.error : "an error";
    return new ProviderError(
      `The provider answered with ${code}`,
      ["server_error", "temporarily_unavailable"].includes(code),
    );
  }
  if (error instanceof oauth.WWWAuthenticateChallengeError)
    return new ProviderError("The provider refused the client's id or secret");
  // The library's own words name the check that failed, and never a value.
  const isCheck = error instanceof oauth.OperationProcessingError || error instanceof oauth.UnsupportedOperationError;
  return new ProviderError(`The provider's answer is not valid${isCheck ? `: ${error.message}` : ""}`);
}

/** OpenID Connect Discovery §4. */
export async function discover(config: Config, issuer: string): Promise<Provider> {
  try {
    const url = new URL(issuer);
    const provider = await oauth.processDiscoveryResponse(
      url,
      await oauth.discoveryRequest(url, transport(config, VENDOR)),
    );
    // The library compares issuers as parsed URLs, which ignores spaces and control characters at their ends.
    if (!/^[!-~]{1,2048}$/.test(provider.issuer)) throw new ProviderError("The provider's issuer is not a plain URL");
    for (const name of ["authorization_endpoint", "token_endpoint", "jwks_uri"] as const) {
      const problem = typeof provider[name] === "string" ? urlProblem(config, provider[name]) : "is missing";
      if (problem) throw new ProviderError(`The provider's ${name} ${problem}`);
    }
    return provider as Provider;
  } catch (error) {
    throw toProviderError(error);
  }
}

async function discoverRecently(config: Config, { issuer, authorizationHost }: SsoRecord): Promise<Provider> {
  let entry = discovered.get(issuer);
  if (!entry || Date.now() - entry.at >= DISCOVERY_KEPT_MS) {
    entry = { result: await discover(config, issuer).catch(toProviderError), at: Date.now() };
    if (discovered.size >= MOST_KEPT) discovered.clear();
    discovered.set(issuer, entry);
  }
  if (entry.result instanceof ProviderError) throw entry.result;
  // The sign-in page has named that host, and the browser is sent to no other.
  if (new URL(entry.result.authorization_endpoint).host !== authorizationHost)
    throw new ProviderError("The provider has moved to another host, so an admin must save the setting again");
  return entry.result;
}

export function newFlow(): Flow {
  return {
    state: oauth.generateRandomState(),
    nonce: oauth.generateRandomNonce(),
    codeVerifier: oauth.generateRandomCodeVerifier(),
  };
}

export async function authorizationUrl(
  config: Config,
  sso: SsoRecord,
  redirectUri: string,
  flow: Flow,
): Promise<string> {
  const provider = await discoverRecently(config, sso);
  // Some providers send groups only for this scope, and others refuse a scope that they do not know.
  const asksForGroups = sso.groupsClaim !== null && [provider.scopes_supported].flat().includes("groups");
  const url = new URL(provider.authorization_endpoint);
  const parameters = {
    response_type: "code",
    client_id: sso.clientId,
    redirect_uri: redirectUri,
    scope: `openid email profile${asksForGroups ? " groups" : ""}`,
    state: flow.state,
    nonce: flow.nonce,
    code_challenge: await oauth.calculatePKCECodeChallenge(flow.codeVerifier),
    code_challenge_method: "S256",
    // OpenID Connect Core §3.1.2.1
    ...(flow.needsFreshSignIn && { max_age: "0" }),
  };
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  return url.href;
}

/** With our own reading of key sets, since the library refuses spellings that real providers use. */
async function checkSignature(config: Config, { jwks_uri: jwksUri = "" }: Provider, idToken: string): Promise<void> {
  const keySet = await fetchKeys(config, { jwksUri }).catch((error: unknown) => {
    throw error instanceof OutboundError ? new ProviderError(error.message, true) : error;
  });
  const refusal = await checkForeignSignature(keySet, idToken);
  if (refusal) throw new ProviderError(`The provider's ID token ${describeForeignRefusal(refusal)}`);
}

/** Redeems the code, and gives what the provider says of the person. */
export async function redeemCode(
  config: Config,
  sso: SsoRecord,
  { clientSecret, redirectUri, query }: { clientSecret: string; redirectUri: string; query: URLSearchParams },
  flow: Flow,
): Promise<oauth.IDToken> {
  const provider = await discoverRecently(config, sso);
  const [client, options] = [
    { client_id: sso.clientId, [oauth.clockTolerance]: CLOCK_AHEAD },
    transport(config, VENDOR, [clientSecret]),
  ];
  const methods = [provider.token_endpoint_auth_methods_supported ?? "client_secret_basic"].flat();
  const authentication = (methods.includes("client_secret_basic") ? oauth.ClientSecretBasic : oauth.ClientSecretPost)(
    clientSecret,
  );
  try {
    const callback = oauth.validateAuthResponse(provider, client, query, flow.state);
    const response = await oauth.authorizationCodeGrantRequest(
      provider,
      client,
      authentication,
      callback,
      redirectUri,
      flow.codeVerifier,
      options,
    );
    const tokens = await oauth.processAuthorizationCodeResponse(provider, client, response, {
      expectedNonce: flow.nonce,
      requireIdToken: true,
    });
    await checkSignature(config, provider, tokens.id_token ?? "");
    const claims = oauth.getValidatedIdTokenClaims(tokens);
    if (!claims) throw new ProviderError("The provider sent no ID token");

    // OpenID Connect Core §5.4: in this flow, a provider may give these claims only at its UserInfo endpoint.
    const lacksClaims = [sso.autoJoin && "email", sso.groupsClaim].some((name) => name && !(name in claims));
    if (!lacksClaims || !provider.userinfo_endpoint) return claims;
    const answer = await oauth.userInfoRequest(provider, client, tokens.access_token, options);
    return { ...(await oauth.processUserInfoResponse(provider, client, claims.sub, answer)), ...claims };
  } catch (error) {
    if (error instanceof oauth.AuthorizationResponseError)
      logRedirectedError(VENDOR, provider.authorization_endpoint, query);
    throw toProviderError(error);
  }
}
