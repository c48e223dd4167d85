import type { AgentIdPClient } from "../client.ts";
import type { TokenStore } from "../token-store.ts";
import type { Issuers } from "./issuers.ts";
import type { ProofStore } from "./proofs.ts";

export interface VerifierOptions {
  /** The identifier under which this API is registered. */
  resource: string;
  /** An agent with `tokens:read`. Only tokens of its organization pass. The default is `AgentIdPClient.fromEnv()`. */
  client?: AgentIdPClient | undefined;
  /**
   * Where the metadata sends callers for a token. The default is where `client` logs in. Tokens of both issuers pass
   * either way. A resource whose `hasSharedIssuer` is false needs `organization`, since it gets no others.
   */
  advertisedIssuer?: keyof Issuers | undefined;
  /** Listed in the metadata, for clients that choose what to ask for. */
  scopesSupported?: string[] | undefined;
  /** Refuses tokens that are not bound to a key. */
  requireDpop?: boolean | undefined;
  /**
   * How revocations are learnt of.
   * - `follow`, the default: a WebSocket stays open in the background or, failing that, a call waits at the server.
   * - `refresh`, the default on Workers: a request reads the feed first, if the copy is older than `maxFeedAgeMs`.
   * - `introspect`: one call for each request.
   */
  revocation?: "follow" | "refresh" | "introspect" | undefined;
  /** No token passes on an older copy of the feed. The default is 30,000 for `follow`, and 1,000 for `refresh`. */
  maxFeedAgeMs?: number | undefined;
  /**
   * The URL at which callers reach this server's `/`, with any path that a proxy strips. A DPoP proof must name it,
   * followed by the path that arrives here. The default is the identifier's origin.
   */
  publicUrl?: string | undefined;
  /** The same as a `publicUrl` that has no path. */
  origin?: string | undefined;
  /** Where instances share the verifier's own token, encrypted, so that a new one need not log in. */
  tokenStore?: TokenStore | undefined;
  /** What encrypts it: 32 random characters or more. The default is the client's secret, or its private key. */
  tokenStoreSecret?: string | undefined;
  /** Shared by all instances, this keeps a DPoP proof from working once at each. The default is in memory. */
  proofStore?: ProofStore | undefined;
  /** Told why AgentIdP or the `tokenStore` could not be asked. The default warns on the console, once a minute at most. */
  onError?: ((error: unknown) => void) | undefined;
}
