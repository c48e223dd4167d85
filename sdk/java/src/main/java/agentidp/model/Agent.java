// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * An answer of the API.
 *
 * @param agentId The agent's id, which is also its <code>client_id</code>.
 * @param email The address that names the agent in its organization. It cannot be changed, and no mail is sent to it.
 * @param agentType The kind of work that the agent does. Rules for stored secrets can match it. One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
 * @param version The version of the agent's software, as a semantic version.
 * @param capabilities What the agent can do, each as a word or <code>word:word</code>. They describe it, and allow nothing.
 * @param owner The team or person that runs the agent, as free text.
 * @param deploymentEnv The environment that the agent runs in. Rules for stored secrets can match it. One of development, staging, production.
 * @param status Only an <code>active</code> agent gets tokens. <code>suspended</code> can be undone, and <code>decommissioned</code> cannot. One of active, suspended, decommissioned.
 * @param scopes The most that the agent's tokens can be granted. A new agent's default is <code>agents:read</code>.
 * @param organizationId The id of the organization that the agent belongs to.
 * @param did The agent's decentralized identifier, which resolves to its public keys by did:web.
 * @param name A name to show to people, if the agent has one. May be null.
 * @param description What the agent is for, if that has been said. May be null.
 * @param endpoint The http or https URL at which others call the agent, if any. Its A2A card needs one. May be null.
 * @param metadata Any JSON object of your own to keep with the agent. May be null.
 * @param isPublic Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false.
 * @param mayDelegateTo The ids of the agents that may exchange this agent's tokens.
 * @param createdAt When it was created, in UTC.
 * @param updatedAt When it was last changed, in UTC.
 * @param acceptsDelegationFrom The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs <code>org:admin</code>. May be null.
 * @param sponsorId The id of the person who answers for the agent, if any. Setting it needs <code>org:admin</code>. May be null.
 * @param redirectUris Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs <code>org:admin</code>. May be null.
 * @param limits The agent's own limits. One that is absent is the organization's default for agents. Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. May be null.
 * @param suspendedByAdmin Whether only an admin can reactivate the agent. It is present only while it is suspended. May be null.
 * @param unconfirmedAttributes A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it. May be null.
 * @param lastActiveAt When it last got a token. Only a list with <code>include=lastActiveAt</code> has it, and only if the audit log still has that token. May be null.
 */
public record Agent(
    @JsonProperty(value = "agentId", required = true) String agentId,
    @JsonProperty(value = "email", required = true) String email,
    @JsonProperty(value = "agentType", required = true) String agentType,
    @JsonProperty(value = "version", required = true) String version,
    @JsonProperty(value = "capabilities", required = true) List<String> capabilities,
    @JsonProperty(value = "owner", required = true) String owner,
    @JsonProperty(value = "deploymentEnv", required = true) String deploymentEnv,
    @JsonProperty(value = "status", required = true) String status,
    @JsonProperty(value = "scopes", required = true) List<String> scopes,
    @JsonProperty(value = "organizationId", required = true) String organizationId,
    @JsonProperty(value = "did", required = true) String did,
    @JsonProperty("name") String name,
    @JsonProperty("description") String description,
    @JsonProperty("endpoint") String endpoint,
    @JsonProperty("metadata") Map<String, Object> metadata,
    @JsonProperty(value = "isPublic", required = true) boolean isPublic,
    @JsonProperty(value = "mayDelegateTo", required = true) List<String> mayDelegateTo,
    @JsonProperty(value = "createdAt", required = true) Instant createdAt,
    @JsonProperty(value = "updatedAt", required = true) Instant updatedAt,
    @JsonProperty("acceptsDelegationFrom") List<String> acceptsDelegationFrom,
    @JsonProperty("sponsorId") String sponsorId,
    @JsonProperty("redirectUris") List<String> redirectUris,
    @JsonProperty("limits") Map<String, Object> limits,
    @JsonProperty("suspendedByAdmin") Boolean suspendedByAdmin,
    @JsonProperty("unconfirmedAttributes") List<String> unconfirmedAttributes,
    @JsonProperty("lastActiveAt") Instant lastActiveAt) {
  /** Leaves the later fields null. */
  public Agent(
      String agentId,
      String email,
      String agentType,
      String version,
      List<String> capabilities,
      String owner,
      String deploymentEnv,
      String status,
      List<String> scopes,
      String organizationId,
      String did,
      String name,
      String description,
      String endpoint,
      Map<String, Object> metadata,
      boolean isPublic,
      List<String> mayDelegateTo,
      Instant createdAt,
      Instant updatedAt) {
    this(
        agentId,
        email,
        agentType,
        version,
        capabilities,
        owner,
        deploymentEnv,
        status,
        scopes,
        organizationId,
        did,
        name,
        description,
        endpoint,
        metadata,
        isPublic,
        mayDelegateTo,
        createdAt,
        updatedAt,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }
}
