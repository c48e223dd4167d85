// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The filters of a request. Only what is set is sent. */
public final class MarketplaceQuery extends Fields {
  /** Which page to give, counted from 1. */
  public MarketplaceQuery page(long page) {
    put("page", page);
    return this;
  }

  /** The most items on a page. */
  public MarketplaceQuery limit(long limit) {
    put("limit", limit);
    return this;
  }

  /** How many items to skip. Pages are counted from there. The default is 0. */
  public MarketplaceQuery offset(long offset) {
    put("offset", offset);
    return this;
  }

  /** Text to find in the name, description, owner or capabilities, in any case. */
  public MarketplaceQuery q(String q) {
    put("q", q);
    return this;
  }

  /** Only the agents that have exactly this capability. */
  public MarketplaceQuery capability(String capability) {
    put("capability", capability);
    return this;
  }

  /** Only the agents with this owner, in any case. */
  public MarketplaceQuery publisher(String publisher) {
    put("publisher", publisher);
    return this;
  }
}
