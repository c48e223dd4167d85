import { isDeepStrictEqual } from "node:util";
import { ADMIN_SCOPE, BUILT_IN_SCOPES } from "../../core/tokens/scopes.ts";
import type { Agent, AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import type { Candidate } from "./check.ts";
import type { Field } from "./columns.ts";

export interface Step extends Candidate {
  existing: Agent | undefined;
  /** The fields that the file gives, and that the existing agent has otherwise. */
  differences: Field[];
}

export interface Plan {
  steps: Step[];
  /** What the server would refuse. */
  problems: string[];
}

/** A cell is read without the space around it, and with plain line ends. */
function comparable(value: unknown): unknown {
  if (typeof value === "string") return value.trim().replaceAll("\r\n", "\n");
  return Array.isArray(value) ? value.toSorted() : value;
}

function differencesOf({ agent, given }: Candidate, existing: Agent): Field[] {
  const differs = (field: Field): boolean => !isDeepStrictEqual(comparable(agent[field]), comparable(existing[field]));
  return given.filter((field) => field !== "email" && differs(field));
}

/** Those of a step's fields that only an admin may set. */
function adminFieldsOf({ agent, existing, differences }: Step): Field[] {
  const isSet = {
    limits: Object.keys(agent.limits ?? {}).length > 0,
    acceptsDelegationFrom: !!agent.acceptsDelegationFrom,
    sponsorId: !!agent.sponsorId,
  };
  const fields = ["limits", "acceptsDelegationFrom", "sponsorId"] as const;
  return fields.filter((field) => (existing ? differences.includes(field) : isSet[field]));
}

async function activePeople(client: AgentIdPClient): Promise<Set<string>> {
  const ids = new Set<string>();
  for await (const { personId } of client.people.list({ status: "active", limit: 100 })) ids.add(personId);
  return ids;
}

/** Reads the organization, and changes nothing. */
export async function planImport(client: AgentIdPClient, candidates: Candidate[], updates: boolean): Promise<Plan> {
  const byEmail = new Map<string, Agent>();
  for await (const agent of client.agents.list({ limit: 100 })) byEmail.set(agent.email.toLowerCase(), agent);
  const agentIds = new Set([...byEmail.values()].map(({ agentId }) => agentId));
  const knownScopes = new Set<string>(BUILT_IN_SCOPES);
  for await (const { scopes } of client.resources.list({ limit: 100 }))
    for (const scope of scopes) knownScopes.add(scope);
  const { scopes: held } = await client.tokens.get();

  const problems = held.includes("agents:write") ? [] : ["This login lacks the scope agents:write"];
  const steps = candidates.map((candidate): Step => {
    const existing = byEmail.get(candidate.agent.email.toLowerCase());
    return { ...candidate, existing, differences: existing ? differencesOf(candidate, existing) : [] };
  });
  let sponsors: Set<string> | undefined;
  for (const step of steps) {
    const { agent, existing, differences } = step;
    if (existing && !(updates && differences.length > 0)) continue;
    if (existing?.status === "decommissioned")
      problems.push(`${step.placeOf("email")}: is decommissioned, and cannot be changed`);
    for (const scope of agent.scopes ?? []) {
      if (!knownScopes.has(scope))
        problems.push(`${step.placeOf("scopes")}: "${scope}" is neither built in nor a resource's scope`);
      else if (!held.includes(ADMIN_SCOPE) && !held.includes(scope))
        problems.push(`${step.placeOf("scopes")}: "${scope}" cannot be given by a login that lacks it`);
    }
    for (const field of ["mayDelegateTo", "acceptsDelegationFrom"] as const)
      for (const id of agent[field] ?? [])
        if (!agentIds.has(id)) problems.push(`${step.placeOf(field)}: there is no agent ${id}`);
    if (!held.includes(ADMIN_SCOPE))
      for (const field of adminFieldsOf(step)) problems.push(`${step.placeOf(field)}: needs the scope ${ADMIN_SCOPE}`);
    else if (agent.sponsorId && adminFieldsOf(step).includes("sponsorId")) {
      sponsors ??= await activePeople(client);
      if (!sponsors.has(agent.sponsorId))
        problems.push(`${step.placeOf("sponsorId")}: there is no active person ${agent.sponsorId}`);
    }
  }

  const { limits, usage } = await client.billing.tier();
  const added = steps.filter(({ existing }) => !existing).length;
  if (added > 0 && usage.agentCount + added > (limits.maxAgents ?? Infinity))
    problems.push(
      `The organization has ${usage.agentCount} agents of ${limits.maxAgents} allowed, and the file adds ${added}`,
    );
  return { steps, problems };
}
