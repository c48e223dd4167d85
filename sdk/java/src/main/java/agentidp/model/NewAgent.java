// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import java.util.List;
import java.util.Map;

/** The body of a request. Only what is set is sent. */
public final class NewAgent extends Fields {
  public NewAgent(
      String email,
      String agentType,
      String version,
      List<String> capabilities,
      String owner,
      String deploymentEnv) {
    put("email", email);
    put("agentType", agentType);
    put("version", version);
    put("capabilities", capabilities);
    put("owner", owner);
    put("deploymentEnv", deploymentEnv);
  }

  /** The most that the agent's tokens can be granted. A new agent's default is <code>agents:read</code>. */
  public NewAgent scopes(List<String> scopes) {
    put("scopes", scopes);
    return this;
  }

  /** A name to show to people, if the agent has one. Null is sent as null. */
  public NewAgent name(String name) {
    put("name", name);
    return this;
  }

  /** What the agent is for, if that has been said. Null is sent as null. */
  public NewAgent description(String description) {
    put("description", description);
    return this;
  }

  /** The http or https URL at which others call the agent, if any. Its A2A card needs one. Null is sent as null. */
  public NewAgent endpoint(String endpoint) {
    put("endpoint", endpoint);
    return this;
  }

  /** Any JSON object of your own to keep with the agent. Null is sent as null. */
  public NewAgent metadata(Map<String, Object> metadata) {
    put("metadata", metadata);
    return this;
  }

  /** Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false. */
  public NewAgent isPublic(boolean isPublic) {
    put("isPublic", isPublic);
    return this;
  }

  /** The ids of the agents that may exchange this agent's tokens. */
  public NewAgent mayDelegateTo(List<String> mayDelegateTo) {
    put("mayDelegateTo", mayDelegateTo);
    return this;
  }

  /** The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs <code>org:admin</code>. Null is sent as null. */
  public NewAgent acceptsDelegationFrom(List<String> acceptsDelegationFrom) {
    put("acceptsDelegationFrom", acceptsDelegationFrom);
    return this;
  }

  /** The id of the person who answers for the agent, if any. Setting it needs <code>org:admin</code>. Null is sent as null. */
  public NewAgent sponsorId(String sponsorId) {
    put("sponsorId", sponsorId);
    return this;
  }

  /** Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs <code>org:admin</code>. */
  public NewAgent redirectUris(List<String> redirectUris) {
    put("redirectUris", redirectUris);
    return this;
  }

  /** Replaces the agent's limits. One that is left out is the organization's default. It needs <code>org:admin</code>. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. Null is sent as null. */
  public NewAgent limits(Map<String, Object> limits) {
    put("limits", limits);
    return this;
  }

  /** The id of the caller's own organization, which is also the default. */
  public NewAgent organizationId(String organizationId) {
    put("organization_id", organizationId);
    return this;
  }
}
