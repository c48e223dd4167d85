import { Api, type Call, type OperationId, type Result } from "./api.ts";
import { Authority } from "./authority.ts";
import { type CheckedOptions, checkOptions, type ClientOptions, type Environment, optionsFromEnv } from "./options.ts";
import { type FetchOptions, resourceFetch } from "./resource-fetch.ts";
import { Analytics, Billing, Compliance } from "./sections/account.ts";
import { Acting, Approvals } from "./sections/acting.ts";
import { Agents, Dids, Marketplace } from "./sections/agents.ts";
import { Audit } from "./sections/audit.ts";
import { AgentKeys, Credentials, TrustRules } from "./sections/logins.ts";
import { Organizations, SigningKeys } from "./sections/operator.ts";
import { Grants } from "./sections/grants.ts";
import { OwnAccount, People, Sso } from "./sections/people.ts";
import { ConnectedAccounts, Providers } from "./sections/providers.ts";
import { AccessRequests, Keeper, Records } from "./sections/stored-secrets.ts";
import { Tokens } from "./sections/tokens.ts";
import { Delegations, Partners, Resources } from "./sections/trust.ts";
import { Webhooks } from "./sections/webhooks.ts";
import type { AccessToken } from "./token-cache.ts";
import { SharedToken, type Sharing, type TokenStore } from "./token-store.ts";
import { type Fetch, Transport } from "./transport.ts";
import type { Socket } from "./web-socket.ts";

/** What a verifier needs of a client. */
export interface VerifierClient extends Pick<AgentIdPClient, "call"> {
  token(): Promise<AccessToken>;
  openFeedSocket?: ((after: string) => Promise<Socket>) | undefined;
}

/** Secrets and tokens are in private fields, so printing a client shows none. */
export class AgentIdPClient {
  readonly baseUrl: string;
  /** Undefined if it logs in at the shared issuer. */
  readonly organizationIssuer: string | undefined;
  readonly agents: Agents;
  readonly credentials: Credentials;
  readonly agentKeys: AgentKeys;
  readonly trustRules: TrustRules;
  readonly people: People;
  readonly sso: Sso;
  readonly me: OwnAccount;
  readonly grants: Grants;
  readonly approvals: Approvals;
  readonly acting: Acting;
  readonly tokens: Tokens;
  readonly resources: Resources;
  readonly providers: Providers;
  readonly connectedAccounts: ConnectedAccounts;
  readonly delegations: Delegations;
  readonly partners: Partners;
  readonly audit: Audit;
  readonly webhooks: Webhooks;
  readonly records: Records;
  readonly keeper: Keeper;
  readonly accessRequests: AccessRequests;
  readonly marketplace: Marketplace;
  readonly dids: Dids;
  readonly billing: Billing;
  readonly analytics: Analytics;
  readonly compliance: Compliance;
  readonly organizations: Organizations;
  readonly signingKeys: SigningKeys;
  readonly #options: CheckedOptions;
  readonly #transport: Transport;
  readonly #authority: Authority;
  readonly #api: Api;
  readonly #sharedTokens = new WeakMap<TokenStore, SharedToken>();

  constructor(given: ClientOptions) {
    const options = (this.#options = checkOptions(given));
    this.baseUrl = options.baseUrl;
    this.organizationIssuer = options.organizationIssuer;
    this.#transport = new Transport(options);
    this.#authority = new Authority(options, this.#transport);
    const api = (this.#api = new Api(options, this.#transport, this.#authority));
    this.agents = new Agents(api);
    this.credentials = new Credentials(api);
    this.agentKeys = new AgentKeys(api);
    this.trustRules = new TrustRules(api);
    this.people = new People(api);
    this.sso = new Sso(api);
    this.me = new OwnAccount(api);
    this.grants = new Grants(api);
    this.approvals = new Approvals(api);
    this.acting = new Acting(this.#authority);
    this.tokens = new Tokens(api, this.#authority);
    this.resources = new Resources(api);
    this.providers = new Providers(api);
    this.connectedAccounts = new ConnectedAccounts(api);
    this.delegations = new Delegations(api);
    this.partners = new Partners(api);
    this.audit = new Audit(api);
    this.webhooks = new Webhooks(api);
    this.records = new Records(api);
    this.keeper = new Keeper(api);
    this.accessRequests = new AccessRequests(api);
    this.marketplace = new Marketplace(api);
    this.dids = new Dids(api);
    this.billing = new Billing(api);
    this.analytics = new Analytics(api);
    this.compliance = new Compliance(api);
    this.organizations = new Organizations(api);
    this.signingKeys = new SigningKeys(api);
  }

  /**
   * Reads `AGENTIDP_API_URL`, `AGENTIDP_CLIENT_ID`, `AGENTIDP_CLIENT_SECRET` or `AGENTIDP_PRIVATE_KEY`, and optionally
   * `AGENTIDP_ISSUER`. On Workers, pass the Worker's `env`.
   *
   * It does not read `AGENTIDP_ORGANIZATION_ISSUER`, because an API that expects the shared issuer would refuse the
   * tokens. Pass that as the option `organizationIssuer`.
   */
  static fromEnv(env?: object, options: Partial<ClientOptions> = {}): AgentIdPClient {
    const variables = env ?? (globalThis as { process?: { env: object } }).process?.env ?? {};
    return new AgentIdPClient({ ...optionsFromEnv(variables as Environment), ...options });
  }

  /** Any operation, by its id in the OpenAPI document, with a `signal` or time limits of its own. */
  call<Id extends OperationId>(id: Id, call?: Call<Id>): Promise<Result<Id>> {
    return this.#api.call(id, call);
  }

  /** A `fetch` that adds a token for this resource, and DPoP proofs where they are needed. */
  fetch(resource: string, options: FetchOptions = {}): Fetch {
    return resourceFetch(this.#authority, this.#transport.fetch, resource, options);
  }

  /**
   * For `Verifier`, whose token holds `tokens:read` alone. Such a login has a reserve at the server and is outside the
   * quotas, and a token that is shared should be able to do little.
   * @internal
   */
  forVerifier(sharing: Sharing | undefined): VerifierClient {
    const authority = this.#authority;
    // A `tokenSource` decides for itself what its tokens hold.
    const wanted = this.#options.tokenSource ? {} : { scopes: ["tokens:read"] };
    const shared = sharing && this.#sharedIn(sharing);
    const api = new Api(this.#options, this.#transport, authority, () => authority.presentable(wanted, shared));
    return {
      call: (id, call) => api.call(id, call),
      token: () => authority.token(wanted, shared),
      // A socket would go round the caller's own `fetch`, and so round any proxy or certificate that it is there for.
      openFeedSocket: this.#options.fetch ? undefined : (after) => api.openFeedSocket(after),
    };
  }

  clearTokenCache(): void {
    this.#authority.cache.clear();
  }

  /** Verifiers of one client have one token, so each must know when another took it from the store. */
  #sharedIn(sharing: Sharing): SharedToken {
    const shared = this.#sharedTokens.get(sharing.store) ?? new SharedToken(this.#options, sharing);
    this.#sharedTokens.set(sharing.store, shared);
    return shared;
  }
}
