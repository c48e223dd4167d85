// Answers that are put together from several parts of the state, and change nothing.
import { OPEN_POLICY } from "../../core/clients/policy.ts";
import { prunedLink } from "./journal/retention.ts";
import type { Account, Answer, ChainEnds, Delegation, GrantQuery, PersonGrant, TierStatus } from "./protocol/index.ts";
import type { State } from "./state.ts";

export function readStanding({ plan, usage, directory, writer }: State): TierStatus {
  const { calls, tokens } = usage.today(Date.now());
  return {
    ...plan,
    organizationId: writer.organizationId,
    name: directory.organization?.name,
    agentLimits: directory.organization?.agentLimits ?? {},
    clientPolicy: directory.organization?.clientPolicy ?? OPEN_POLICY,
    usage: { callsToday: calls, tokensToday: tokens, agentCount: directory.agentCount },
  };
}

export function readAccount({ directory, sessions, people }: State, personId: string): Account {
  return {
    organizationName: directory.organization?.name,
    sessions: sessions.of(personId),
    passkeys: people.passkeysOf(personId),
  };
}

/** Those of these links that no longer work. One that is not known has been swept, or lost in a rebuild. */
export function endedDelegations({ delegations, revocations }: State, chainIds: string[]): string[] {
  const isLive = (link: Delegation | undefined): boolean => link !== undefined && revocations.isLive(link);
  return chainIds.filter((chainId) => !isLive(delegations.find(chainId)));
}

export function listGrants(
  { grants, resources }: State,
  { resource, ...query }: GrantQuery,
): { grants: PersonGrant[]; total: number } {
  return grants.list({ ...query, resource: resource && (resources.find(resource)?.identifier ?? resource) });
}

export function readChainEnds(state: State): Answer<ChainEnds> {
  state.commit.now();
  return { ok: true, head: state.journal.head, pruned: prunedLink(state) };
}
