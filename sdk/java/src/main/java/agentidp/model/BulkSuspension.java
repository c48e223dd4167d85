// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;

/**
 * An answer of the API.
 *
 * @param suspended How many agents were active, and are now suspended.
 * @param unknownAgentIds The given ids that are no agent's here. The others are suspended all the same. It is absent if there are none. May be null.
 */
public record BulkSuspension(
    @JsonProperty(value = "suspended", required = true) long suspended,
    @JsonProperty("unknownAgentIds") List<String> unknownAgentIds) {}
