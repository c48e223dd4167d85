import { Section, type Query } from "../api.ts";
import type { ConnectedAccount, MyProvider, NewProvider, Provider, ProviderChanges } from "../generated/models.ts";
import { listing, type Listing } from "../listing.ts";

export class Providers extends Section {
  /** Register the answer's `redirectUri` at the provider. */
  create(provider: NewProvider): Promise<Provider> {
    return this.api.call("createProvider", { body: provider });
  }

  list(query: Query<"listProviders"> = {}): Listing<Provider> {
    return listing("providerId", query, (query) => this.api.call("listProviders", { query }));
  }

  get(id: string): Promise<Provider> {
    return this.api.call("getProvider", { path: { id } });
  }

  /** Changing an endpoint or `clientId` disconnects its accounts. */
  update(id: string, changes: ProviderChanges): Promise<Provider> {
    return this.api.call("updateProvider", { path: { id }, body: changes });
  }

  /** Its accounts are disconnected. */
  delete(id: string): Promise<void> {
    return this.api.call("deleteProvider", { path: { id } });
  }
}

export class ConnectedAccounts extends Section {
  /** An admin sees all, and other people their own. */
  list(query: Query<"listConnectedAccounts"> = {}): Listing<ConnectedAccount> {
    return listing("accountId", query, (query) => this.api.call("listConnectedAccounts", { query }));
  }

  /** For a person: where they can connect an account, each with the page for that. */
  providers(query: Query<"listMyProviders"> = {}): Listing<MyProvider> {
    return listing("providerId", query, (query) => this.api.call("listMyProviders", { query }));
  }

  /** An access token that was handed over lives until the provider ends it. */
  disconnect(id: string): Promise<void> {
    return this.api.call("disconnectAccount", { path: { id } });
  }
}
