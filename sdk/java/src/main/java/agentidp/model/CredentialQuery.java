// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The filters of a request. Only what is set is sent. */
public final class CredentialQuery extends Fields {
  public CredentialQuery page(long page) {
    put("page", page);
    return this;
  }

  public CredentialQuery limit(long limit) {
    put("limit", limit);
    return this;
  }

  /** How many items to skip. Pages are counted from there. */
  public CredentialQuery offset(long offset) {
    put("offset", offset);
    return this;
  }

  /** One of active, revoked. */
  public CredentialQuery status(String status) {
    put("status", status);
    return this;
  }
}
