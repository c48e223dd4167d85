// Finds the PromQL in the rules and the dashboard, and the series that it asks for.

export interface Dashboard {
  panels: { targets: { expr: string }[] }[];
  templating: { list: { type: string; query: string }[] };
}

const OPERATORS = new Set(["and", "or", "unless", "bool", "offset"]);
const GROUPING = /\b(?:by|without|on|ignoring)\s*\(([^)]*)\)/g;
const NAME_AND_MATCHERS = /(?<![\w.])([a-z_][\w:]*)\s*(\(|\{(?:"[^"]*"|[^}])*\})?/gi;

/** A rule gives nothing while all is well. These are the values that it compares with its thresholds. */
export function measuresOf(rule: string): string[] {
  return rule.split(" or ").map((part) => part.replace(/^absent\((.*)\)$/, "$1").replace(/ (?:>|==) [\d. /]+$/, ""));
}

/** With Grafana's variables filled in. */
export function dashboardQueries({ panels, templating }: Dashboard, instance: string): string[] {
  const variables = templating.list.filter(({ type }) => type === "query");
  return [
    ...panels.flatMap(({ targets }) => targets.map(({ expr }) => expr)),
    ...variables.map(({ query }) => query.replace(/^label_values\((.*), (\w+)\)$/, "count by ($2) ($1)")),
  ].map((query) => query.replaceAll("$__rate_interval", "5m").replaceAll("$instance", instance));
}

/** Each selector, narrowed to the series that have every label by which the query groups. */
export function selectorsOf(query: string): string[] {
  const labels = [...query.matchAll(GROUPING)].flatMap(([, list]) => list.match(/\w+/g) ?? []);
  return [...query.replace(GROUPING, "").matchAll(NAME_AND_MATCHERS)]
    .filter(([, name, next]) => next !== "(" && !OPERATORS.has(name))
    .map(([, name, matchers = "{}"]) => {
      const all = [matchers.slice(1, -1), ...new Set(labels.map((label) => `${label}!=""`))];
      return `${name}{${all.filter(Boolean).join(", ")}}`;
    });
}
