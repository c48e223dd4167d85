import { Hono } from "hono";
import { getPathNoStrict } from "hono/utils/url";
import { ApiError, notFound } from "../core/errors.ts";
import { credentialsFeature } from "./agents/credentials/index.ts";
import { agentKeysFeature } from "./agents/keys/index.ts";
import { marketplaceFeature } from "./agents/marketplace/index.ts";
import { publicIdentityFeature } from "./agents/public-identity/index.ts";
import { agentsFeature } from "./agents/registry/index.ts";
import { trustRulesFeature } from "./agents/trust-rules/index.ts";
import { analyticsFeature } from "./audit/analytics/index.ts";
import { complianceFeature } from "./audit/compliance/index.ts";
import { auditFeature } from "./audit/log/index.ts";
import { federationFeature } from "./federation/index.ts";
import type { Bindings } from "./http/bindings.ts";
import { Context } from "./http/context.ts";
import { PREFLIGHT_HEADERS } from "./http/cors.ts";
import { hasTooLongUrl } from "./http/lengths.ts";
import type { Feature } from "./http/route.ts";
import { authorizationFeature } from "./oauth/authorization/index.ts";
import { clientsFeature } from "./oauth/clients/index.ts";
import { delegationFeature } from "./oauth/delegation/index.ts";
import { discoveryFeature } from "./oauth/discovery/index.ts";
import { resourcesFeature } from "./oauth/resources/index.ts";
import { tokensFeature } from "./oauth/tokens/index.ts";
import { healthFeature } from "./operations/health/index.ts";
import { metricsFeature } from "./operations/metrics/index.ts";
import { openApiFeature } from "./operations/openapi/index.ts";
import { keysFeature } from "./operations/signing-keys/index.ts";
import { attentionFeature } from "./organizations/attention/index.ts";
import { billingFeature } from "./organizations/billing/index.ts";
import { organizationsFeature } from "./organizations/registry/index.ts";
import { pagesFeature } from "./pages/index.ts";
import { accountFeature } from "./people/account/index.ts";
import { approvalsFeature } from "./people/approvals/index.ts";
import { connectedAccountsFeature } from "./people/connected-accounts/index.ts";
import { grantsFeature } from "./people/grants/index.ts";
import { providersFeature } from "./people/providers/index.ts";
import { peopleFeature } from "./people/registry/index.ts";
import { signInFeature } from "./people/sign-in/index.ts";
import { ssoFeature } from "./people/sso/index.ts";
import { respond, runRoute } from "./pipeline.ts";
import { keeperFeature } from "./stored-secrets/keeper/index.ts";
import { recordsFeature } from "./stored-secrets/records/index.ts";
import { accessFeature } from "./stored-secrets/requests/index.ts";
import { webhooksFeature } from "./webhooks/index.ts";

const features: Feature[] = [
  tokensFeature,
  discoveryFeature,
  agentsFeature,
  credentialsFeature,
  agentKeysFeature,
  trustRulesFeature,
  peopleFeature,
  signInFeature,
  accountFeature,
  ssoFeature,
  clientsFeature,
  authorizationFeature,
  grantsFeature,
  approvalsFeature,
  resourcesFeature,
  providersFeature,
  connectedAccountsFeature,
  delegationFeature,
  federationFeature,
  publicIdentityFeature,
  marketplaceFeature,
  recordsFeature,
  keeperFeature,
  accessFeature,
  auditFeature,
  webhooksFeature,
  analyticsFeature,
  complianceFeature,
  attentionFeature,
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
