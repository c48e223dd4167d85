// What each kind of stop does to the object, and the events that say so.
import { updateWithdrawn, withdrawnKey, withdrawnRule, withdrawnScope } from "../../../core/agents/withdrawals.ts";
import { describeChanges } from "../../../core/audit/changes.ts";
import type { EventDraft } from "../../../core/audit/events.ts";
import type { AgentRecord } from "../../../core/database/object-records.ts";
import type { Stop } from "../protocol/index.ts";
import type { State } from "../state.ts";
import type { Agent } from "../store/directory.ts";
import { stopPerson } from "./person-effects.ts";
import { isDecommission, type StopRecord, type StopEvent } from "./unsaved-stops.ts";

const ENDS_TOKENS = [
  "agent.suspended",
  "agent.decommissioned",
  "person.suspended",
  "person.removed",
  "person.recovered",
];

/** It ends no tokens: see `endsTokens`. There are no events if nothing was left to take. */
export function applyStop(state: State, stop: Stop, isAdmin: boolean): StopEvent[] {
  if (stop.type === "person") return stopPerson(state, stop, false);
  const agent = state.directory.agent(stop.agentId);
  if (!agent) return [];
  if (stop.type === "agent") return stopAgent(state, agent, stop, isAdmin);

  const removal = removeLogin(state, agent, stop.type, stop.id);
  if (!removal) return [];
  const { record } = agent;
  if (isAdmin && removal.withdrawn)
    state.directory.putAgent({ ...record, withdrawn: updateWithdrawn(record.withdrawn ?? [], [removal.withdrawn]) });
  return [{ action: removal.action, metadata: { ...removal.metadata, tokensRevoked: stop.endsTokens } }];
}

export function endsTokens({ action, metadata }: StopEvent): boolean {
  if (ENDS_TOKENS.includes(action)) return true;
  return "scopesRemoved" in metadata || metadata["tokensRevoked"] === true;
}

/** A stop only ever takes away, so it can be applied again over a copy of the agent that is older than the stop. */
export function applyStopAgain(state: State, { stop, author, withdrawn = [] }: StopRecord): StopEvent[] {
  if (stop.type === "person") return stopPerson(state, stop, true);
  const agent = state.directory.agent(stop.agentId);
  if (!agent) return [];
  const { record } = agent;
  if (withdrawn.length > 0)
    state.directory.putAgent({ ...record, withdrawn: updateWithdrawn(record.withdrawn ?? [], withdrawn) });
  // The change may have given a secret to an agent that had been decommissioned meanwhile.
  if (isDecommission(stop) && record.status === "decommissioned") return endsOfSecrets(state, agent);
  return applyStop(state, stop, author.isAdmin);
}

/** A change that raced with the stop may have added the same key or trust rule under a new id. These remove it. */
export function stopsOfCopies({ directory }: State, record: StopRecord, change: EventDraft[]): StopRecord[] {
  const { stop, withdrawn = [] } = record;
  const agent = directory.agent(stop.agentId);
  if (!agent || (stop.type !== "key" && stop.type !== "trust-rule")) return [];
  const held =
    stop.type === "key"
      ? directory.keysOf(agent).map(({ keyId, jwk }) => ({ id: keyId, name: withdrawnKey(jwk) }))
      : directory.rulesOf(agent).map((rule) => ({ id: rule.ruleId, name: withdrawnRule(rule) }));
  return held
    .filter(({ id, name }) => withdrawn.includes(name) && change.some((event) => loginIdOf(event) === id))
    .map(({ id }) => ({ ...record, stop: { ...stop, id } }));
}

/** The secret, key, trust rule or passkey that an event is about, if any. */
export function loginIdOf({ metadata }: StopEvent): unknown {
  return metadata["credentialId"] ?? metadata["keyId"] ?? metadata["ruleId"] ?? metadata["passkeyId"];
}

function endsOfSecrets({ directory }: State, agent: Agent): StopEvent[] {
  return directory.credentialsOf(agent).map(({ credentialId }) => {
    return { action: "credential.revoked", metadata: { credentialId, reason: "decommissioned" } };
  });
}

function removeLogin(
  { directory }: State,
  agent: Agent,
  type: Exclude<Stop["type"], "agent" | "person">,
  id: string,
): (StopEvent & { withdrawn?: string }) | undefined {
  const { agentId, status } = agent.record;
  if (type === "credential") {
    // A decommission has revoked them all. They are kept so that a secret's holder can be told why it is refused.
    if (status === "decommissioned") return undefined;
    if (!directory.credentialsOf(agent).some(({ credentialId }) => credentialId === id)) return undefined;
    directory.removeCredential(agentId, id);
    return { action: "credential.revoked", metadata: { credentialId: id } };
  }
  if (type === "key") {
    const key = directory.keysOf(agent).find(({ keyId }) => keyId === id);
    if (key) directory.removeKey(agentId, id);
    return key && { action: "key.removed", metadata: { keyId: id }, withdrawn: withdrawnKey(key.jwk) };
  }
  const rule = directory.rulesOf(agent).find(({ ruleId }) => ruleId === id);
  if (rule) directory.removeRule(agentId, id);
  return rule && { action: "trust_rule.removed", metadata: { ruleId: id }, withdrawn: withdrawnRule(rule) };
}

function stopAgent(state: State, agent: Agent, stop: Stop & { type: "agent" }, isAdmin: boolean): StopEvent[] {
  const before = { suspendedByAdmin: false, ...agent.record };
  if (before.status === "decommissioned") return [];
  const scopes = stop.scopes?.filter((scope) => before.scopes.includes(scope)) ?? before.scopes;
  const scopesRemoved = before.scopes.filter((scope) => !scopes.includes(scope));
  const after: AgentRecord = { ...agent.record, status: stop.status ?? before.status };
  const events: StopEvent[] = [];

  if (scopesRemoved.length > 0) {
    after.scopes = scopes;
    if (isAdmin) after.withdrawn = updateWithdrawn(before.withdrawn ?? [], scopesRemoved.map(withdrawnScope));
    const changes = describeChanges<AgentRecord>(before, after, ["scopes"]);
    events.push({ action: "agent.updated", metadata: { fields: ["scopes"], scopesAdded: [], scopesRemoved, changes } });
  }
  if (stop.status === "suspended" && isAdmin && !before.suspendedByAdmin) {
    after.suspendedByAdmin = true;
    const fields = ["suspendedByAdmin" as const];
    const metadata = { fields, changes: describeChanges<AgentRecord>(before, after, fields) };
    if (before.status === "suspended") events.push({ action: "agent.updated", metadata });
  }
  if (isDecommission(stop)) events.push(...endsOfSecrets(state, agent));
  if (stop.status && stop.status !== before.status) {
    const changes = describeChanges<AgentRecord>(before, after, ["status"]);
    events.push({ action: `agent.${stop.status}`, metadata: { changes } });
  }
  if (events.length === 0) return [];

  state.directory.putAgent({ ...after, updatedAt: Math.max(Date.now(), (before.updatedAt ?? 0) + 1) });
  return events;
}
