// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import java.util.List;

/** The body of a request. Only what is set is sent. */
public final class AgentSelection extends Fields {
  public AgentSelection agentIds(List<String> agentIds) {
    put("agentIds", agentIds);
    return this;
  }

  public AgentSelection owner(String owner) {
    put("owner", owner);
    return this;
  }

  /** One of development, staging, production. */
  public AgentSelection deploymentEnv(String deploymentEnv) {
    put("deploymentEnv", deploymentEnv);
    return this;
  }

  public AgentSelection sponsorId(String sponsorId) {
    put("sponsorId", sponsorId);
    return this;
  }
}
