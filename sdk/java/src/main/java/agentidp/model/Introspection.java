// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;

/**
 * An answer of the API.
 *
 * @param iss May be null.
 * @param aud May be null.
 * @param sub May be null.
 * @param clientId The agent or the client that holds the token. It is {@code dashboard} for a session's. May be null.
 * @param scope May be null.
 * @param jti May be null.
 * @param iat May be null.
 * @param exp May be null.
 * @param organizationId May be null.
 * @param epoch A revocation ends the tokens that it names whose epoch is lower than its own. May be null.
 * @param cnf May be null.
 * @param act May be null.
 * @param ancestors The {@code jti} of each token that this one derives from, after the ids of a person's session or grant. May be null.
 * @param ancestorAud The audiences of those tokens that this one does not have. May be null.
 * @param tokenType One of Bearer, DPoP. May be null.
 * @param unprovenActors Those in {@code act} that a delegator named, and that did not authenticate. The delegator may be the caller. May be null.
 */
public record Introspection(
    @JsonProperty("iss") String iss,
    @JsonProperty("aud") List<String> aud,
    @JsonProperty("sub") String sub,
    @JsonProperty("client_id") String clientId,
    @JsonProperty("scope") String scope,
    @JsonProperty("jti") String jti,
    @JsonProperty("iat") Long iat,
    @JsonProperty("exp") Long exp,
    @JsonProperty("organization_id") String organizationId,
    @JsonProperty("epoch") Long epoch,
    @JsonProperty("cnf") Map<String, Object> cnf,
    @JsonProperty("act") Act act,
    @JsonProperty("ancestors") List<String> ancestors,
    @JsonProperty("ancestor_aud") List<String> ancestorAud,
    @JsonProperty(value = "active", required = true) boolean active,
    @JsonProperty("token_type") String tokenType,
    @JsonProperty("unproven_actors") List<String> unprovenActors) {
  /** Leaves the later fields null. */
  public Introspection(
      String iss,
      List<String> aud,
      String sub,
      String clientId,
      String scope,
      String jti,
      Long iat,
      Long exp,
      String organizationId,
      Long epoch,
      Map<String, Object> cnf,
      Act act,
      List<String> ancestors,
      List<String> ancestorAud,
      boolean active,
      String tokenType) {
    this(
        iss,
        aud,
        sub,
        clientId,
        scope,
        jti,
        iat,
        exp,
        organizationId,
        epoch,
        cnf,
        act,
        ancestors,
        ancestorAud,
        active,
        tokenType,
        null);
  }
}
