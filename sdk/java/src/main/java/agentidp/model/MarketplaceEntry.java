// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;

/**
 * An answer of the API.
 *
 * @param agentId The agent's id, which is also its <code>client_id</code>.
 * @param did The agent's decentralized identifier, which resolves to its public keys by did:web.
 * @param name A name to show to people, if the agent has one. May be null.
 * @param description What the agent is for, if that has been said. May be null.
 * @param agentType The kind of work that the agent does. Rules for stored secrets can match it.
 * @param version The version of the agent's software, as a semantic version.
 * @param capabilities What the agent can do, each as a word or <code>word:word</code>. They describe it, and allow nothing.
 * @param owner The agent's publisher, as it describes itself. No one has verified it.
 * @param deploymentEnv The environment that the agent runs in. Rules for stored secrets can match it.
 * @param endpoint The http or https URL at which others call the agent, if any. Its A2A card needs one. May be null.
 * @param createdAt When it was created, in UTC.
 */
public record MarketplaceEntry(
    @JsonProperty(value = "agentId", required = true) String agentId,
    @JsonProperty(value = "did", required = true) String did,
    @JsonProperty("name") String name,
    @JsonProperty("description") String description,
    @JsonProperty(value = "agentType", required = true) String agentType,
    @JsonProperty(value = "version", required = true) String version,
    @JsonProperty(value = "capabilities", required = true) List<String> capabilities,
    @JsonProperty(value = "owner", required = true) String owner,
    @JsonProperty(value = "deploymentEnv", required = true) String deploymentEnv,
    @JsonProperty("endpoint") String endpoint,
    @JsonProperty(value = "createdAt", required = true) Instant createdAt) {}
