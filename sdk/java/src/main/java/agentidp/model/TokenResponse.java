// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;

/**
 * An answer of the API.
 *
 * @param tokenType One of Bearer, DPoP.
 * @param idToken May be null.
 * @param issuedTokenType May be null.
 * @param refreshToken May be null.
 */
public record TokenResponse(
    @JsonProperty(value = "access_token", required = true) Secret accessToken,
    @JsonProperty(value = "token_type", required = true) String tokenType,
    @JsonProperty(value = "expires_in", required = true) long expiresIn,
    @JsonProperty(value = "scope", required = true) String scope,
    @JsonProperty("id_token") Secret idToken,
    @JsonProperty("issued_token_type") String issuedTokenType,
    @JsonProperty("refresh_token") String refreshToken) {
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
        null);
  }
}
