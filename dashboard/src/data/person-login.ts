import { AgentIdPError } from "../../../sdk/typescript/src/index.ts";
import type { Pin } from "../sign-in/remembered.ts";
import { requestSessionToken, type SessionToken } from "../sign-in/requests.ts";
import { Store } from "./store.ts";

export const RENEWAL_MARGIN_MS = 60_000;
export const SESSION_ENDED = "SESSION_ENDED";

/** Why a tab can get no token: the browser has no session, or has another person's. */
export type Interruption = "ended" | "replaced";

/** The SDK would report anything thrown by its `fetch` as a failure of the network. */
function asResponse(error: unknown): Response {
  if (!(error instanceof AgentIdPError) || error.httpStatus < 400) throw error;
  return Response.json({ code: error.code, message: error.message }, { status: error.httpStatus });
}

/** Keeps one person's token fresh, in memory. It renews on demand, so an idle tab makes no calls. */
export class PersonLogin {
  readonly pin: Pin;
  readonly token: Store<SessionToken>;
  readonly interruption = new Store<Interruption | undefined>(undefined);
  #renewal: Promise<void> | undefined;

  constructor(organizationId: string, first: SessionToken) {
    this.pin = { organizationId, personId: first.personId };
    this.token = new Store(first);
  }

  renew(): Promise<void> {
    return (this.#renewal ??= this.#requestToken().finally(() => (this.#renewal = undefined)));
  }

  /** For when the cookie may have changed. A renewal that is under way was sent with the old one. */
  async recheck(): Promise<void> {
    await this.#renewal?.catch(() => undefined);
    // If the server cannot be reached, the next call finds out and says so.
    await this.renew().catch(() => undefined);
  }

  /** Resolves once the same person has signed in again. */
  resumption(): Promise<void> {
    return new Promise((resolve) => {
      if (!this.interruption.get()) return resolve();
      const stop = this.interruption.subscribe(() => {
        if (this.interruption.get()) return;
        stop();
        resolve();
      });
    });
  }

  /** For the SDK. A change of role ends tokens but not the session, so a refused token is renewed once. */
  readonly fetch = async (input: string | URL | Request, init?: RequestInit): Promise<Response> => {
    const send = ({ accessToken }: SessionToken): Promise<Response> => {
      if (this.interruption.get())
        throw new AgentIdPError(SESSION_ENDED, "Your session had ended, so this was not done. Try it again.", {
          httpStatus: 401,
        });
      const headers = new Headers(init?.headers);
      if (headers.has("Authorization")) headers.set("Authorization", `Bearer ${accessToken}`);
      return fetch(input, { ...init, headers });
    };
    try {
      if (this.token.get().expiresAt - Date.now() < RENEWAL_MARGIN_MS) await this.renew();
      const used = this.token.get();
      const response = await send(used);
      if (response.status !== 401) return response;
      if (this.token.get() === used) await this.renew();
      return await send(this.token.get());
    } catch (error) {
      return asResponse(error);
    }
  };

  async #requestToken(): Promise<void> {
    const token = await requestSessionToken(this.pin.organizationId);
    if (token?.personId !== this.pin.personId) return this.interruption.set(token ? "replaced" : "ended");
    this.token.set(token);
    this.interruption.set(undefined);
  }
}
