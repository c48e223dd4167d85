// Answers that are put together from several parts of the state.
import type { Signed } from "../../core/tokens/foreign-tokens.ts";
import type { Source } from "../../core/tokens/key-sources.ts";
import { OPEN_POLICY } from "../../core/clients/policy.ts";
import { ANY_SIGN_IN } from "../../core/people/approvals.ts";
import { recordShedGuesses } from "./admission/refusal-events.ts";
import { prunedLink } from "./journal/retention.ts";
import type {
  Account,
  Answer,
  ChainEnds,
  ForeignRefusal,
  Delegation,
  GrantQuery,
  PersonGrant,
  TierStatus,
} from "./protocol/index.ts";
import type { State } from "./state.ts";
import { mayAddWayToSignIn, signedInAt } from "./people/sign-in-age.ts";

export function readStanding({ plan, usage, directory, writer }: State): TierStatus {
  const { calls, tokens } = usage.today(Date.now());
  return {
    ...plan,
    organizationId: writer.organizationId,
    name: directory.organization?.name,
    agentLimits: directory.organization?.agentLimits ?? {},
    clientPolicy: directory.organization?.clientPolicy ?? OPEN_POLICY,
    approvalPolicy: directory.organization?.approvalPolicy ?? ANY_SIGN_IN,
    usage: { callsToday: calls, tokensToday: tokens, agentCount: directory.agentCount },
  };
}

export function readAccount(state: State, personId: string): Account {
  const { directory, people } = state;
  const sessions = state.sessions.of(personId);
  return {
    organizationName: directory.organization?.name,
    sessions,
    oldSessionIds: sessions.filter((each) => !mayAddWayToSignIn(state, signedInAt(each))).map((each) => each.sessionId),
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

export async function checkSignature(
  state: State,
  source: Source,
  token: Signed,
): Promise<Answer<{ refusal: ForeignRefusal | undefined }>> {
  return { ok: true, refusal: await state.foreignKeys.checkSignature(source, token) };
}

export function readSecretFilter(state: State, shed: Map<string, number>): Answer<{ filter: Uint32Array | undefined }> {
  recordShedGuesses(state, shed);
  return { ok: true, filter: state.directory.secretFilter.read() };
}
