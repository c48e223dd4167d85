import { Hono } from "hono";
import { getPathNoStrict } from "hono/utils/url";
import { ApiError, notFound } from "../core/errors.ts";
import { accessFeature } from "./access/index.ts";
import { agentKeysFeature } from "./agent-keys/index.ts";
import { agentsFeature } from "./agents/index.ts";
import { analyticsFeature } from "./analytics/index.ts";
import { auditFeature } from "./audit/index.ts";
import { billingFeature } from "./billing/index.ts";
import { complianceFeature } from "./compliance/index.ts";
import { credentialsFeature } from "./credentials/index.ts";
import { delegationFeature } from "./delegation/index.ts";
import { discoveryFeature } from "./discovery/index.ts";
import { federationFeature } from "./federation/index.ts";
import { healthFeature } from "./health/index.ts";
import { keysFeature } from "./keys/index.ts";
import { marketplaceFeature } from "./marketplace/index.ts";
import { metricsFeature } from "./metrics/index.ts";
import { openApiFeature } from "./openapi/index.ts";
import { organizationsFeature } from "./organizations/index.ts";
import { pagesFeature } from "./pages/index.ts";
import { Context } from "./pipeline/context.ts";
import { PREFLIGHT_HEADERS } from "./pipeline/cors.ts";
import { hasTooLongUrl } from "./pipeline/lengths.ts";
import type { Bindings } from "./pipeline/objects.ts";
import { respond, runRoute } from "./pipeline/pipeline.ts";
import type { Feature } from "./pipeline/route.ts";
import { publicIdentityFeature } from "./public-identity/index.ts";
import { recordsFeature } from "./records/index.ts";
import { resourcesFeature } from "./resources/index.ts";
import { tokensFeature } from "./tokens/index.ts";
import { trustRulesFeature } from "./trust-rules/index.ts";
import { webhooksFeature } from "./webhooks/index.ts";

const features: Feature[] = [
  tokensFeature,
  discoveryFeature,
  agentsFeature,
  credentialsFeature,
  agentKeysFeature,
  trustRulesFeature,
  resourcesFeature,
  delegationFeature,
  federationFeature,
  publicIdentityFeature,
  marketplaceFeature,
  recordsFeature,
  accessFeature,
  auditFeature,
  webhooksFeature,
  analyticsFeature,
  complianceFeature,
  billingFeature,
  organizationsFeature,
  keysFeature,
  healthFeature,
  metricsFeature,
  pagesFeature,
];

export const app = new Hono<{ Bindings: Bindings }>({
  // The router would decode a URL of any length. One that is too long matches no route, and `respond` refuses it.
  getPath: (request) => (hasTooLongUrl(request) ? "/url-too-long" : getPathNoStrict(request)),
});

for (const route of [...features, openApiFeature(features)].flatMap((feature) => feature.routes)) {
  for (const path of [route.path, ...(route.aliases ?? [])]) {
    app.on(route.method, path.replace(/\{(\w+)\}/g, ":$1"), (hono) => {
      const context = new Context(hono.req.raw, hono.env, hono.executionCtx, route);
      return respond(context, () => runRoute(context, route, route.params ? hono.req.param() : {}));
    });
  }
}

app.notFound((hono) => {
  const context = new Context(hono.req.raw, hono.env, hono.executionCtx);
  return respond(context, () => {
    if (hono.req.method === "OPTIONS") {
      context.status = 204;
      Object.assign(context.headers, PREFLIGHT_HEADERS);
      return undefined;
    }
    const methods = ["GET", "POST", "PUT", "PATCH", "DELETE"];
    const allowed = methods.filter((method) => app.router.match(method, hono.req.path)[0].length > 0).join(", ");
    if (!allowed) throw notFound("route");
    throw new ApiError(405, "METHOD_NOT_ALLOWED", `This path takes ${allowed}`, { headers: { Allow: allowed } });
  });
});
