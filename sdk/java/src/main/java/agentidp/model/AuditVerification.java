// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;

/**
 * An answer of the API.
 *
 * @param verified Whether the chain is intact over the range that was checked.
 * @param checkedCount How many events were checked.
 * @param brokenAtEventId The first event that is wrong or out of place. It is null if the chain is intact, or its end is cut off. May be null.
 * @param brokenAtSequence The sequence number at which the chain breaks. It is absent if the chain is intact. May be null.
 * @param reason How the chain is broken, in words. It is absent if the chain is intact. May be null.
 * @param fromDate The start of the range that was asked for. It is absent if none was given. May be null.
 * @param toDate The end of the range that was asked for. It is absent if none was given. May be null.
 */
public record AuditVerification(
    @JsonProperty(value = "verified", required = true) boolean verified,
    @JsonProperty(value = "checkedCount", required = true) long checkedCount,
    @JsonProperty(value = "brokenAtEventId", required = true) String brokenAtEventId,
    @JsonProperty("brokenAtSequence") Long brokenAtSequence,
    @JsonProperty("reason") String reason,
    @JsonProperty("fromDate") Instant fromDate,
    @JsonProperty("toDate") Instant toDate) {}
