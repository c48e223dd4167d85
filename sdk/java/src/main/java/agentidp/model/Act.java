// Made from the OpenAPI document by `npm run sdk:generate`.
package agentidp.model;

import com.fasterxml.jackson.annotation.JsonProperty;

/**
 * An answer of the API.
 *
 * @param sub The id of the agent that is acting.
 * @param act The actor before this one. It is absent for the first. May be null.
 */
public record Act(
    @JsonProperty(value = "sub", required = true) String sub,
    @JsonProperty("act") Act act) {}
