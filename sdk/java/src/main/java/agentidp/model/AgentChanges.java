// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import java.util.List;
import java.util.Map;

/** The body of a request. Only what is set is sent. */
public final class AgentChanges extends Fields {
  /** One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom. */
  public AgentChanges agentType(String agentType) {
    put("agentType", agentType);
    return this;
  }

  public AgentChanges version(String version) {
    put("version", version);
    return this;
  }

  /** What the agent can do. They describe it, and allow nothing. */
  public AgentChanges capabilities(List<String> capabilities) {
    put("capabilities", capabilities);
    return this;
  }

  public AgentChanges owner(String owner) {
    put("owner", owner);
    return this;
  }

  /** One of development, staging, production. */
  public AgentChanges deploymentEnv(String deploymentEnv) {
    put("deploymentEnv", deploymentEnv);
    return this;
  }

  /** The most that the agent can be granted. The default is agents:read. */
  public AgentChanges scopes(List<String> scopes) {
    put("scopes", scopes);
    return this;
  }

  /** Null is sent as null. */
  public AgentChanges name(String name) {
    put("name", name);
    return this;
  }

  /** Null is sent as null. */
  public AgentChanges description(String description) {
    put("description", description);
    return this;
  }

  /** Null is sent as null. */
  public AgentChanges endpoint(String endpoint) {
    put("endpoint", endpoint);
    return this;
  }

  /** Null is sent as null. */
  public AgentChanges metadata(Map<String, Object> metadata) {
    put("metadata", metadata);
    return this;
  }

  public AgentChanges isPublic(boolean isPublic) {
    put("isPublic", isPublic);
    return this;
  }

  /** The agents that may exchange this agent's tokens. */
  public AgentChanges mayDelegateTo(List<String> mayDelegateTo) {
    put("mayDelegateTo", mayDelegateTo);
    return this;
  }

  /** The agents that may delegate to this one, or null for all. Setting it needs org:admin. Null is sent as null. */
  public AgentChanges acceptsDelegationFrom(List<String> acceptsDelegationFrom) {
    put("acceptsDelegationFrom", acceptsDelegationFrom);
    return this;
  }

  /** The person who answers for the agent. Setting it needs org:admin. Null is sent as null. */
  public AgentChanges sponsorId(String sponsorId) {
    put("sponsorId", sponsorId);
    return this;
  }

  /** With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin. */
  public AgentChanges redirectUris(List<String> redirectUris) {
    put("redirectUris", redirectUris);
    return this;
  }

  /** Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. Null is sent as null. */
  public AgentChanges limits(Map<String, Object> limits) {
    put("limits", limits);
    return this;
  }

  /** One of active, suspended, decommissioned. */
  public AgentChanges status(String status) {
    put("status", status);
    return this;
  }

  /** In place of {@code scopes}: takes these away, and leaves the others as they are now. */
  public AgentChanges removeScopes(List<String> removeScopes) {
    put("removeScopes", removeScopes);
    return this;
  }

  /** Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop. */
  public AgentChanges expected(Map<String, Object> expected) {
    put("expected", expected);
    return this;
  }
}
