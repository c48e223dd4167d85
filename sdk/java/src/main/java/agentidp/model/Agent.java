// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * An answer of the API.
 *
 * @param agentType One of screener, classifier, orchestrator, extractor, summarizer, router, monitor, custom.
 * @param deploymentEnv One of development, staging, production.
 * @param status One of active, suspended, decommissioned.
 * @param name May be null.
 * @param description May be null.
 * @param endpoint May be null.
 * @param metadata May be null.
 * @param acceptsDelegationFrom Null for anyone in the organization. May be null.
 * @param sponsorId The person who answers for it. May be null.
 * @param redirectUris May be null.
 * @param limits Its keys are requestsPerMinute, maxCallsPerDay and maxTokensPerDay. May be null.
 * @param suspendedByAdmin While it is suspended: whether only an admin can reactivate it. May be null.
 * @param unconfirmedAttributes A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it. May be null.
 * @param lastActiveAt When it last got a token, as of about a second ago. Left out if it got none for as long as the audit log is kept. May be null.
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
