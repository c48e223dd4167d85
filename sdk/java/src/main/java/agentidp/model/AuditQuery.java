// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The filters of a request. Only what is set is sent. */
public final class AuditQuery extends Fields {
  /** Which page to give, counted from 1. */
  public AuditQuery page(long page) {
    put("page", page);
    return this;
  }

  /** The most items on a page. */
  public AuditQuery limit(long limit) {
    put("limit", limit);
    return this;
  }

  /** How many items to skip. Pages are counted from there. The default is 0. */
  public AuditQuery offset(long offset) {
    put("offset", offset);
    return this;
  }

  /** Only the events about this agent. */
  public AuditQuery agentId(String agentId) {
    put("agentId", agentId);
    return this;
  }

  /** Only the events of this kind. */
  public AuditQuery action(String action) {
    put("action", action);
    return this;
  }

  /** Only what succeeded, or only what failed or was refused. One of success, failure. */
  public AuditQuery outcome(String outcome) {
    put("outcome", outcome);
    return this;
  }

  /** Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC. */
  public AuditQuery fromDate(String fromDate) {
    put("fromDate", fromDate);
    return this;
  }

  /** Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC. */
  public AuditQuery toDate(String toDate) {
    put("toDate", toDate);
    return this;
  }

  /** A sequence number: gives the events after it, oldest first. */
  public AuditQuery after(long after) {
    put("after", after);
    return this;
  }

  /** Who did it: an agent's id, <code>person:{id}</code>, <code>operator</code>, <code>system</code> or <code>stripe</code>. */
  public AuditQuery actorId(String actorId) {
    put("actorId", actorId);
    return this;
  }

  /** An agent's id, <code>person:{id}</code> or <code>partner:{id}:{sub}</code>, as subject, actor, target or link of a chain. */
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
