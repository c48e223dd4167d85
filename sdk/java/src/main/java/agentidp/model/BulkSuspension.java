// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;

/**
 * An answer of the API.
 *
 * @param suspended How many were active, and are now suspended.
 * @param unknownAgentIds Ids that are no agent's here. The others are suspended. May be null.
 */
public record BulkSuspension(
    @JsonProperty(value = "suspended", required = true) long suspended,
    @JsonProperty("unknownAgentIds") List<String> unknownAgentIds) {}
