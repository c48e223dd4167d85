import { Section, type Query } from "../api.ts";
import type {
  A2aCard,
  Agent,
  AgentCard,
  AgentChanges,
  Badges,
  AgentInfo,
  AgentLimits,
  AgentSelection,
  BulkSuspension,
  DidDocument,
  DidResolution,
  MarketplaceEntry,
  NewAgent,
} from "../generated/models.ts";
import { listing, type Listing } from "../listing.ts";

/** In characters, each of which may count twice. The server takes 200, and an email may be longer. */
const LONGEST_SEARCH = 100;

export class Agents extends Section {
  register(agent: NewAgent): Promise<Agent> {
    return this.api.call("registerAgent", { body: agent });
  }

  list(query: Query<"listAgents"> = {}): Listing<Agent> {
    return listing("agentId", query, (query) => this.api.call("listAgents", { query }));
  }

  get(id: string): Promise<Agent> {
    return this.api.call("getAgent", { path: { id } });
  }

  /** Ignoring case, as the server does. A decommissioned agent keeps its email, and is found too. */
  async findByEmail(email: string): Promise<Agent | undefined> {
    const wanted = email.trim();
    const q = [...wanted].slice(0, LONGEST_SEARCH).join("");
    // The search also matches parts of other emails, and other fields.
    for await (const agent of this.list({ q, limit: 100 }))
      if (agent.email.toLowerCase() === wanted.toLowerCase()) return agent;
    return undefined;
  }

  update(id: string, changes: AgentChanges): Promise<Agent> {
    return this.api.call("updateAgent", { path: { id }, body: changes });
  }

  /** Ends its tokens, and all that were derived from them. */
  suspend(id: string): Promise<Agent> {
    return this.api.call("updateAgent", { path: { id }, body: { status: "suspended" } });
  }

  /** By ids, by owner or by environment. It needs `org:admin`, and never suspends the caller. */
  suspendMany(selection: AgentSelection): Promise<BulkSuspension> {
    return this.api.call("suspendAgents", { body: selection });
  }

  reactivate(id: string): Promise<Agent> {
    return this.api.call("updateAgent", { path: { id }, body: { status: "active" } });
  }

  /** For good. */
  decommission(id: string): Promise<void> {
    return this.api.call("decommissionAgent", { path: { id } });
  }

  revokeTokens(id: string): Promise<void> {
    return this.api.call("revokeAgentTokens", { path: { id } });
  }

  /** The organization's limits for each agent that has none of its own. */
  defaultLimits(): Promise<AgentLimits> {
    return this.api.call("getAgentLimits");
  }

  /** A limit that is left out is removed. */
  replaceDefaultLimits(limits: AgentLimits): Promise<AgentLimits> {
    return this.api.call("replaceAgentLimits", { body: limits });
  }

  card(id: string): Promise<AgentCard> {
    return this.api.call("getAgentCard", { path: { id } });
  }

  /** The claims of this client's own token. */
  self(): Promise<AgentInfo> {
    return this.api.call("getAgentInfo");
  }
}

/** Public agents. It needs no login. */
export class Marketplace extends Section {
  search(query: Query<"searchMarketplace"> = {}): Listing<MarketplaceEntry> {
    return listing("agentId", query, (query) => this.api.call("searchMarketplace", { query }));
  }

  get(id: string): Promise<MarketplaceEntry> {
    return this.api.call("getMarketplaceEntry", { path: { id } });
  }

  a2aCard(id: string): Promise<A2aCard> {
    return this.api.call("getA2aCard", { path: { id } });
  }

  /** The agent's AGNTCY badge, as the file that AGNTCY's verifier reads. */
  badges(id: string): Promise<Badges> {
    return this.api.call("getBadges", { path: { id } });
  }
}

export class Dids extends Section {
  resolve(agentId: string): Promise<DidResolution> {
    return this.api.call("resolveDid", { path: { id: agentId } });
  }

  instance(): Promise<DidDocument> {
    return this.api.call("getInstanceDidDocument");
  }
}
