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

  /** The most that the agent can be granted. The default is agents:read. */
  public NewAgent scopes(List<String> scopes) {
    put("scopes", scopes);
    return this;
  }

  /** Null is sent as null. */
  public NewAgent name(String name) {
    put("name", name);
    return this;
  }

  /** Null is sent as null. */
  public NewAgent description(String description) {
    put("description", description);
    return this;
  }

  /** Null is sent as null. */
  public NewAgent endpoint(String endpoint) {
    put("endpoint", endpoint);
    return this;
  }

  /** Null is sent as null. */
  public NewAgent metadata(Map<String, Object> metadata) {
    put("metadata", metadata);
    return this;
  }

  public NewAgent isPublic(boolean isPublic) {
    put("isPublic", isPublic);
    return this;
  }

  /** The agents that may exchange this agent's tokens. */
  public NewAgent mayDelegateTo(List<String> mayDelegateTo) {
    put("mayDelegateTo", mayDelegateTo);
    return this;
  }

  /** The agents that may delegate to this one, or null for all. Setting it needs org:admin. Null is sent as null. */
  public NewAgent acceptsDelegationFrom(List<String> acceptsDelegationFrom) {
    put("acceptsDelegationFrom", acceptsDelegationFrom);
    return this;
  }

  /** The person who answers for the agent. Setting it needs org:admin. Null is sent as null. */
  public NewAgent sponsorId(String sponsorId) {
    put("sponsorId", sponsorId);
    return this;
  }

  /** With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin. */
  public NewAgent redirectUris(List<String> redirectUris) {
    put("redirectUris", redirectUris);
    return this;
  }

  /** Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. Null is sent as null. */
  public NewAgent limits(Map<String, Object> limits) {
    put("limits", limits);
    return this;
  }

  /** The caller's own organization, which is also the default. */
  public NewAgent organizationId(String organizationId) {
    put("organization_id", organizationId);
    return this;
  }
}
