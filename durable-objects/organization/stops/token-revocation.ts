// Token revocations live in the object alone, so they work while Postgres is down. A rebuild ends every token anyway.
import type { AuditAction } from "../../../core/audit/actions.ts";
import { actorNote, unprovenNote } from "../../../core/tokens/delegation-chains.ts";
import { endTokensOf } from "../grants/ending.ts";
import type { Actor, TokenFacts } from "../protocol/index.ts";
import type { State } from "../state.ts";

export function revokeToken(
  state: State,
  token: TokenFacts,
  actor: Actor,
  action: AuditAction,
  note: { reason?: "spent" } = {},
): void {
  if (token.expiresAt <= Date.now() || state.revocations.has(token.jti)) return;
  const { agentId, jti, chain, expiresAt } = token;
  const metadata = { jti, ...(chain && { chainId: jti, chain, ...unprovenNote(token) }), ...actorNote(actor), ...note };
  state.commit.now(() => {
    state.revocations.add("token", jti, expiresAt);
    state.journal.append({ action, outcome: "success", agentId, actorId: actor.actorId, ...actor.origin, metadata });
  });
}

export function revokeAgentTokens(state: State, agentId: string, { actorId, origin }: Actor): void {
  state.commit.now(() => {
    endTokensOf(state, agentId);
    state.journal.append({
      action: "agent.tokens_revoked",
      outcome: "success",
      agentId,
      actorId,
      ...origin,
      metadata: {},
    });
  });
}
