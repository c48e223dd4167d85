// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The filters of a request. Only what is set is sent. */
public final class AuditQuery extends Fields {
  public AuditQuery page(long page) {
    put("page", page);
    return this;
  }

  public AuditQuery limit(long limit) {
    put("limit", limit);
    return this;
  }

  /** How many items to skip. Pages are counted from there. */
  public AuditQuery offset(long offset) {
    put("offset", offset);
    return this;
  }

  /** Who the event is about. */
  public AuditQuery agentId(String agentId) {
    put("agentId", agentId);
    return this;
  }

  public AuditQuery action(String action) {
    put("action", action);
    return this;
  }

  /** One of success, failure. */
  public AuditQuery outcome(String outcome) {
    put("outcome", outcome);
    return this;
  }

  /** A time with an offset (RFC 3339), or a date, which means the start of that day in UTC. */
  public AuditQuery fromDate(String fromDate) {
    put("fromDate", fromDate);
    return this;
  }

  /** A time with an offset (RFC 3339), or a date, which means the end of that day in UTC. */
  public AuditQuery toDate(String toDate) {
    put("toDate", toDate);
    return this;
  }

  /** A sequence number: gives the events after it, oldest first. */
  public AuditQuery after(long after) {
    put("after", after);
    return this;
  }

  /** Who did it: an agent's id, {@code person:{id}}, {@code operator}, {@code system} or {@code stripe}. */
  public AuditQuery actorId(String actorId) {
    put("actorId", actorId);
    return this;
  }

  /** An agent's id, {@code person:{id}} or {@code partner:{id}:{sub}}, as subject, actor, target or link of a chain. */
  public AuditQuery involving(String involving) {
    put("involving", involving);
    return this;
  }

  /** A token's id: the events of that token, and the delegations made straight from it. */
  public AuditQuery jti(String jti) {
    put("jti", jti);
    return this;
  }
}
