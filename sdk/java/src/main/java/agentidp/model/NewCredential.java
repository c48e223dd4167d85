// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

/** The body of a request. Only what is set is sent. */
public final class NewCredential extends Fields {
  /** When the secret stops working. The default, like null, is never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC. Null is sent as null. */
  public NewCredential expiresAt(String expiresAt) {
    put("expiresAt", expiresAt);
    return this;
  }

  /** Says where the secret is used, to tell it from the agent's others. A rotation keeps it. */
  public NewCredential label(String label) {
    put("label", label);
    return this;
  }
}
