import type { Authority, Presentable, TokenOptions } from "./authority.ts";
import { AgentIdPError, asArgument, invalidArgument, noAnswer } from "./error.ts";
import type { TokenResponse } from "./generated/models.ts";
import type { Fetch } from "./transport.ts";
import { waitFor } from "./waiting.ts";

export interface FetchOptions extends Omit<TokenOptions, "resource"> {
  /** Where the API is, if its identifier is not its address. */
  baseUrl?: string | undefined;
  /** A token to present in place of the client's own, such as one for a person. It is never renewed. */
  token?: Pick<TokenResponse, "access_token" | "token_type"> | undefined;
}

/** A `fetch` that presents a token for one resource, and to no other origin than that resource's. */
export function resourceFetch(authority: Authority, send: Fetch, resource: string, options: FetchOptions): Fetch {
  const { baseUrl = resource, scopes, token: given } = options;
  if (!URL.canParse(baseUrl) || !/^https?:/i.test(baseUrl))
    throw invalidArgument("A resource whose identifier is not an http or https URL needs a baseUrl");
  const base = new URL(baseUrl);
  let { dpop } = options;
  let nonce: string | undefined;

  async function getToken(): Promise<Presentable> {
    if (given) return { accessToken: given.access_token, tokenType: given.token_type };
    const askedWithProof = dpop;
    try {
      return await authority.presentable({ resource, scopes, dpop });
    } catch (error) {
      const requiresDpop = error instanceof AgentIdPError && error.code === "invalid_dpop_proof";
      if (!requiresDpop || askedWithProof !== undefined) throw error;
      dpop = true;
      return getToken();
    }
  }

  async function attempt(request: Request, token: Presentable): Promise<Response> {
    const added = await authority.headers(token, request.method, new URL(request.url), nonce);
    for (const [name, value] of Object.entries(added)) request.headers.set(name, value);
    const response = await send(request).catch((error: unknown) => {
      throw noAnswer(base.origin, error, request.signal);
    });
    nonce = response.headers.get("DPoP-Nonce") ?? nonce;
    return response;
  }

  return async (input, init) => {
    const request = asArgument(
      "The request",
      () => new Request(typeof input === "string" ? new URL(input, base) : input, init),
    );
    const { origin } = new URL(request.url);
    if (origin !== base.origin) throw invalidArgument(`A token for ${resource} is not sent to ${origin}`);

    const token = await waitFor(getToken(), request);
    const response = await attempt(request.clone(), token);
    // A 401 did nothing, so any call may be sent again. After a redirect, though, the call may have been carried out.
    if (response.status !== 401 || response.redirected || !authority.canRenew) return response;
    // RFC 9449 §9: one that only asks for a nonce keeps its token.
    if (!response.headers.get("WWW-Authenticate")?.includes("use_dpop_nonce")) {
      if (given) return response;
      authority.cache.forget(token.accessToken);
    }
    await response.body?.cancel();
    return attempt(request, await waitFor(getToken(), request));
  };
}
