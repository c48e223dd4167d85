// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;

/**
 * An answer of the API.
 *
 * @param credentialId The id by which the credential is rotated or revoked. It is not used to log in.
 * @param clientId What to send as <code>client_id</code> with the secret. It is the agent's id.
 * @param status Whether the credential has been revoked. One that has only expired is still <code>active</code>. One of active, revoked.
 * @param createdAt When it was created, in UTC.
 * @param expiresAt When the secret stops working. It is null if it never does. May be null.
 * @param revokedAt When the credential was revoked. It is null while it is active. May be null.
 * @param lastUsedAt When the credential last got a token, which can lag a little. It is null if it never has. May be null.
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
