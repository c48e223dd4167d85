// What becomes of the agents of a person who has been suspended or removed.
import type { Command } from "commander";
import { listing } from "../sdk/typescript/src/listing.ts";
import type { Agent, AgentIdPClient, CallOptions, Query } from "../sdk/typescript/src/index.ts";
import { asAgent } from "./connection.ts";
import { CliError } from "./failure.ts";
import { findPersonId } from "./find-person.ts";
import { readIfPossible } from "./optional-reads.ts";
import { note, printTable, wantsJson } from "./output.ts";
import { ask, isConfirmed } from "./prompts.ts";

export interface SponsoredOptions {
  reassignTo?: string;
  suspendAgents?: boolean;
}

interface Outcome {
  /** As they are afterwards. Null if they could not be read. */
  agents: Agent[] | null;
  reassigned?: number;
  suspended?: number;
}

async function listSponsored(client: AgentIdPClient, sponsorId: string, options?: CallOptions): Promise<Agent[]> {
  const all = listing<Agent, Query<"listAgents">>("agentId", { sponsorId, limit: 100 }, (query) =>
    client.call("listAgents", { ...options, query }),
  );
  const agents: Agent[] = [];
  for await (const agent of all) if (agent.status !== "decommissioned") agents.push(agent);
  return agents;
}

function printAgents(command: Command, agents: Agent[]): void {
  if (!wantsJson(command) && agents.length > 0)
    printTable(command, agents, ["agentId", "email", "owner", "deploymentEnv", "status"]);
}

async function showIfPossible(command: Command, personId: string): Promise<Agent[] | null> {
  const agents = await readIfPossible(command, (client, patience) => listSponsored(client, personId, patience));
  if (!agents) note("The agents that they sponsor cannot be listed now. That needs agents:read and Postgres.");
  else note(agents.length > 0 ? "They sponsor these agents:" : "They sponsor no agents.");
  printAgents(command, agents ?? []);
  return agents ?? null;
}

async function suspendAll(command: Command, sponsorId: string): Promise<number> {
  const { suspended } = await asAgent(command).agents.suspendMany({ sponsorId });
  note(`Suspended ${suspended} of their agents.`);
  return suspended;
}

async function reassignAll(command: Command, personId: string, successor: string): Promise<Outcome> {
  const client = asAgent(command);
  const sponsorId = await findPersonId(command, successor);
  if (sponsorId.toLowerCase() === personId.toLowerCase()) throw new CliError("The new sponsor must be someone else");
  const agents: Agent[] = [];
  for (const { agentId } of await listSponsored(client, personId))
    agents.push(await client.agents.update(agentId, { sponsorId }));
  note(`Reassigned ${agents.length} of their agents to ${successor}.`);
  return { agents, reassigned: agents.length };
}

function noteNextSteps(personId: string): void {
  note(`To see their agents: agentidp agents list --sponsor ${personId}`);
  note("To reassign one:     agentidp agents update <agent> --sponsor <person>");
  note(`To suspend them all: agentidp agents suspend --sponsor ${personId}`);
}

async function offer(command: Command, personId: string): Promise<Outcome> {
  const agents = await showIfPossible(command, personId);
  if (agents?.length === 0) return { agents };
  const mayAsk = process.stdin.isTTY && !isConfirmed(command) && !wantsJson(command);
  const answer = mayAsk ? await ask("Reassign their agents, suspend them, or leave them? [r/s/L] ") : "";
  if (/^s(uspend)?$/i.test(answer)) return { agents, suspended: await suspendAll(command, personId) };
  const successor = /^r(eassign)?$/i.test(answer) ? await ask("The new sponsor's email or id: ") : "";
  if (successor !== "") return reassignAll(command, personId, successor);
  note("Their agents were left as they are.");
  noteNextSteps(personId);
  return { agents };
}

export async function settleSponsoredAgents(
  command: Command,
  personId: string,
  { reassignTo, suspendAgents }: SponsoredOptions,
): Promise<Outcome> {
  try {
    if (suspendAgents) {
      // This is a stop too, so it comes before any read.
      const suspended = await suspendAll(command, personId);
      return { agents: await showIfPossible(command, personId), suspended };
    }
    if (reassignTo === undefined) return await offer(command, personId);
    const outcome = await reassignAll(command, personId, reassignTo);
    printAgents(command, outcome.agents ?? []);
    return outcome;
  } catch (error) {
    // A removed person's email finds no one, so their id is needed to go on.
    noteNextSteps(personId);
    throw error;
  }
}
