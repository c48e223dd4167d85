// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;

/**
 * An answer of the API.
 *
 * @param accessToken The signed JWT to send in the <code>Authorization</code> header.
 * @param tokenType The scheme to send it with: <code>DPoP</code> if it is bound to a key, and otherwise <code>Bearer</code>. One of Bearer, DPoP.
 * @param expiresIn How many seconds from now the access token expires.
 * @param scope The scopes that were granted, separated by spaces.
 * @param idToken An OpenID Connect ID token. It is present only with the scope <code>openid</code>. May be null.
 * @param issuedTokenType What kind of token was issued (RFC 8693 §3). It is present only for token exchange. May be null.
 * @param refreshToken Gets the next access token of a person's grant, and replaces any earlier one. An agent's own login has none. May be null.
 * @param authorizationDetails Exactly what the person approved (RFC 9396). Only CIBA gives it. May be null.
 */
public record TokenResponse(
    @JsonProperty(value = "access_token", required = true) Secret accessToken,
    @JsonProperty(value = "token_type", required = true) String tokenType,
    @JsonProperty(value = "expires_in", required = true) long expiresIn,
    @JsonProperty(value = "scope", required = true) String scope,
    @JsonProperty("id_token") Secret idToken,
    @JsonProperty("issued_token_type") String issuedTokenType,
    @JsonProperty("refresh_token") String refreshToken,
    @JsonProperty("authorization_details") List<Map<String, Object>> authorizationDetails) {
  /** Leaves the later fields null. */
  public TokenResponse(
      Secret accessToken,
      String tokenType,
      long expiresIn,
      String scope,
      Secret idToken,
      String issuedTokenType) {
    this(
        accessToken,
        tokenType,
        expiresIn,
        scope,
        idToken,
        issuedTokenType,
        null,
        null);
  }
}
