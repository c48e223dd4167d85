import { type Api, type Query, Section } from "../api.ts";
import { type Authority, joinScopes, type TokenOptions } from "../authority.ts";
import type { Introspection, RevocationFeed, TokenResponse } from "../generated/models.ts";
import type { AccessToken } from "../token-cache.ts";

export interface ExchangeOptions extends Omit<TokenOptions, "dpop"> {
  subjectToken: string;
  /** The default is `urn:ietf:params:oauth:token-type:access_token`. */
  subjectTokenType?: string | undefined;
}

export function exchangeForm({
  subjectToken,
  subjectTokenType,
  resource,
  scopes,
}: ExchangeOptions): Record<string, string | undefined> {
  return {
    grant_type: "urn:ietf:params:oauth:grant-type:token-exchange",
    subject_token: subjectToken,
    subject_token_type: subjectTokenType ?? "urn:ietf:params:oauth:token-type:access_token",
    resource,
    scope: joinScopes(scopes),
  };
}

export class Tokens extends Section {
  readonly #authority: Authority;

  constructor(api: Api, authority: Authority) {
    super(api);
    this.#authority = authority;
  }

  /** From the cache, until 60 s before it expires. */
  get(options: TokenOptions = {}): Promise<AccessToken> {
    return this.#authority.token(options);
  }

  /** RFC 8693: a token with which this agent acts for the subject. Each call makes a new link, and none is cached. */
  async exchange(options: ExchangeOptions): Promise<TokenResponse> {
    return this.#authority.request(exchangeForm(options), { isRepeatable: false });
  }

  introspect(token: string): Promise<Introspection> {
    return this.api.call("introspectToken", { body: { token } });
  }

  /** Uses up a token that a person approved. Only one call for it is ever told that it is active. */
  spend(token: string): Promise<Introspection> {
    return this.api.call("spendToken", { body: { token } });
  }

  async revoke(token: string): Promise<void> {
    // A call that failed may have taken effect.
    await this.api.call("revokeToken", { body: { token } }).finally(() => this.#authority.cache.forget(token));
  }

  revocations(query: Query<"readRevocations"> = {}): Promise<RevocationFeed> {
    return this.api.call("readRevocations", { query, timeoutMs: ((query.wait ?? 0) + 10) * 1000 });
  }
}
