import { decodeJwt } from "jose";
import { keepToken, tokenOf } from "../caller-tokens.ts";
import { AgentIdPClient, type VerifierClient } from "../client.ts";
import { AgentIdPError, invalidArgument } from "../error.ts";
import { IS_ON_WORKERS } from "../single-flight.ts";
import { waitFor } from "../waiting.ts";
import { type Claims, describeAgent, type VerifiedAgent } from "./claims.ts";
import { Freshness, IMPATIENT } from "./freshness.ts";
import { type Issuers, issuersOf } from "./issuers.ts";
import type { VerifierOptions } from "./options.ts";
import { checkProof, memoryProofStore, PROOF_ALGORITHMS, type ProofStore } from "./proofs.ts";
import { cannotCheck, insufficientScope, invalidToken, missingToken, notApproved, refusalResponse } from "./refusal.ts";
import { approvalsAmong, type Requirement, scopesAmong } from "./requirements.ts";
import { ResourceIdentity } from "./resource.ts";
import { RevocationList } from "./revocations.ts";
import { Signatures } from "./signatures.ts";

/** A `Request` is one. `url` may be just the path. */
export interface RequestLike {
  method: string;
  url: string;
  headers: { get(name: string): string | null };
}

/** What the verifier learns from its own token. */
interface OwnLogin {
  organizationId: string;
  issuers: Issuers;
  advertisedIssuer: string;
}

const WARN_EVERY_MS = 60_000;

/** For a token, and for the header that it comes in. The largest that AgentIdP issues has about 36,000 characters. */
const LONGEST_TOKEN = 48 * 1024;

function checkLength(token: string): void {
  // A caller in JavaScript can pass a token that is missing, which is refused later.
  if (String(token).length > LONGEST_TOKEN) throw invalidToken(`is longer than ${LONGEST_TOKEN} characters`);
}

function consoleWarner(): (error: unknown) => void {
  let warnedAt = -Infinity;
  return (error) => {
    if (Date.now() - warnedAt < WARN_EVERY_MS) return;
    warnedAt = Date.now();
    console.warn(
      `The token verifier could not ask AgentIdP or its store: ${error instanceof Error ? error.message : String(error)}`,
    );
  };
}

/** Checks tokens for one API. Make one, and keep it. It contacts nothing until its first check. */
export class Verifier {
  readonly #options: VerifierOptions;
  readonly #client: VerifierClient;
  readonly #resource: ResourceIdentity;
  readonly #signatures: Signatures;
  readonly #revocations: RevocationList | undefined;
  readonly #proofStore: ProofStore;
  readonly #onError: (error: unknown) => void;
  readonly #login = new Freshness(() => this.#logIn());
  #own: OwnLogin | undefined;
  #follower: AbortController | "due" | undefined;

  constructor(options: VerifierOptions) {
    const { revocation = IS_ON_WORKERS ? "refresh" : "follow" } = options;
    const { maxFeedAgeMs = revocation === "follow" ? 30_000 : 1_000 } = options;
    if (!Number.isFinite(maxFeedAgeMs) || maxFeedAgeMs < 0) throw invalidArgument("maxFeedAgeMs must be 0 or more");
    if (revocation === "follow" && IS_ON_WORKERS) throw invalidArgument("On Workers nothing can follow the feed");
    if (![undefined, "organization", "shared"].includes(options.advertisedIssuer))
      throw invalidArgument('advertisedIssuer must be "organization" or "shared"');
    this.#options = options;
    this.#resource = new ResourceIdentity(options.resource, options);
    const { onError = consoleWarner(), tokenStore: store } = options;
    // An `onError` that throws must not end the following of the feed.
    this.#onError = (error) => void Promise.resolve(error).then(onError).catch(console.error);
    const client = options.client ?? AgentIdPClient.fromEnv();
    this.#client = client.forVerifier(store && { store, secret: options.tokenStoreSecret, onError: this.#onError });
    this.#signatures = new Signatures(this.#client, maxFeedAgeMs);
    this.#revocations = revocation === "introspect" ? undefined : new RevocationList(this.#client, maxFeedAgeMs);
    this.#follower = revocation === "follow" ? "due" : undefined;
    this.#proofStore = options.proofStore ?? memoryProofStore();
  }

  /** Where the RFC 9728 metadata is. Undefined if the identifier is not the API's address. */
  get metadataUrl(): string | undefined {
    return this.#resource.metadataUrl;
  }

  /** Gives the caller, or throws an `AgentIdPError` whose `httpStatus` is the one to answer with. */
  async verify(request: RequestLike, requirements: Requirement[] = []): Promise<VerifiedAgent> {
    const header = request.headers.get("Authorization") ?? "";
    checkLength(header);
    const [start, scheme] = /^(Bearer|DPoP) +/i.exec(header) ?? [];
    const accessToken = start && header.slice(start.length);
    if (!accessToken) throw missingToken();
    if (scheme?.toLowerCase() === "bearer") return this.verifyToken(accessToken, requirements);

    const claims = await this.#readClaims(accessToken);
    if (!claims.cnf) throw invalidToken("is not bound to a key, so it takes the Bearer scheme");
    const expected = {
      method: request.method,
      urls: this.#resource.addressesOf(request.url),
      accessToken,
      ...claims.cnf,
    };
    await checkProof(request.headers.get("DPoP"), expected, this.#proofStore);
    return this.#admit(accessToken, claims, requirements);
  }

  /** As `verify`, for a bearer token by itself. One that is bound to a key is refused. */
  async verifyToken(accessToken: string, requirements: Requirement[] = []): Promise<VerifiedAgent> {
    checkLength(accessToken);
    const claims = await this.#readClaims(accessToken);
    if (claims.cnf) throw invalidToken("is bound to a key, so it takes the DPoP scheme and a proof");
    if (this.#options.requireDpop) throw invalidToken("must be bound to a key with DPoP");
    return this.#admit(accessToken, claims, requirements);
  }

  /** Gives the caller, or else the response to send: a refusal with its challenge, or the metadata if asked for. */
  async authenticate(request: RequestLike, requirements: Requirement[] = []): Promise<VerifiedAgent | Response> {
    if (this.isMetadataRequest(request)) return this.metadataResponse();
    return this.verify(request, requirements).catch((error: unknown) => {
      const usedDpop = /^DPoP /i.test(request.headers.get("Authorization") ?? "");
      return this.#refuse(error, usedDpop ? ["DPoP", "Bearer"] : ["Bearer", "DPoP"], scopesAmong(requirements));
    });
  }

  /** Uses up the caller's approved token, or throws if another call has. Do it before you act. */
  async spend(agent: VerifiedAgent): Promise<void> {
    if (agent.claims.approval_id === undefined) throw notApproved();
    if (await this.#isInactive("spendToken", tokenOf(agent))) throw invalidToken("has been used, or revoked");
  }

  /** Throws if the caller's token has since expired or been revoked. Call it for each message of a WebSocket or a stream. */
  async recheck(agent: VerifiedAgent): Promise<void> {
    const accessToken = tokenOf(agent);
    const claims = await this.#readClaims(accessToken);
    // This very request may have spent an approved token, which revokes it.
    if (claims.approval_id === undefined) await this.#admit(accessToken, claims, []);
  }

  isMetadataRequest({ method, url }: Pick<RequestLike, "method" | "url">): boolean {
    return (method === "GET" || method === "HEAD") && this.#resource.isMetadataAddress(url);
  }

  /** RFC 9728 §3.2. */
  async metadataResponse(): Promise<Response> {
    try {
      const metadata = {
        resource: this.#options.resource,
        authorization_servers: [(await this.#ownLogin()).advertisedIssuer],
        scopes_supported: this.#options.scopesSupported?.length ? this.#options.scopesSupported : undefined,
        bearer_methods_supported: ["header"],
        dpop_signing_alg_values_supported: PROOF_ALGORITHMS,
        dpop_bound_access_tokens_required: this.#options.requireDpop ?? false,
      };
      const headers = { "Cache-Control": "public, max-age=300", "Access-Control-Allow-Origin": "*" };
      return Response.json(metadata, { headers });
    } catch (error) {
      return this.#refuse(error, [], []);
    }
  }

  /** Ends the background socket or call, which keeps a process alive. Later checks read the feed when the copy is too old. */
  close(): void {
    if (this.#follower instanceof AbortController) this.#follower.abort();
    this.#follower = undefined;
  }

  #refuse(error: unknown, schemes: string[], scopes: string[]): Response {
    if (!(error instanceof AgentIdPError)) throw error;
    if (error.httpStatus === 503) this.#onError(error.cause);
    return refusalResponse(error, {
      schemes: this.#options.requireDpop ? ["DPoP"] : schemes,
      algorithms: PROOF_ALGORITHMS,
      metadataUrl: this.#resource.metadataUrl,
      scopes: (error.details?.["scopes"] as string[] | undefined) ?? scopes,
    });
  }

  /** The verifier's own token names the issuers, and the one organization whose revocations it can see. */
  async #logIn(): Promise<void> {
    const { accessToken } = await waitFor(this.#client.token(), IMPATIENT).catch((cause: unknown) => {
      if (!(cause instanceof AgentIdPError) || cause.code !== "invalid_scope") throw cause;
      const facts = { httpStatus: cause.httpStatus, cause };
      throw new AgentIdPError(cause.code, "The verifier's agent needs the scope tokens:read", facts);
    });
    const claims = decodeJwt<Claims>(accessToken);
    const issuers = issuersOf(claims);
    const { advertisedIssuer: chosen } = this.#options;
    const advertisedIssuer = chosen ? issuers[chosen] : claims.iss;
    this.#own = { organizationId: claims.organization_id, issuers, advertisedIssuer };
    if (this.#follower !== "due") return;
    this.#follower = new AbortController();
    void this.#revocations?.follow(this.#follower.signal, this.#onError);
  }

  async #ownLogin(): Promise<OwnLogin> {
    while (!this.#own) await this.#login.ensure(0);
    return this.#own;
  }

  async #readClaims(accessToken: string): Promise<Claims> {
    const { issuers, organizationId } = this.#own ?? (await this.#ownLogin());
    const claims = await this.#signatures.check(accessToken, [issuers.shared, issuers.organization]);
    if (!this.#resource.isAudienceOf(claims)) throw invalidToken("is for another resource");
    // Another organization may hold the same identifier, and get tokens for it from the shared issuer.
    if (claims.organization_id !== organizationId) throw invalidToken("is another organization's");
    return claims;
  }

  async #admit(accessToken: string, claims: Claims, requirements: Requirement[]): Promise<VerifiedAgent> {
    if (await (this.#revocations?.isRevoked(claims) ?? this.#isInactive("introspectToken", accessToken)))
      throw invalidToken("has been revoked");
    const agent = describeAgent(claims);
    const [scopes, approvals] = [scopesAmong(requirements), approvalsAmong(requirements)];
    if (!scopes.every((scope) => agent.scopes.includes(scope))) throw insufficientScope(scopes, agent.scopes);
    const unmet = approvals.find(({ approved }) => !agent.authorizationDetails.some(({ type }) => type === approved));
    if (unmet) throw notApproved(unmet.approved);
    keepToken(agent, accessToken);
    if (approvals.some(({ spend }) => spend)) await this.spend(agent);
    return agent;
  }

  async #isInactive(operation: "introspectToken" | "spendToken", token: string): Promise<boolean> {
    try {
      return !(await this.#client.call(operation, { ...IMPATIENT, body: { token } })).active;
    } catch (error) {
      throw cannotCheck(error);
    }
  }
}
