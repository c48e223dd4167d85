import { DurableObject } from "cloudflare:workers";
import type { Backlog, Samples } from "../../core/metrics.ts";
import { MINUTE } from "../../core/time.ts";

export interface Totals {
  samples: Samples;
  /** One number for each organization whose journal is behind. */
  backlogs: number[];
  /** Why Postgres refuses some journal, if a read would not show it. */
  journalCause?: string | undefined;
  /** One for each organization and destination whose forwarding is behind. During a deploy it can be missing. */
  forwarding?: StoredBacklog[];
}

type StoredBacklog = Omit<Backlog, "organizationId"> & { at: number };

/** An organization that is behind says so several times a minute. */
const BACKLOG_BELIEVED_MS = 2 * MINUTE;

/** Sums what the isolates report. There is one such object, and no request waits for it. */
export class Metrics extends DurableObject<object> {
  add(samples: Samples, backlog?: Backlog): void {
    const { kv } = this.ctx.storage;
    const totals = kv.get<Samples>("samples") ?? {};
    for (const [name, series] of Object.entries(samples)) {
      const sums = (totals[name] ??= {});
      for (const [labels, values] of Object.entries(series)) {
        sums[labels] = values.map((value, index) => value + (sums[labels]?.[index] ?? 0));
      }
    }
    kv.put("samples", totals);
    if (!backlog) return;
    const { organizationId, ...rest } = backlog;
    const key = rest.destination ? `forwarding/${rest.destination}/${organizationId}` : `backlog/${organizationId}`;
    if (rest.events === 0) kv.delete(key);
    else kv.put(key, { ...rest, at: Date.now() });
  }

  read(): Totals {
    const journals = this.#believed("backlog/");
    return {
      samples: this.ctx.storage.kv.get<Samples>("samples") ?? {},
      backlogs: journals.map(({ events }) => events),
      journalCause: journals.find(({ cause }) => cause)?.cause,
      forwarding: this.#believed("forwarding/"),
    };
  }

  #believed(prefix: string): StoredBacklog[] {
    const { kv } = this.ctx.storage;
    const backlogs: StoredBacklog[] = [];
    for (const [key, backlog] of [...kv.list<StoredBacklog>({ prefix })]) {
      if (Date.now() - backlog.at < BACKLOG_BELIEVED_MS) backlogs.push(backlog);
      else kv.delete(key);
    }
    return backlogs;
  }
}
