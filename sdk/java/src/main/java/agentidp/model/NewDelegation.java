// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The body of a request. Only what is set is sent. */
public final class NewDelegation extends Fields {
  public NewDelegation(
      String delegateeId,
      String scope) {
    put("delegatee_id", delegateeId);
    put("scope", scope);
  }

  /** When the token is to expire, if before the caller's own does. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC. */
  public NewDelegation expiresAt(String expiresAt) {
    put("expires_at", expiresAt);
    return this;
  }

  /** The identifier of the API that the token is for. The default is this one. */
  public NewDelegation resource(String resource) {
    put("resource", resource);
    return this;
  }

  /** The thumbprint of the delegatee's DPoP key, to bind the token to. One of its registered keys makes the delegatee proven. */
  public NewDelegation dpopJkt(String dpopJkt) {
    put("dpop_jkt", dpopJkt);
    return this;
  }
}
