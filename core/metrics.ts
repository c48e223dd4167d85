// Each isolate counts in its own memory, and now and then hands what it has to the one Metrics object.
import type { DestinationName } from "./forwarding/names.ts";
import { describeError, log } from "./log.ts";
import { SECOND } from "./time.ts";

export const COUNTERS = {
  agentidp_tokens_issued_total: "Token requests, by outcome",
  agentidp_agents_registered_total: "Registrations, by outcome",
  agentidp_http_requests_total: "Requests, by method, route pattern and status",
  agentidp_rate_limit_rejections_total: "Requests refused for their rate",
  agentidp_forwarding_failures_total: "Failed attempts to forward audit events, by destination",
} as const;

export const HISTOGRAMS = {
  agentidp_http_request_duration_seconds: "Time to answer, by method and route pattern",
  agentidp_db_query_duration_seconds: "Round trips to Postgres, by operation",
  agentidp_durable_object_call_duration_seconds: "Calls to Durable Objects, by binding",
} as const;

/** In seconds. Stored counts are by position, so other bounds need another metric name. */
export const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, Infinity];

/** By metric, then by labels in Prometheus's notation. A histogram has a count per bucket, then its sum. */
export type Samples = Record<string, Record<string, number[]>>;

export interface Backlog {
  organizationId: string;
  events: number;
  /** Where the events are overdue. Without it, in Postgres. */
  destination?: DestinationName;
  /** Why the last attempt to send them failed, in words that anyone may read. */
  cause?: string | undefined;
}

export interface MetricsBinding {
  METRICS: { getByName(name: string): object };
}

export const METRICS_OBJECT = "metrics";
export const REPORT_INTERVAL_MS = 5 * SECOND;

let samples: Samples = {};
let nextReportAt = 0;

/** Labels come from the code, never from a request. */
export function increment(name: keyof typeof COUNTERS, labels = ""): void {
  const values = ((samples[name] ??= {})[labels] ??= [0]);
  values[0] = (values[0] ?? 0) + 1;
}

export function observe(name: keyof typeof HISTOGRAMS, labels: string, startedAt: number): void {
  const seconds = (Date.now() - startedAt) / SECOND;
  const values = ((samples[name] ??= {})[labels] ??= Array<number>(BUCKETS.length + 1).fill(0));
  const bucket = BUCKETS.findIndex((bound) => seconds <= bound);
  values[bucket] = (values[bucket] ?? 0) + 1;
  values[BUCKETS.length] = (values[BUCKETS.length] ?? 0) + seconds;
}

/** True once per interval, for the one caller that is then to report. */
export function claimReport(): boolean {
  if (Date.now() < nextReportAt) return false;
  nextReportAt = Date.now() + REPORT_INTERVAL_MS;
  return true;
}

/** Never throws. What fails to arrive is dropped, since sending it again could count it twice. */
export async function report(env: MetricsBinding, backlog?: Backlog): Promise<void> {
  const taken = samples;
  samples = {};
  if (!backlog && Object.keys(taken).length === 0) return;
  try {
    const object = env.METRICS.getByName(METRICS_OBJECT) as { add(samples: Samples, backlog?: Backlog): Promise<void> };
    await object.add(taken, backlog);
  } catch (error) {
    log({ level: "warn", event: "metrics.lost", reason: describeError(error) });
  }
}
