import { within } from "../../../core/time.ts";
import { payerOf, shareOf } from "../../../core/tokens/delegation-chains.ts";
import type { Answer, FeedPage, Revocation, TokenFacts } from "../protocol/index.ts";
import type { Delegations } from "./delegations.ts";
import type { Revocations } from "./revocations.ts";

const PAGE_SIZE = 500;
const MOST_WAITING = { perAgent: 100, perOrganization: 1_000 };

/**
 * Among the waiting calls, or among the sockets. An agent's first always has room, so that other callers cannot keep a
 * verifier from hearing of revocations.
 */
export function hasRoomFor(reader: TokenFacts, others: TokenFacts[]): boolean {
  const payer = payerOf(reader);
  const waiting = others.map(payerOf).filter(({ agentId }) => agentId === payer.agentId);
  const ofItsKind = waiting.filter(({ isDelegated }) => isDelegated === payer.isDelegated).length;
  if (waiting.length >= MOST_WAITING.perAgent || ofItsKind >= shareOf(payer, MOST_WAITING.perAgent)) return false;
  return others.length < MOST_WAITING.perOrganization || ofItsKind === 0;
}

/** Revocations in order, for servers that check tokens by themselves. */
export class Feed {
  readonly #revocations: Revocations;
  readonly #delegations: Delegations;
  readonly #waiting = new Set<TokenFacts>();

  constructor(revocations: Revocations, delegations: Delegations) {
    this.#revocations = revocations;
    this.#delegations = delegations;
  }

  async read(reader: TokenFacts, cursor: string, waitMs: number): Promise<Answer<FeedPage>> {
    const page = this.page(cursor);
    if (page.revocations.length > 0 || waitMs === 0) return { ok: true, ...page };

    if (!hasRoomFor(reader, [...this.#waiting])) return { ok: false, reason: "too_many_waiting" };
    const added = Promise.withResolvers<void>();
    const stopListening = this.#revocations.onAdd(added.resolve);
    this.#waiting.add(reader);
    await within(waitMs, added.promise);
    this.#waiting.delete(reader);
    stopListening();
    return this.#revocations.isLive(reader)
      ? { ok: true, ...this.page(cursor) }
      : { ok: false, reason: "token_revoked" };
  }

  /**
   * A cursor is "<epoch>", or "<epoch>.<jti>" part-way through the tokens below that revocation. They are looked up
   * here, a page at a time, so that revoking costs the same however many there are.
   */
  page(cursor: string, size = PAGE_SIZE): FeedPage {
    const [given, resumeAfter] = cursor.split(".");
    // A cursor from the future is none of ours. Starting over can repeat entries, but never skips one.
    const after = Number(given) > this.#revocations.epoch ? 0 : Number(given);
    const revocations: Revocation[] = [];

    for (const entry of this.#revocations.from(resumeAfter ? after : after + 1, size + 1)) {
      const isResumed = entry.epoch === after;
      if (!isResumed) revocations.push(entry);
      if (entry.type === "token") {
        const below = this.#delegations.below(
          entry.subject,
          isResumed ? resumeAfter : undefined,
          size - revocations.length,
        );
        revocations.push(...below.map(({ jti, expiresAt }) => ({ ...entry, subject: jti, expiresAt })));
      }
      const last = revocations[size - 1];
      if (last)
        return {
          revocations,
          cursor: last.type === "token" ? `${last.epoch}.${last.subject}` : `${last.epoch}`,
          hasMore: true,
        };
    }
    return { revocations, cursor: String(this.#revocations.epoch), hasMore: false };
  }
}
