// Changes and stops, and the audit chain that records them.
import type { ChainLink } from "../../../core/audit/events.ts";
import type { AgentRecord } from "../../../core/database/object-records.ts";
import type { TokenFacts, Actor } from "./logins.ts";
import type { Person } from "./people.ts";

/** A way of taking authority from one agent or person. Stops are stored until Postgres has them: add optional fields only. */
export type Stop = AgentStop | PersonStop;

export type AgentStop = { agentId: string } & (
  | { type: "agent"; status?: "suspended" | "decommissioned" | undefined; scopes?: string[] | undefined }
  | { type: "credential" | "key" | "trust-rule"; id: string; endsTokens: boolean }
);

export interface PersonStop {
  type: "person";
  /** As `person:{id}`. Stops, locks and revocations name a person wherever they can name an agent. */
  agentId: string;
  status?: "suspended" | "removed" | undefined;
  scopes?: string[] | undefined;
  passkeyId?: string;
  /** Ends the person's sessions, links, passkeys and tokens, and unbinds their company identity. */
  recovers?: true;
}

export interface StopAuthor extends Actor {
  isAdmin: boolean;
  /** The token that asked for it, which may have been ended since it was admitted. */
  authority?: TokenFacts | undefined;
}

export interface StopResult {
  /** False if there was nothing left to take away. */
  hasChanged: boolean;
  agent: AgentRecord | undefined;
  person?: Person | undefined;
  /** The organization's, just after the stop. */
  epoch: number;
  /** Postgres shows it already. */
  isSaved: boolean;
}

export type AgentSelector =
  { agentIds: string[] } | { owner: string } | { deploymentEnv: string } | { sponsorId: string };

export interface ChangeRequest {
  /** Changes to one subject happen one at a time: an agent's id, or one of the names below. */
  subject: string;
  changeId: string;
  /** Holds a place under `maxAgents` until the change ends. */
  addsAgent: boolean;
  /** The change takes no one's authority away, so admissions need not wait while it is in doubt. */
  endsNothing: boolean;
  /** The change is an admin's or finishes a stop, and goes before all other waiting changes. */
  isUrgent?: boolean | undefined;
  /** The token that asked for it, which may be ended by a change that this one waits for. */
  authority?: TokenFacts | undefined;
  /** The id of the organization that this change creates. */
  founds?: string;
}

export const ORGANIZATION_SUBJECT = "organization";
export const RESOURCES_SUBJECT = "resources";
export const PARTNERS_SUBJECT = "partners";
export const PEOPLE_SUBJECT = "people";
export const RECORDS_SUBJECT = "records";

export interface ChainEnds {
  head: ChainLink;
  /** The last event that retention has removed. */
  pruned: ChainLink;
}
