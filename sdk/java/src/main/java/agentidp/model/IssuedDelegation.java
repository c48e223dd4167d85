// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;

/**
 * An answer of the API.
 *
 * @param chainId The id of this link, which is the delegated token's <code>jti</code>.
 * @param delegatorId Who made this link: an agent's id, <code>person:{id}</code> or <code>partner:{id}:{sub}</code>.
 * @param delegateeId The id of the agent that acts with the token.
 * @param scope The scopes that were handed on, separated by spaces.
 * @param expiresAt When the delegated token expires.
 * @param chain Everyone from the first delegator to the delegatee.
 * @param parentChainId The <code>chain_id</code> of the link above this one. It is null for the first link. May be null.
 * @param resources The identifiers of the APIs that the token is for. It is empty for this API.
 * @param status Whether the delegated token still works, has been revoked, or has expired. One of active, revoked, expired.
 * @param token The access token to give to the delegatee. It is shown only this once.
 * @param unprovenActors Those in the chain that were named, and did not authenticate. May be null.
 */
public record IssuedDelegation(
    @JsonProperty(value = "chain_id", required = true) String chainId,
    @JsonProperty(value = "delegator_id", required = true) String delegatorId,
    @JsonProperty(value = "delegatee_id", required = true) String delegateeId,
    @JsonProperty(value = "scope", required = true) String scope,
    @JsonProperty(value = "expires_at", required = true) Instant expiresAt,
    @JsonProperty(value = "chain", required = true) List<String> chain,
    @JsonProperty(value = "parent_chain_id", required = true) String parentChainId,
    @JsonProperty(value = "resources", required = true) List<String> resources,
    @JsonProperty(value = "status", required = true) String status,
    @JsonProperty(value = "token", required = true) Secret token,
    @JsonProperty("unproven_actors") List<String> unprovenActors) {
  /** Leaves the later fields null. */
  public IssuedDelegation(
      String chainId,
      String delegatorId,
      String delegateeId,
      String scope,
      Instant expiresAt,
      List<String> chain,
      String parentChainId,
      List<String> resources,
      String status,
      Secret token) {
    this(
        chainId,
        delegatorId,
        delegateeId,
        scope,
        expiresAt,
        chain,
        parentChainId,
        resources,
        status,
        token,
        null);
  }
}
