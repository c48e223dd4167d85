import { neon, neonConfig } from "@neondatabase/serverless";
import { drizzle, type NeonHttpDatabase } from "drizzle-orm/neon-http";
import type { Config } from "../config.ts";
import { observe } from "../metrics.ts";

export type Database = NeonHttpDatabase;

/**
 * Neon holds a query while its database wakes, which can take over 5 s. Every wait of a change or a read follows from
 * this, and ends in time for a 503 within 10 s. Stops and tokens have shorter waits of their own.
 */
export const QUERY_TIMEOUT_MS = 8_000;

const neonEndpoint = neonConfig.fetchEndpoint;

/** The driver has no timeout, so this adds one to each query. None outlasts `deadline`, if there is one. */
export function connect(config: Config, deadline = Infinity): Database {
  neonConfig.fetchEndpoint = config.DATABASE_HTTP_ENDPOINT ?? neonEndpoint;
  neonConfig.fetchFunction = timedFetch;
  const client = neon(config.DATABASE_URL, { fetchOptions: { deadline }, isolationLevel: "ReadCommitted" });
  return drizzle({ client, casing: "snake_case" });
}

/** One of six words, so that the label's values stay few. The driver sends `{"query": …}`, or `{"queries": […]}`. */
function operationOf(body: unknown): string {
  const start = typeof body === "string" ? body.slice(0, 64) : "";
  if (start.startsWith('{"queries"')) return "transaction";
  return /^\{"query":"(?:\\n|[ (])*(select|insert|update|delete)\b/i.exec(start)?.[1]?.toLowerCase() ?? "other";
}

async function timedFetch(url: string, { deadline, ...init }: RequestInit & { deadline: number }): Promise<Response> {
  const startedAt = Date.now();
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), Math.max(0, Math.min(QUERY_TIMEOUT_MS, deadline - startedAt)));
  try {
    const response = await fetch(url, { ...init, redirect: "manual", signal: abort.signal });
    // Read here, so that a reply that stalls or breaks halfway is a connection fault too.
    return new Response(await response.arrayBuffer(), { status: response.status });
  } finally {
    clearTimeout(timer);
    observe("agentidp_db_query_duration_seconds", `operation="${operationOf(init.body)}"`, startedAt);
  }
}
