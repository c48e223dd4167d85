import { Section, type Query } from "../api.ts";
import type { ClientPolicy, Grant } from "../generated/models.ts";
import { listing, type Listing } from "../listing.ts";

export class Grants extends Section {
  /** An admin sees all, and other people their own. */
  list(query: Query<"listGrants"> = {}): Listing<Grant> {
    return listing("grantId", query, (query) => this.api.call("listGrants", { query }));
  }

  /** Its refresh and access tokens end with it. */
  revoke(id: string): Promise<void> {
    return this.api.call("revokeGrant", { path: { id } });
  }

  getClientPolicy(): Promise<ClientPolicy> {
    return this.api.call("getClientPolicy");
  }

  /** The grants of a client that it no longer allows end. */
  replaceClientPolicy(policy: ClientPolicy): Promise<ClientPolicy> {
    return this.api.call("replaceClientPolicy", { body: policy });
  }
}
