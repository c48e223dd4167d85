// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;

/**
 * An answer of the API.
 *
 * @param chainId The delegated token's {@code jti}. May be null.
 * @param delegatorId May be null.
 * @param delegateeId May be null.
 * @param scope May be null.
 * @param expiresAt May be null.
 * @param chain Everyone from the first delegator to the delegatee. May be null.
 * @param parentChainId The link above this one. May be null.
 * @param resources Empty for this API. May be null.
 * @param reason One of invalid, expired, revoked, not_delegated. May be null.
 * @param unprovenActors Those in the chain that were named, and did not authenticate. May be null.
 */
public record DelegationVerdict(
    @JsonProperty("chain_id") String chainId,
    @JsonProperty("delegator_id") String delegatorId,
    @JsonProperty("delegatee_id") String delegateeId,
    @JsonProperty("scope") String scope,
    @JsonProperty("expires_at") Instant expiresAt,
    @JsonProperty("chain") List<String> chain,
    @JsonProperty("parent_chain_id") String parentChainId,
    @JsonProperty("resources") List<String> resources,
    @JsonProperty(value = "valid", required = true) boolean valid,
    @JsonProperty("reason") String reason,
    @JsonProperty("unproven_actors") List<String> unprovenActors) {
  /** Leaves the later fields null. */
  public DelegationVerdict(
      String chainId,
      String delegatorId,
      String delegateeId,
      String scope,
      Instant expiresAt,
      List<String> chain,
      String parentChainId,
      List<String> resources,
      boolean valid,
      String reason) {
    this(
        chainId,
        delegatorId,
        delegateeId,
        scope,
        expiresAt,
        chain,
        parentChainId,
        resources,
        valid,
        reason,
        null);
  }
}
