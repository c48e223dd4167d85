// Prometheus's text format, version 0.0.4.
import { DESTINATION_NAMES } from "../../../core/forwarding/names.ts";
import { BUCKETS, COUNTERS, HISTOGRAMS, type Samples } from "../../../core/metrics.ts";
import type { Totals } from "../../../durable-objects/metrics/index.ts";

const BY_OUTCOME = { 'outcome="success"': [0], 'outcome="failure"': [0] };

/** A series that first appears at 1 has no increase, so an alert would miss the first failure. */
const FROM_ZERO: Samples = {
  agentidp_tokens_issued_total: BY_OUTCOME,
  agentidp_agents_registered_total: BY_OUTCOME,
  agentidp_rate_limit_rejections_total: { "": [0] },
  agentidp_forwarding_failures_total: Object.fromEntries(
    DESTINATION_NAMES.map((name) => [`destination="${name}"`, [0]]),
  ),
};

function line(name: string, labels: string[], value: number): string {
  const given = labels.filter(Boolean).join(",");
  return `${name}${given && `{${given}}`} ${value}`;
}

function family(name: string, type: string, help: string, lines: string[]): string[] {
  return [`# HELP ${name} ${help}.`, `# TYPE ${name} ${type}`, ...lines];
}

function gauge(name: string, help: string, value: number): string[] {
  return family(name, "gauge", help, [line(name, [], value)]);
}

function histogramLines(name: string, labels: string, values: number[]): string[] {
  let count = 0;
  const buckets = BUCKETS.map((bound, index) => {
    count += values[index] ?? 0;
    return line(`${name}_bucket`, [labels, `le="${bound === Infinity ? "+Inf" : bound}"`], count);
  });
  return [
    ...buckets,
    line(`${name}_sum`, [labels], values[BUCKETS.length] ?? 0),
    line(`${name}_count`, [labels], count),
  ];
}

function forwardingGauge(backlogs: Totals["forwarding"] = []): string[] {
  const name = "agentidp_forwarding_backlog_events";
  const lines = DESTINATION_NAMES.map((destination) => {
    const total = backlogs.reduce((sum, each) => sum + (each.destination === destination ? each.events : 0), 0);
    return line(name, [`destination="${destination}"`], total);
  });
  return family(name, "gauge", "Audit events that are overdue at a destination", lines);
}

export function exposition({ samples, backlogs, forwarding }: Totals): string {
  const seriesOf = (name: string): [string, number[]][] => Object.entries({ ...FROM_ZERO[name], ...samples[name] });
  const counters = Object.entries(COUNTERS).flatMap(([name, help]) => {
    const lines = seriesOf(name).map(([labels, [value = 0]]) => line(name, [labels], value));
    return family(name, "counter", help, lines);
  });
  const histograms = Object.entries(HISTOGRAMS).flatMap(([name, help]) => {
    const lines = seriesOf(name).flatMap(([labels, values]) => histogramLines(name, labels, values));
    return family(name, "histogram", help, lines);
  });
  const total = backlogs.reduce((sum, events) => sum + events, 0);
  const largest = backlogs.reduce((most, events) => Math.max(most, events), 0);
  return [
    ...counters,
    ...histograms,
    ...gauge("agentidp_journal_backlog_events", "Audit events that are overdue in Postgres", total),
    ...gauge("agentidp_journal_backlog_max_events", "The same, for the organization that has the most", largest),
    ...forwardingGauge(forwarding),
    "",
  ].join("\n");
}
