// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.Map;

/**
 * An answer of the API.
 *
 * @param eventId The event's id, which its webhook deliveries name too.
 * @param agentId The id of the agent that the event is about. It is null if it is about none. May be null.
 * @param action What happened, as <code>subject.verb</code>. New kinds may be added.
 * @param outcome Whether it succeeded, or failed or was refused. One of success, failure.
 * @param ipAddress The address that the request came from. It is null if there was no request, or that is not known. May be null.
 * @param userAgent The request's <code>User-Agent</code> header. It is null if there was none. May be null.
 * @param metadata The details, which depend on <code>action</code>.
 * @param timestamp When it happened.
 * @param actorId Who did it: an agent's id, <code>person:{id}</code>, <code>operator</code>, <code>stripe</code> or <code>system</code>. It is null if no one was identified. May be null.
 * @param sequence The event's place in the organization's hash chain, counted from 1.
 * @param previousHash The <code>hash</code> of the event before. It is all zeros for the first.
 * @param hash SHA-256, in hex, of <code>previousHash</code> followed by the RFC 8785 form of the other fields.
 */
public record AuditEvent(
    @JsonProperty(value = "eventId", required = true) String eventId,
    @JsonProperty(value = "agentId", required = true) String agentId,
    @JsonProperty(value = "action", required = true) String action,
    @JsonProperty(value = "outcome", required = true) String outcome,
    @JsonProperty(value = "ipAddress", required = true) String ipAddress,
    @JsonProperty(value = "userAgent", required = true) String userAgent,
    @JsonProperty(value = "metadata", required = true) Map<String, Object> metadata,
    @JsonProperty(value = "timestamp", required = true) Instant timestamp,
    @JsonProperty(value = "actorId", required = true) String actorId,
    @JsonProperty(value = "sequence", required = true) long sequence,
    @JsonProperty(value = "previousHash", required = true) String previousHash,
    @JsonProperty(value = "hash", required = true) String hash) {}
