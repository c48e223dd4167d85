// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;

/**
 * An answer of the API.
 *
 * @param status One of active, revoked.
 * @param expiresAt May be null.
 * @param revokedAt May be null.
 * @param lastUsedAt May be null.
 * @param label Says where the secret is used, to tell it from the agent's others. A rotation keeps it. May be null.
 */
public record Credential(
    @JsonProperty(value = "credentialId", required = true) String credentialId,
    @JsonProperty(value = "clientId", required = true) String clientId,
    @JsonProperty(value = "status", required = true) String status,
    @JsonProperty(value = "createdAt", required = true) Instant createdAt,
    @JsonProperty(value = "expiresAt", required = true) Instant expiresAt,
    @JsonProperty(value = "revokedAt", required = true) Instant revokedAt,
    @JsonProperty(value = "lastUsedAt", required = true) Instant lastUsedAt,
    @JsonProperty("label") String label) {
  /** Leaves the later fields null. */
  public Credential(
      String credentialId,
      String clientId,
      String status,
      Instant createdAt,
      Instant expiresAt,
      Instant revokedAt,
      Instant lastUsedAt) {
    this(
        credentialId,
        clientId,
        status,
        createdAt,
        expiresAt,
        revokedAt,
        lastUsedAt,
        null);
  }
}
