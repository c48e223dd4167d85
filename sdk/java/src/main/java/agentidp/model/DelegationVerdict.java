// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;

/**
 * An answer of the API.
 *
 * @param chainId The id of this link, which is the delegated token's <code>jti</code>. May be null.
 * @param delegatorId Who made this link: an agent's id, <code>person:{id}</code> or <code>partner:{id}:{sub}</code>. May be null.
 * @param delegateeId The id of the agent that acts with the token. May be null.
 * @param scope The scopes that were handed on, separated by spaces. May be null.
 * @param expiresAt When the delegated token expires. May be null.
 * @param chain Everyone from the first delegator to the delegatee. May be null.
 * @param parentChainId The <code>chain_id</code> of the link above this one. It is null for the first link. May be null.
 * @param resources The identifiers of the APIs that the token is for. It is empty for this API. May be null.
 * @param valid False: the token must not be accepted as a delegation.
 * @param reason Why it is not valid. <code>not_delegated</code> is a token that has no <code>act</code>. One of invalid, expired, revoked, not_delegated. May be null.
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
