// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The filters of a request. Only what is set is sent. */
public final class DateRange extends Fields {
  /** Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC. */
  public DateRange fromDate(String fromDate) {
    put("fromDate", fromDate);
    return this;
  }

  /** Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC. */
  public DateRange toDate(String toDate) {
    put("toDate", toDate);
    return this;
  }
}
