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

interface Sending {
  dpop?: boolean | undefined;
  isRepeatable: boolean;
  /** The organization's own issuer, for what only that one offers. The default is where the client logs in. */
  ownIssuer?: string | undefined;
  signal?: AbortSignal | undefined;
}

/** Where a form is sent, and the address by which the server knows that endpoint, which a proof must name. */
function endpointOf(
  { baseUrl, issuer }: CheckedOptions,
  ownIssuer: string | undefined,
  name: string,
): { url: URL; publicUrl: URL } {
  const { path } = ROUTES.requestToken;
  if (!ownIssuer) return { url: new URL(baseUrl + path), publicUrl: new URL(issuer + path) };
  const endpoint = `${ownIssuer}/${name}`;
  return { url: new URL(baseUrl + endpoint.slice(endpoint.lastIndexOf("/o/"))), publicUrl: new URL(endpoint) };
}

async function readWorkloadToken(source: NonNullable<CheckedOptions["workloadToken"]>): Promise<string> {
  try {
    return await source();
  } catch (cause) {
    throw cause instanceof AgentIdPError ? cause : invalidArgument("workloadToken gave no token", cause);
  }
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
      const assertion = await readWorkloadToken(workloadToken);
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

  /** A client that logs in at the shared issuer learns its organization from a token. */
  async ownIssuer(): Promise<string> {
    const { organizationIssuer, issuer } = this.#options;
    if (organizationIssuer) return organizationIssuer;
    const { accessToken } = await this.token({});
    // Loaded only here, because the GitHub Actions run this file with no packages installed.
    const { decodeJwt } = await import("jose");
    return `${issuer}/o/${decodeJwt<{ organization_id: string }>(accessToken).organization_id}`;
  }

  async request(form: Form, sending: Sending): Promise<TokenResponse> {
    const answer = (await this.send("token", form, sending)) as Partial<TokenResponse>;
    if (fitsHeader(answer.access_token) && typeof answer.scope === "string" && Number(answer.expires_in) > 0)
      return answer as TokenResponse;
    throw new AgentIdPError("UNEXPECTED_RESPONSE", `${this.#options.baseUrl} answered without a token`, {
      httpStatus: 200,
    });
  }

  /** Posts a form with the client's own login. */
  send(endpoint: "token" | "backchannel", form: Form, sending: Sending): Promise<unknown> {
    const { dpop = this.#options.dpop, ownIssuer = this.#options.organizationIssuer, isRepeatable, signal } = sending;
    const { method } = ROUTES.requestToken;
    const { url, publicUrl } = endpointOf(this.#options, ownIssuer, endpoint);
    return this.#transport.send({
      ...{ method, url, isRepeatable, signal },
      isLogin: true,
      expects: "json",
      prepare: async () => ({
        headers: {
          "Content-Type": FORM_TYPE,
          ...(dpop && { DPoP: await this.#proofs.sign(method, publicUrl) }),
        },
        body: encodeFields({ ...form, ...(await this.#clientFields(form)) }),
      }),
    });
  }

  async #clientFields(form: Form): Promise<Form> {
    const { clientId, clientSecret, privateKey, workloadToken, issuer, organizationIssuer } = this.#options;
    if (!clientId || !this.canRenew)
      throw invalidArgument("This call needs a clientId with a clientSecret, a privateKey or a workloadToken");
    // A workload's token is the grant when it logs in, and its client's proof otherwise.
    const assertion =
      privateKey !== undefined
        ? await signAssertion(privateKey, clientId, organizationIssuer ?? issuer)
        : workloadToken && !form.assertion && (await readWorkloadToken(workloadToken));
    if (!assertion) return { client_id: clientId, client_secret: clientSecret };
    return {
      client_id: clientId,
      client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
      client_assertion: assertion,
    };
  }
}
