import type { ApiError } from "../../core/errors.ts";
import { log } from "../../core/log.ts";
import { claimReport, increment, observe, report, REPORT_INTERVAL_MS } from "../../core/metrics.ts";
import type { Context } from "./context.ts";

const KNOWN_METHODS = new Set(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"]);

/** Logs and counts a request. It goes by the route's pattern, never the URL, which is the caller's text. */
export function recordRequest(context: Context, error: ApiError | undefined): void {
  const { route, status, startedAt } = context;
  const method = route?.method ?? (KNOWN_METHODS.has(context.request.method) ? context.request.method : "OTHER");
  const path = route?.path ?? "unmatched";
  log({
    level: status >= 500 ? "error" : "info",
    event: "request",
    requestId: context.requestId,
    method,
    route: path,
    status,
    durationMs: Date.now() - startedAt,
    organizationId: context.organizationId ?? error?.options.organizationId,
    agentId: context.actorId,
    reason: error && (error.options.reason ?? error.code),
  });

  const labels = `method="${method}",path="${path}"`;
  increment("agentidp_http_requests_total", `${labels},status_code="${status}"`);
  observe("agentidp_http_request_duration_seconds", labels, startedAt);
  if (route?.counter) increment(route.counter, error ? 'outcome="failure"' : 'outcome="success"');
  if (error?.code === "RATE_LIMIT_EXCEEDED") increment("agentidp_rate_limit_rejections_total");
  // At the interval's end, so that the last requests before a quiet spell are reported too.
  if (claimReport()) context.execution.waitUntil(scheduler.wait(REPORT_INTERVAL_MS).then(() => report(context.env)));
}
