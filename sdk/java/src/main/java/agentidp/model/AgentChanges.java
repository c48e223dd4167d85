// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import java.util.List;
import java.util.Map;

/** The body of a request. Only what is set is sent. */
public final class AgentChanges extends Fields {
  /** The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom. */
  public AgentChanges agentType(String agentType) {
    put("agentType", agentType);
    return this;
  }

  /** The version of the agent's software, as a semantic version. */
  public AgentChanges version(String version) {
    put("version", version);
    return this;
  }

  /** What the agent can do, each as a word or <code>word:word</code>. They describe it, and allow nothing. */
  public AgentChanges capabilities(List<String> capabilities) {
    put("capabilities", capabilities);
    return this;
  }

  /** The team or person that runs the agent, as free text. */
  public AgentChanges owner(String owner) {
    put("owner", owner);
    return this;
  }

  /** The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production. */
  public AgentChanges deploymentEnv(String deploymentEnv) {
    put("deploymentEnv", deploymentEnv);
    return this;
  }

  /** The most that the agent's tokens can be granted. A new agent's default is <code>agents:read</code>. */
  public AgentChanges scopes(List<String> scopes) {
    put("scopes", scopes);
    return this;
  }

  /** A name to show to people, if the agent has one. Null is sent as null. */
  public AgentChanges name(String name) {
    put("name", name);
    return this;
  }

  /** What the agent is for, if that has been said. Null is sent as null. */
  public AgentChanges description(String description) {
    put("description", description);
    return this;
  }

  /** The http or https URL at which others call the agent, if any. Its A2A card needs one. Null is sent as null. */
  public AgentChanges endpoint(String endpoint) {
    put("endpoint", endpoint);
    return this;
  }

  /** Any JSON object of your own to keep with the agent. Null is sent as null. */
  public AgentChanges metadata(Map<String, Object> metadata) {
    put("metadata", metadata);
    return this;
  }

  /** Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false. */
  public AgentChanges isPublic(boolean isPublic) {
    put("isPublic", isPublic);
    return this;
  }

  /** The ids of the agents that may exchange this agent's tokens. */
  public AgentChanges mayDelegateTo(List<String> mayDelegateTo) {
    put("mayDelegateTo", mayDelegateTo);
    return this;
  }

  /** The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs <code>org:admin</code>. Null is sent as null. */
  public AgentChanges acceptsDelegationFrom(List<String> acceptsDelegationFrom) {
    put("acceptsDelegationFrom", acceptsDelegationFrom);
    return this;
  }

  /** The id of the person who answers for the agent, if any. Setting it needs <code>org:admin</code>. Null is sent as null. */
  public AgentChanges sponsorId(String sponsorId) {
    put("sponsorId", sponsorId);
    return this;
  }

  /** Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs <code>org:admin</code>. */
  public AgentChanges redirectUris(List<String> redirectUris) {
    put("redirectUris", redirectUris);
    return this;
  }

  /** Replaces the agent's limits. One that is left out is the organization's default. It needs <code>org:admin</code>. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. Null is sent as null. */
  public AgentChanges limits(Map<String, Object> limits) {
    put("limits", limits);
    return this;
  }

  /** Only an <code>active</code> agent gets tokens. <code>suspended</code> can be undone, and <code>decommissioned</code> cannot. One of active, suspended, decommissioned. */
  public AgentChanges status(String status) {
    put("status", status);
    return this;
  }

  /** In place of <code>scopes</code>: takes these away, and leaves the others as they are now. */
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
