import { Section, type Query } from "../api.ts";
import type { AuditCheckpoint, AuditEvent, AuditVerification, KeySet } from "../generated/models.ts";
import { listing, type Listing, type Page } from "../listing.ts";

/** The time that it takes grows with the log. */
export const VERIFY_TIMEOUT_MS = 300_000;

/** By sequence number, because with `after` the server stops counting at 10,000. */
async function* follow(
  first: Promise<Page<AuditEvent>>,
  readAfter: (sequence: number) => Promise<Page<AuditEvent>>,
): AsyncGenerator<AuditEvent> {
  for (let page = await first; ;) {
    yield* page.data;
    const last = page.data[page.limit - 1];
    if (!last) return;
    page = await readAfter(last.sequence);
  }
}

export class Audit extends Section {
  /**
   * Newest first, or with `after` oldest first. `involving` finds all that an agent had a part in, `actorId` what it
   * did, and `agentId` what is about it.
   */
  query(query: Query<"listAuditEvents"> = {}): Listing<AuditEvent> {
    const read = (query: Query<"listAuditEvents">): Promise<Page<AuditEvent>> =>
      this.api.call("listAuditEvents", { query });
    if (query.after === undefined) return listing("eventId", query, read);
    const first = read(query);
    return Object.assign(first, {
      [Symbol.asyncIterator]: () => follow(first, (after) => read({ ...query, page: 1, offset: undefined, after })),
    });
  }

  get(eventId: string): Promise<AuditEvent> {
    return this.api.call("getAuditEvent", { path: { eventId } });
  }

  verify(range?: Query<"verifyAuditLog">): Promise<AuditVerification> {
    return this.api.call("verifyAuditLog", { query: range, timeoutMs: VERIFY_TIMEOUT_MS });
  }

  checkpoint(): Promise<AuditCheckpoint> {
    return this.api.call("getAuditCheckpoint");
  }

  checkpointKeys(): Promise<KeySet> {
    return this.api.call("getCheckpointKeys");
  }

  /** Every event after a sequence number, oldest first, at the same cost for each page. */
  async *export({
    after = 0,
    ...filters
  }: Omit<Query<"listAuditEvents">, "page" | "limit"> = {}): AsyncGenerator<AuditEvent> {
    yield* this.query({ ...filters, after, limit: 100 });
  }
}
