// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;

/**
 * An answer of the API.
 *
 * @param iss The issuer that signed the token: the shared one, or the organization's own. May be null.
 * @param aud The identifier of the API that the token is for, or a list if there are several. May be null.
 * @param sub On whose authority the token acts: an agent's id, <code>person:{id}</code> or <code>partner:{id}:{sub}</code>. May be null.
 * @param clientId The agent or the client that holds the token. It is <code>dashboard</code> for a session's. May be null.
 * @param scope What the token allows, as scopes separated by spaces. May be null.
 * @param jti The token's own id, by which revocations and audit events name it. May be null.
 * @param iat When the token was issued, in seconds since 1970. May be null.
 * @param exp When the token expires, in seconds since 1970. May be null.
 * @param organizationId The id of the organization in which the token was issued. May be null.
 * @param epoch A revocation ends the tokens that it names whose epoch is lower than its own. May be null.
 * @param cnf The key that the token is bound to by DPoP. It is absent for a bearer token. May be null.
 * @param act Who is acting for <code>sub</code>, the newest outermost. It is absent unless the token is delegated. May be null.
 * @param ancestors The <code>jti</code> of each token that this one derives from, after the ids of a person's session or grant. May be null.
 * @param ancestorAud The audiences of those tokens that this one does not have. May be null.
 * @param active False: the token is expired, revoked, malformed or another organization's. Nothing else is said.
 * @param tokenType <code>DPoP</code> if the token is bound to a key, and otherwise <code>Bearer</code>. One of Bearer, DPoP. May be null.
 * @param unprovenActors Those in <code>act</code> that a delegator named, and that did not authenticate. The delegator may be the caller. May be null.
 * @param approvalId Set where a person approved this one token, which then cannot be exchanged. May be null.
 * @param authorizationDetails Exactly what the person approved (RFC 9396). Only CIBA gives it. May be null.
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
    @JsonProperty("unproven_actors") List<String> unprovenActors,
    @JsonProperty("approval_id") String approvalId,
    @JsonProperty("authorization_details") List<Map<String, Object>> authorizationDetails) {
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
        null,
        null,
        null);
  }
}
