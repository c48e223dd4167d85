// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The body of a request. Only what is set is sent. */
public final class Rotation extends Fields {
  /** When the new secret stops working. The default keeps the present expiry, and null removes it. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC. Null is sent as null. */
  public Rotation expiresAt(String expiresAt) {
    put("expiresAt", expiresAt);
    return this;
  }

  /** How many seconds the old secret still works. By default it ends at once. */
  public Rotation gracePeriodSeconds(long gracePeriodSeconds) {
    put("gracePeriodSeconds", gracePeriodSeconds);
    return this;
  }
}
