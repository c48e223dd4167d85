// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import java.util.List;

/** The body of a request. Only what is set is sent. */
public final class AgentSelection extends Fields {
  /** Selects the agents that have these ids. */
  public AgentSelection agentIds(List<String> agentIds) {
    put("agentIds", agentIds);
    return this;
  }

  /** Selects the agents that have this owner. */
  public AgentSelection owner(String owner) {
    put("owner", owner);
    return this;
  }

  /** Selects the agents in this environment. One of development, staging, production. */
  public AgentSelection deploymentEnv(String deploymentEnv) {
    put("deploymentEnv", deploymentEnv);
    return this;
  }

  /** Selects the agents that this person answers for. */
  public AgentSelection sponsorId(String sponsorId) {
    put("sponsorId", sponsorId);
    return this;
  }
}
