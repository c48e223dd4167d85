import { isTransient } from "./error.ts";
import type { TokenResponse } from "./generated/models.ts";
import { SingleFlight } from "./single-flight.ts";

export interface AccessToken {
  accessToken: string;
  tokenType: "Bearer" | "DPoP";
  scopes: string[];
  expiresAt: Date;
}

interface Entry {
  renewal: SingleFlight<AccessToken>;
  token?: AccessToken | undefined;
  renewAt: number;
}

const RENEW_EARLY_MS = 60_000;
const FAILED_RENEWAL_PAUSE_MS = 5_000;

export class TokenCache {
  readonly #entries = new Map<string, Entry>();

  async get(key: string, request: () => Promise<TokenResponse>): Promise<AccessToken> {
    const entry = this.#entries.get(key) ?? { renewal: new SingleFlight(), renewAt: 0 };
    this.#entries.set(key, entry);
    if (entry.token && Date.now() < entry.renewAt) return entry.token;
    return entry.renewal.run(() => this.#renew(entry, request));
  }

  /** Forgets only that very token, so that many callers who are refused together cause one renewal. */
  forget(accessToken: string): void {
    for (const entry of this.#entries.values()) if (entry.token?.accessToken === accessToken) entry.token = undefined;
  }

  clear(): void {
    this.#entries.clear();
  }

  async #renew(entry: Entry, request: () => Promise<TokenResponse>): Promise<AccessToken> {
    try {
      const { access_token, token_type, scope, expires_in } = await request();
      const lifetime = expires_in * 1000;
      const expiresAt = new Date(Date.now() + lifetime);
      // A token that lasts a minute would otherwise be renewed for every call.
      entry.renewAt = expiresAt.getTime() - Math.min(RENEW_EARLY_MS, lifetime / 2);
      entry.token = { accessToken: access_token, tokenType: token_type, scopes: scope.split(" "), expiresAt };
      return entry.token;
    } catch (error) {
      // Renewing early is there to ride out a fault.
      const left = (entry.token?.expiresAt.getTime() ?? 0) - Date.now();
      if (!entry.token || left <= 0 || !isTransient(error)) throw error;
      entry.renewAt = Date.now() + Math.min(left, FAILED_RENEWAL_PAUSE_MS);
      return entry.token;
    }
  }
}
