import { isDeepStrictEqual } from "node:util";
import { ADMIN_SCOPE, BUILT_IN_SCOPES } from "../../core/tokens/scopes.ts";
import type { Agent, AgentIdPClient, Person } from "../../sdk/typescript/src/index.ts";
import type { Candidate } from "./check.ts";
import { type Field, NEW_AGENT_DEFAULTS } from "./columns.ts";
import type { Notes } from "./notes.ts";
import { AgentFinder, findSponsor, isPending, LINKS, readPeople } from "./references.ts";

export interface Step extends Candidate {
  existing: Agent | undefined;
  /** What the file gives, and the existing agent has otherwise. */
  differences: (Field | "status")[];
}

export interface Plan {
  steps: Step[];
  /** What the server would refuse. */
  problems: string[];
}

export interface PlanOptions {
  update?: boolean;
  skipMissingSponsors?: boolean;
}

const ADMIN_FIELDS = ["limits", "acceptsDelegationFrom", "sponsorId", "redirectUris"] as const;

/** A cell is read without the space around it, and with plain line ends. The API has several forms of "none". */
function comparable(field: Field, value: unknown): unknown {
  if (typeof value === "string") return value.trim().replaceAll("\r\n", "\n") || null;
  if (field !== "acceptsDelegationFrom" && typeof value === "object" && Object.keys(value ?? {}).length === 0)
    return null;
  return Array.isArray(value) ? value.toSorted() : (value ?? null);
}

export const isSet = (field: Field, value: unknown): boolean => comparable(field, value) !== null;

export const waitsForOthers = ({ agent }: Step): boolean => LINKS.some((field) => agent[field]?.some(isPending));

function differencesOf({ agent, given, status }: Candidate, existing: Agent): Step["differences"] {
  const differs = (field: Field): boolean =>
    field !== "email" && !isDeepStrictEqual(comparable(field, agent[field]), comparable(field, existing[field]));
  return [...given.filter(differs), ...(status && status !== existing.status ? (["status"] as const) : [])];
}

interface Organization {
  agents: AgentFinder;
  /** Empty unless the file has a sponsor and the login may read them. */
  people: Person[];
  scopes: Set<string>;
  /** The login's scopes. */
  held: string[];
}

async function readOrganization(client: AgentIdPClient, candidates: Candidate[]): Promise<Organization> {
  const agents: Agent[] = [];
  for await (const agent of client.agents.list({ limit: 100 })) agents.push(agent);
  const scopes = new Set<string>(BUILT_IN_SCOPES);
  for await (const resource of client.resources.list({ limit: 100 }))
    for (const scope of resource.scopes) scopes.add(scope);
  const { scopes: held } = await client.tokens.get();
  const needsPeople = held.includes(ADMIN_SCOPE) && candidates.some(({ given }) => given.includes("sponsorId"));
  const people = needsPeople ? await readPeople(client) : [];
  return { agents: new AgentFinder(agents, candidates), people, scopes, held };
}

/** Puts this organization's ids in place of the file's, and says which it could not find. */
function resolve(step: Step, organization: Organization, options: PlanOptions, notes: Notes): string[] {
  const { agent, existing, sponsorEmail } = step;
  const problems: string[] = [];
  for (const field of LINKS) {
    const ids = agent[field]?.map((reference) => {
      const found = organization.agents.find(reference);
      if ("problem" in found) problems.push(`${step.placeOf(field)}: ${found.problem}`);
      return "id" in found ? found.id : reference;
    });
    if (ids) agent[field] = [...new Set(ids)];
  }
  if (!agent.sponsorId && !sponsorEmail) return problems;
  const found = organization.held.includes(ADMIN_SCOPE)
    ? findSponsor(organization.people, step, existing?.sponsorId)
    : { id: agent.sponsorId ?? sponsorEmail };
  const isAbsent =
    "problem" in found ? found.isMissing : found.id !== existing?.sponsorId && !organization.held.includes(ADMIN_SCOPE);
  if (isAbsent && options.skipMissingSponsors) {
    notes.add(`Left out the sponsor ${sponsorEmail ?? agent.sponsorId}, who was not found`, step.placeOf());
    delete agent.sponsorId;
    step.given = step.given.filter((field) => field !== "sponsorId");
  } else if ("id" in found) agent.sponsorId = found.id;
  else {
    const advice = found.isMissing ? ". Invite them, or add --skip-missing-sponsors" : "";
    problems.push(`${step.placeOf("sponsorId")}: ${found.problem}${advice}`);
    agent.sponsorId ??= sponsorEmail;
  }
  return problems;
}

function refusalsOf(step: Step, { scopes, held }: Organization): string[] {
  const { agent, existing, differences, status = "active" } = step;
  const isAdmin = held.includes(ADMIN_SCOPE);
  const problems: string[] = [];
  if (existing?.status === "decommissioned")
    problems.push(`${step.placeOf("email")}: is decommissioned, and cannot be changed`);
  if (!existing && agent.owner === undefined) problems.push(`${step.placeOf("owner")}: is required for a new agent`);
  for (const scope of agent.scopes?.filter((each) => !existing?.scopes.includes(each)) ?? []) {
    if (!scopes.has(scope))
      problems.push(
        `${step.placeOf("scopes")}: "${scope}" is neither built in nor a resource's scope. Create its resource first`,
      );
    else if (!isAdmin && !held.includes(scope))
      problems.push(`${step.placeOf("scopes")}: "${scope}" cannot be given by a login that lacks it`);
  }
  if (isAdmin) return problems;
  const forAdmins: Step["differences"] = ADMIN_FIELDS.filter((field) =>
    existing ? differences.includes(field) : isSet(field, agent[field]),
  );
  // Only an admin can close a new agent to delegation, for the moment until it is stopped.
  if (existing ? existing.suspendedByAdmin && step.status === "active" : status !== "active") forAdmins.push("status");
  return [...problems, ...forAdmins.map((field) => `${step.placeOf(field)}: needs the scope ${ADMIN_SCOPE}`)];
}

function noteSurprises(step: Step, { agents }: Organization, { update }: PlanOptions, notes: Notes): void {
  const { existing, given, formerId = "" } = step;
  if (existing && update) {
    for (const field of step.empty.filter((each) => isSet(each, existing[each])))
      notes.add(`An empty cell leaves ${field} as it is`, step.placeOf());
    if (existing.status === "suspended" && step.status === "active")
      notes.add("The file reactivates an agent that is suspended", step.placeOf());
  }
  if (existing) return;
  for (const [field, value] of Object.entries(NEW_AGENT_DEFAULTS))
    if (typeof value === "string" && !given.includes(field as Field))
      notes.add(`Took the default ${field} "${value}"`, step.placeOf());
  const former = agents.byId.get(formerId);
  if (former)
    notes.add(`Has the agentId of ${former.email}. An email cannot change, so this is a new agent`, step.placeOf());
}

/** A decommissioned agent takes a place only until it is stopped, which is at once unless it names a later one. */
function placesNeeded(steps: Step[]): number {
  const added = steps.filter(({ existing }) => !existing);
  const staying = added.filter((step) => step.status !== "decommissioned" || waitsForOthers(step));
  return staying.length || Math.min(1, added.length);
}

/** Reads the organization, and changes nothing. */
export async function planImport(
  client: AgentIdPClient,
  candidates: Candidate[],
  options: PlanOptions,
  notes: Notes,
): Promise<Plan> {
  const organization = await readOrganization(client, candidates);
  const problems = organization.held.includes("agents:write") ? [] : ["This login lacks the scope agents:write"];
  const steps = candidates.map((candidate): Step => {
    const existing = organization.agents.byEmail.get(candidate.agent.email.toLowerCase());
    const step: Step = { ...candidate, agent: { ...candidate.agent }, existing, differences: [] };
    const unresolved = resolve(step, organization, options, notes);
    if (existing) step.differences = differencesOf(step, existing);
    if (!existing || (options.update && step.differences.length > 0))
      problems.push(...unresolved, ...refusalsOf(step, organization));
    noteSurprises(step, organization, options, notes);
    return step;
  });

  const { limits, usage } = await client.billing.tier();
  const added = placesNeeded(steps);
  if (added > 0 && usage.agentCount + added > (limits.maxAgents ?? Infinity))
    problems.push(
      `The organization has ${usage.agentCount} agents of ${limits.maxAgents} allowed, and the file adds ${added}`,
    );
  return { steps, problems };
}
