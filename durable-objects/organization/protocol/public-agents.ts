import type { AgentDetails, AgentProfile } from "../../../core/database/object-records.ts";

/** What anyone may know of an active, public agent. */
export interface PublicAgent
  extends
    Pick<AgentProfile, "name" | "agentType" | "version" | "owner" | "capabilities">,
    Pick<AgentDetails, "description" | "endpoint"> {
  agentId: string;
}
