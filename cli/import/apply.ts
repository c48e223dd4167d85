// Carries out a plan in an order in which no agent can ever do more than it could before, or than the file allows.
import {
  type AgentChanges,
  type AgentIdPClient,
  AgentIdPError,
  type NewAgent,
} from "../../sdk/typescript/src/index.ts";
import { type Field, FIELDS } from "./columns.ts";
import { isSet, type Step, waitsForOthers } from "./plan.ts";
import { isPending, LINKS } from "./references.ts";

export interface Result {
  /** `unfinished` is an agent that is registered or stopped, and still lacks some of what the file gives. */
  result: "created" | "updated" | "exists" | "unfinished";
  agentId?: string | undefined;
}

/** The API registers only active agents. With these and no credential, nobody can log in as one, delegate to it or find it. */
const CLOSED = { scopes: [], acceptsDelegationFrom: [], redirectUris: [], isPublic: false };
const DEFAULTS_OF_CLOSED = { scopes: ["agents:read"], acceptsDelegationFrom: null };

const isStopped = ({ status = "active" }: Step): boolean => status !== "active";

export class Importer {
  readonly results = new Map<Step, Result>();
  /** The step that is under way. */
  current: Step | undefined;
  readonly #client: AgentIdPClient;
  readonly #newIds = new Map<string, string>();

  constructor(client: AgentIdPClient) {
    this.#client = client;
  }

  /** Links to agents that are not registered yet are left out. */
  #valuesOf({ agent }: Step, fields: readonly Field[]): AgentChanges {
    const values: AgentChanges = Object.fromEntries(fields.map((field) => [field, agent[field]]));
    for (const field of LINKS) {
      const ids = values[field]?.map((each) => this.#newIds.get(each) ?? each).filter((each) => !isPending(each));
      if (ids) values[field] = ids;
    }
    return values;
  }

  #isLinkable({ agent }: Step): boolean {
    return LINKS.every((field) => agent[field]?.every((each) => !isPending(each) || this.#newIds.has(each)) ?? true);
  }

  async #register(step: Step): Promise<void> {
    const { agents } = this.#client;
    // An export has `{}` for an agent without limits, and only an admin may send even that.
    const isSent = (field: Field): boolean =>
      ["capabilities", "scopes", "metadata"].includes(field) || isSet(field, step.agent[field]);
    const values = { ...this.#valuesOf(step, FIELDS.filter(isSent)), ...(isStopped(step) && CLOSED) };
    const isWhole = !isStopped(step) && this.#isLinkable(step);
    const email = step.agent.email.toLowerCase();
    const agent = await agents.register(values as NewAgent).catch((error: unknown) => {
      if (!(error instanceof AgentIdPError && error.code === "AGENT_ALREADY_EXISTS")) throw error;
    });
    // Without an agent, another import was quicker.
    const agentId = (agent ?? (await agents.findByEmail(email)))?.agentId;
    if (agentId) this.#newIds.set(email, agentId);
    this.results.set(step, { result: agent ? (isWhole ? "created" : "unfinished") : "exists", agentId });
    if (!agent || !isStopped(step)) return;
    await agents.suspend(agent.agentId);
    if (this.#isLinkable(step)) await this.#finish(step, agent.agentId);
  }

  async #finish(step: Step, agentId: string): Promise<void> {
    const closed = isStopped(step) ? (Object.keys(CLOSED) as Field[]) : [];
    const fields = [...closed, ...LINKS].filter((field) => step.agent[field] !== undefined);
    const values = { ...(isStopped(step) && DEFAULTS_OF_CLOSED), ...this.#valuesOf(step, fields) };
    // Null is for an admin to send, and is what an agent that was not closed has already.
    if (!isStopped(step) && values.acceptsDelegationFrom === null) delete values.acceptsDelegationFrom;
    await this.#client.agents.update(agentId, { ...values, ...(isStopped(step) && { status: step.status }) });
    this.results.set(step, { result: "created", agentId });
  }

  async #update(step: Step, agentId: string): Promise<void> {
    const fields = step.differences.filter((field) => field !== "status");
    const status = step.differences.includes("status") ? step.status : undefined;
    const isDone = this.results.has(step) && fields.length === 0 && status === "suspended";
    if (!isDone) await this.#client.agents.update(agentId, { ...this.#valuesOf(step, fields), status });
    this.results.set(step, { result: "updated", agentId });
  }

  /** `ownId` is the login's agent, whose change comes last because it can end the login. */
  async run(added: Step[], changed: Step[], ownId: string, onProgress: () => void): Promise<void> {
    const each = async (steps: Step[], act: (step: Step, agentId: string) => Promise<void>): Promise<void> => {
      for (const step of steps) {
        this.current = step;
        await act(step, step.existing?.agentId ?? this.results.get(step)?.agentId ?? "");
        onProgress();
      }
    };
    const own = changed.filter(({ existing }) => existing?.agentId === ownId);
    const others = changed.filter((step) => !own.includes(step));
    const toStop = others.filter((step) => isStopped(step) && step.existing?.status === "active");
    await each(toStop, async (step, agentId) => {
      await this.#client.agents.suspend(agentId);
      this.results.set(step, { result: "unfinished", agentId });
    });
    // These give their place under the agent limit back at once.
    const isPassing = (step: Step): boolean => step.status === "decommissioned" && !waitsForOthers(step);
    await each([...added.filter(isPassing), ...added.filter((step) => !isPassing(step))], (step) =>
      this.#register(step),
    );
    const unfinished = added.filter((step) => this.results.get(step)?.result === "unfinished");
    await each(unfinished, (step, agentId) => this.#finish(step, agentId));
    await each([...others, ...own], (step, agentId) => this.#update(step, agentId));
  }
}
