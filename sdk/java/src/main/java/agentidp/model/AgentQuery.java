// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The filters of a request. Only what is set is sent. */
public final class AgentQuery extends Fields {
  /** Which page to give, counted from 1. */
  public AgentQuery page(long page) {
    put("page", page);
    return this;
  }

  /** The most items on a page. */
  public AgentQuery limit(long limit) {
    put("limit", limit);
    return this;
  }

  /** How many items to skip. Pages are counted from there. The default is 0. */
  public AgentQuery offset(long offset) {
    put("offset", offset);
    return this;
  }

  /** Only the agents with exactly this owner. */
  public AgentQuery owner(String owner) {
    put("owner", owner);
    return this;
  }

  /** Only the agents that this person answers for. */
  public AgentQuery sponsorId(String sponsorId) {
    put("sponsorId", sponsorId);
    return this;
  }

  /** Only the agents of this type. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom. */
  public AgentQuery agentType(String agentType) {
    put("agentType", agentType);
    return this;
  }

  /** Only the agents in this state. One of active, suspended, decommissioned. */
  public AgentQuery status(String status) {
    put("status", status);
    return this;
  }

  /** Only the agents in this environment. One of development, staging, production. */
  public AgentQuery deploymentEnv(String deploymentEnv) {
    put("deploymentEnv", deploymentEnv);
    return this;
  }

  /** Text to find in the id, email, name, description, owner or capabilities. */
  public AgentQuery q(String q) {
    put("q", q);
    return this;
  }

  /** Adds when each agent last got a token. One of lastActiveAt. */
  public AgentQuery include(String include) {
    put("include", include);
    return this;
  }
}
