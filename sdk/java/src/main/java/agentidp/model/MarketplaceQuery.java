// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The filters of a request. Only what is set is sent. */
public final class MarketplaceQuery extends Fields {
  public MarketplaceQuery page(long page) {
    put("page", page);
    return this;
  }

  public MarketplaceQuery limit(long limit) {
    put("limit", limit);
    return this;
  }

  /** How many items to skip. Pages are counted from there. */
  public MarketplaceQuery offset(long offset) {
    put("offset", offset);
    return this;
  }

  /** Text to find in the name, description, owner or capabilities, in any case. */
  public MarketplaceQuery q(String q) {
    put("q", q);
    return this;
  }

  /** One of its capabilities, exactly. */
  public MarketplaceQuery capability(String capability) {
    put("capability", capability);
    return this;
  }

  /** Its owner, in any case. */
  public MarketplaceQuery publisher(String publisher) {
    put("publisher", publisher);
    return this;
  }
}
