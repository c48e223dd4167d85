import { AgentIdPError, invalidArgument } from "./error.ts";
import { encodeFields, FORM_TYPE } from "./form.ts";
import type { TokenResponse } from "./generated/models.ts";
import { ROUTES } from "./generated/routes.ts";
import { type CheckedOptions, fitsHeader } from "./options.ts";
import { ProofSigner, signAssertion } from "./signing.ts";
import { type AccessToken, TokenCache } from "./token-cache.ts";
import type { Transport } from "./transport.ts";

export interface TokenOptions {
  /** The identifier of the API that it is for. The default is AgentIdP's own. */
  resource?: string | undefined;
  scopes?: string[] | undefined;
  /** Binds it to this client's key, so that only this client's `fetch` can use it. */
  dpop?: boolean | undefined;
}

export type LogIn = () => Promise<TokenResponse>;

/** A place that may have the token already. It calls `logIn` if it has not. */
export interface TokenHolder {
  get(logIn: LogIn): Promise<TokenResponse>;
}

export type Presentable = Pick<AccessToken, "accessToken" | "tokenType">;
type Form = Record<string, string | string[] | undefined>;

/** The server reads no scope as all of them, which is not what an empty list means. */
export function joinScopes(scopes: string[] | undefined): string | undefined {
  const scope = scopes?.toSorted().join(" ");
  if (scope?.trim() === "") throw invalidArgument("scopes must not be empty");
  return scope;
}

/** Where a login is sent, and the address by which the server knows that endpoint, which a proof must name. */
function tokenEndpoint({ baseUrl, issuer, organizationIssuer }: CheckedOptions): { url: URL; publicUrl: URL } {
  const { path } = ROUTES.requestToken;
  if (!organizationIssuer) return { url: new URL(baseUrl + path), publicUrl: new URL(issuer + path) };
  const endpoint = `${organizationIssuer}/token`;
  return { url: new URL(baseUrl + endpoint.slice(endpoint.lastIndexOf("/o/"))), publicUrl: new URL(endpoint) };
}

/** Logs in, keeps the tokens, and presents them. */
export class Authority {
  readonly cache = new TokenCache();
  readonly #options: CheckedOptions;
  readonly #transport: Transport;
  readonly #proofs = new ProofSigner();

  constructor(options: CheckedOptions, transport: Transport) {
    this.#options = options;
    this.#transport = transport;
  }

  get canRenew(): boolean {
    return this.#options.accessToken === undefined;
  }

  async token(
    { resource, scopes, dpop = this.#options.dpop }: TokenOptions,
    holder?: TokenHolder,
  ): Promise<AccessToken> {
    const scope = joinScopes(scopes ?? this.#options.scopes);
    const grant = async (): Promise<Form> => {
      const { workloadToken } = this.#options;
      if (!workloadToken) return { grant_type: "client_credentials", resource, scope };
      const assertion = await Promise.resolve()
        .then(workloadToken)
        .catch((cause: unknown) => {
          throw cause instanceof AgentIdPError ? cause : invalidArgument("workloadToken gave no token", cause);
        });
      return { grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer", assertion, resource, scope };
    };
    const key = JSON.stringify([resource, scope, dpop === true]);
    const { tokenSource } = this.#options;
    const logIn: LogIn = async () =>
      tokenSource ? tokenSource({ resource, scope }) : this.request(await grant(), { dpop, isRepeatable: true });
    return this.cache.get(key, holder ? () => holder.get(logIn) : logIn);
  }

  /** The client's fixed token, or else one of its own. */
  async presentable(options: TokenOptions, holder?: TokenHolder): Promise<Presentable> {
    const { accessToken } = this.#options;
    return accessToken === undefined ? this.token(options, holder) : { accessToken, tokenType: "Bearer" };
  }

  async headers(token: Presentable, method: string, url: URL, nonce?: string): Promise<Record<string, string>> {
    const headers = { Authorization: `${token.tokenType} ${token.accessToken}` };
    if (token.tokenType !== "DPoP") return headers;
    return { ...headers, DPoP: await this.#proofs.sign(method, url, token.accessToken, nonce) };
  }

  async request(
    form: Form,
    { dpop = this.#options.dpop, isRepeatable }: { dpop?: boolean; isRepeatable: boolean },
  ): Promise<TokenResponse> {
    const { baseUrl, workloadToken } = this.#options;
    if (workloadToken && !form.assertion)
      throw invalidArgument("A token exchange needs a clientSecret or a privateKey");
    const { method } = ROUTES.requestToken;
    const { url, publicUrl } = tokenEndpoint(this.#options);
    const answer = (await this.#transport.send({
      method,
      url,
      isRepeatable,
      isLogin: true,
      expects: "json",
      prepare: async () => ({
        headers: {
          "Content-Type": FORM_TYPE,
          ...(dpop && { DPoP: await this.#proofs.sign(method, publicUrl) }),
        },
        body: encodeFields({ ...form, ...(await this.#clientFields()) }),
      }),
    })) as Partial<TokenResponse>;
    if (fitsHeader(answer.access_token) && typeof answer.scope === "string" && Number(answer.expires_in) > 0)
      return answer as TokenResponse;
    throw new AgentIdPError("UNEXPECTED_RESPONSE", `${baseUrl} answered without a token`, { httpStatus: 200 });
  }

  async #clientFields(): Promise<Form> {
    const { clientId, clientSecret, privateKey, issuer, organizationIssuer } = this.#options;
    if (!clientId || !this.canRenew)
      throw invalidArgument("This call needs a clientId with a clientSecret, a privateKey or a workloadToken");
    if (privateKey === undefined) return { client_id: clientId, client_secret: clientSecret };
    return {
      client_id: clientId,
      client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
      client_assertion: await signAssertion(privateKey, clientId, organizationIssuer ?? issuer),
    };
  }
}
