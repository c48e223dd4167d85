// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The filters of a request. Only what is set is sent. */
public final class CredentialQuery extends Fields {
  /** Which page to give, counted from 1. */
  public CredentialQuery page(long page) {
    put("page", page);
    return this;
  }

  /** The most items on a page. */
  public CredentialQuery limit(long limit) {
    put("limit", limit);
    return this;
  }

  /** How many items to skip. Pages are counted from there. The default is 0. */
  public CredentialQuery offset(long offset) {
    put("offset", offset);
    return this;
  }

  /** Only the credentials in this state. One of active, revoked. */
  public CredentialQuery status(String status) {
    put("status", status);
    return this;
  }
}
