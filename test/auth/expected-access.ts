// Who may call each route, written from the API's contract and not from the policy's data.
// `allow` is "anyone", "client", "operator", "any agent" (or person), "any person", or the scopes of which one is needed.
// `byRole` is what a person with that role gets, where their scopes do not say.
// `whenDelegated` is what a delegated token with every scope that it can hold gets, if that is not the usual.
// `prepare` gives the request for a caller's own things; `seenByOthers` is what another organization's admin gets.
import { randomUUID } from "node:crypto";
import { onTestFinished } from "vitest";
import { EXPECTED_FOR_PEOPLE } from "./expected-access-people.ts";
import { agentFields, must } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { newKey } from "../support/keys.ts";
import { subscribe } from "../support/receiver.ts";

const anyone = (status = 200) => ({ allow: "anyone", status });
const operator = (status, prepare) => ({ allow: "operator", status, prepare });
const onOrganization =
  (json) =>
  ({ org }) => ({ params: { id: org.id }, json });

async function onPowerlessAgent({ org }) {
  return { params: { id: (await must(201, org.admin.post("agents", agentFields({ scopes: [] })))).agentId } };
}

async function onOwnCredential({ org, self }) {
  const { credentialId } = await must(201, org.admin.post(`agents/${self.agentId}/credentials`));
  return { params: { id: self.agentId, credentialId } };
}

async function onOwnToken({ server, self, person }) {
  return { form: { token: person ? (await person.visitor.api()).token : await server.token(self) } };
}

async function onOwnKey({ org, self }) {
  const path = `agents/${self.agentId}/keys`;
  for (const { keyId } of (await must(200, org.admin.get(path))).data)
    await must(204, org.admin.delete(`${path}/${keyId}`));
  const { keyId } = await must(201, org.admin.post(path, { jwk: newKey().jwk }));
  return { params: { id: self.agentId, keyId } };
}

const RULE = { issuer: "https://issuer.example", audience: "us", subject: "job" };

async function onOwnRule({ org, self }) {
  const { ruleId } = await must(201, org.admin.post(`agents/${self.agentId}/trust-rules`, RULE));
  return { params: { id: self.agentId, ruleId } };
}

async function newIssuer() {
  const issuer = await startIssuer();
  onTestFinished(issuer.close);
  return issuer;
}

async function onPartner({ org }) {
  const issuer = await newIssuer();
  return { params: await must(201, org.admin.post("federation/partners", issuer.asPartner())), issuer };
}

async function onWebhook({ org }) {
  const hook = await subscribe(org, ["organization.rebuilt"]);
  return { params: { id: hook.id, deliveryId: (await must(202, org.admin.post(`${hook.path}/test`))).id } };
}

const WEBHOOK = { name: "Matrix", url: "https://receiver.invalid", events: ["organization.rebuilt"] };

const admin = (status, prepare) => ({ allow: ["org:admin"], status, prepare });
const ofWebhook = (status) => ({ ...admin(status, onWebhook), seenByOthers: 404 });
const reading = (scope) => ({ allow: [scope], status: 200 });

async function onRecord({ org }) {
  const { recordId } = await must(201, org.admin.post("records", { title: "Matrix", value: "value" }));
  return { params: { id: recordId } };
}

const ASKING = { reason: "Matrix", durationSeconds: 600 };
const ACCESS_SCOPES = ["access:request", "access:approve", "org:admin"];

/** An issued request: the caller's own if it may ask, and otherwise someone else's. */
async function onAccessRequest({ server, org, kind, scopes, authorization }, effect = "approve") {
  const { id: recordId } = (await onRecord({ org })).params;
  await must(200, org.admin.put("access-rules", { rules: [{ name: "Matrix", effect }] }));
  const isOwn = effect === "approve" && ["agent", "delegated"].includes(kind) && scopes.includes("access:request");
  const session = isOwn
    ? server.as(authorization.split(" ")[1])
    : await server.login(await org.newAgent(["access:request"]));
  const { requestId, claimToken } = await must(201, session.post("access-requests", { recordId, ...ASKING }));
  return { params: { id: requestId }, claimToken };
}

const ofAccessRequest = (allow, prepare = onAccessRequest) => ({ allow, status: 200, seenByOthers: 404, prepare });
const deciding = ofAccessRequest(["access:approve"], (facts) => onAccessRequest(facts, "review"));

const ofPublicAgent = {
  ...anyone(),
  async prepare({ org }) {
    const { agentId } = await must(
      201,
      org.admin.post("agents", agentFields({ isPublic: true, endpoint: "https://agent.example" })),
    );
    return { params: { id: agentId } };
  },
};

/** A link from the admin to the caller's agent. */
const linkTo = ({ server, org, self }) => must(201, server.delegate(org.admin.token, self, "agents:read"));

const onResource = (allow, status) => ({
  allow,
  status,
  seenByOthers: 404,
  prepare: async ({ org }) => ({ params: { id: (await org.newResource()).resourceId } }),
});
const onAgent = (scope, status) => ({
  allow: scope === "agents:write" ? [scope, "org:admin"] : [scope],
  status,
  prepare: onPowerlessAgent,
  seenByOthers: 404,
  whenDelegated: scope === "agents:write" ? 403 : status,
});
const onCredential = (scope, status) => ({
  allow: [scope, "org:admin"],
  status,
  prepare: onOwnCredential,
  whenDelegated: 403,
  seenByOthers: 404,
});

const AUDITORS_READ = { byRole: { auditor: 200 } };
const NOT_FOR_PEOPLE = { byRole: { admin: 403 } };
const OWN_LIST = {
  ...onCredential("agents:read", 200),
  allow: ["agents:read", "agents:write", "org:admin"],
  byRole: { approver: 403, auditor: 403 },
};
const ofIssuer = { ...anyone(), prepare: onOrganization() };

export const EXPECTED_ACCESS = {
  ...EXPECTED_FOR_PEOPLE,
  "GET /.well-known/oauth-authorization-server/o/{id}": ofIssuer,
  "GET /o/{id}/.well-known/openid-configuration": ofIssuer,
  "POST /o/{id}/token": {
    allow: "client",
    status: 200,
    prepare: ({ org }) => ({ params: org, form: { grant_type: "client_credentials" } }),
  },
  "GET /api/v1/organization": { allow: "any agent", status: 200 },
  "GET /api/v1/attention": { allow: "any agent", status: 200 },
  "GET /api/v1/signup": anyone(),
  "GET /api/v1/tiers": anyone(),
  "GET /dashboard": anyone(),
  "GET /dashboard/{section}": { ...anyone(), prepare: () => ({ params: { section: "agents" } }) },
  "GET /dashboard/{section}/{id}": { ...anyone(), prepare: () => ({ params: { section: "agents", id: "1" } }) },
  "GET /dashboard/agents/{id}/{tab}": { ...anyone(), prepare: () => ({ params: { id: "1", tab: "credentials" } }) },
  "GET /assets/{file}": {
    ...anyone(),
    prepare: async ({ server }) => ({
      params: { file: /assets\/([\w-]+\.svg)/.exec(await must(200, server.call("GET", "/portal")))[1] },
    }),
  },
  "GET /health": anyone(),
  "GET /health/detailed": anyone(),
  "GET /metrics": anyone(),
  "GET /openapi.json": anyone(),
  "GET /.well-known/oauth-authorization-server": anyone(),
  "GET /.well-known/openid-configuration": anyone(),
  "GET /.well-known/jwks.json": anyone(),
  "GET /.well-known/audit-jwks.json": anyone(),
  "GET /api/v1/oauth2/authorize": anyone(400),

  "POST /api/v1/token": {
    allow: "client",
    status: 200,
    prepare: () => ({ form: { grant_type: "client_credentials" } }),
  },
  "POST /api/v1/token/introspect": { allow: ["tokens:read"], takesSecret: true, status: 200, prepare: onOwnToken },
  "POST /api/v1/token/revoke": {
    allow: "any agent",
    takesSecret: true,
    whenDelegated: 403,
    status: 200,
    prepare: onOwnToken,
  },

  "POST /api/v1/organizations": operator(201, () => ({ json: { name: "Matrix" } })),
  "GET /api/v1/organizations": operator(200),
  "GET /api/v1/organizations/{id}": operator(200, onOrganization()),
  "PATCH /api/v1/organizations/{id}": operator(200, onOrganization({ name: "Renamed" })),
  "POST /api/v1/organizations/{id}/admin": operator(201, onOrganization()),
  "POST /api/v1/organizations/{id}/rebuild": operator(204, async ({ server }) => ({
    params: await server.newOrganization(),
  })),

  // Other tests sign with the shared stack's key, so these get past the policy and then change nothing.
  "GET /api/v1/keys": operator(200),
  "POST /api/v1/keys/reseal": operator(200),
  "POST /api/v1/keys/rotate": operator(400, () => ({ json: { algorithm: "none" } })),
  "DELETE /api/v1/keys/{kid}": operator(404, () => ({ params: { kid: "unknown" } })),

  "POST /api/v1/agents": {
    allow: ["agents:write"],
    status: 201,
    whenDelegated: 403,
    prepare: () => ({ json: agentFields({ scopes: [] }) }),
  },
  "GET /api/v1/agents": { allow: ["agents:read"], status: 200 },
  "GET /api/v1/agents/{id}": onAgent("agents:read", 200),
  "PATCH /api/v1/agents/{id}": onAgent("agents:write", 200),
  "DELETE /api/v1/agents/{id}": onAgent("agents:write", 204),
  "POST /api/v1/agents/{id}/revoke-tokens": onAgent("agents:write", 204),
  "POST /api/v1/agents/suspend": admin(200, () => ({ json: { owner: "nobody" } })),
  "GET /api/v1/agent-limits": admin(200),
  "PUT /api/v1/agent-limits": admin(200, () => ({ json: {} })),

  "POST /api/v1/agents/{id}/credentials": onCredential("agents:write", 201),
  "GET /api/v1/expiring-credentials": admin(200, () => ({ query: "?expiresBefore=9000-01-01" })),
  "GET /api/v1/agents/{id}/credentials": OWN_LIST,
  "POST /api/v1/agents/{id}/credentials/{credentialId}/rotate": onCredential("agents:write", 200),
  "DELETE /api/v1/agents/{id}/credentials/{credentialId}": onCredential("agents:write", 204),

  "POST /api/v1/agents/{id}/keys": {
    ...onCredential("agents:write", 201),
    prepare: async (facts) => ({ ...(await onOwnKey(facts)), json: { jwk: newKey().jwk } }),
  },
  "GET /api/v1/agents/{id}/keys": { ...OWN_LIST, prepare: onOwnKey },
  "DELETE /api/v1/agents/{id}/keys/{keyId}": { ...onCredential("agents:write", 204), prepare: onOwnKey },

  "POST /api/v1/agents/{id}/trust-rules": {
    ...onCredential("agents:write", 201),
    prepare: ({ self }) => ({ params: { id: self.agentId }, json: RULE }),
  },
  "POST /api/v1/agents/{id}/trust-rules/check": {
    ...admin(200, async ({ self }) => ({
      params: { id: self.agentId },
      json: { token: await (await newIssuer()).sign() },
    })),
    seenByOthers: 404,
  },
  "GET /api/v1/agents/{id}/trust-rules": {
    ...OWN_LIST,
    prepare: onOwnRule,
  },
  "DELETE /api/v1/agents/{id}/trust-rules/{ruleId}": { ...onCredential("agents:write", 204), prepare: onOwnRule },

  "POST /api/v1/federation/partners": {
    allow: ["org:admin"],
    status: 201,
    prepare: async () => ({ json: (await newIssuer()).asPartner() }),
  },
  "GET /api/v1/federation/partners": { allow: ["org:admin"], status: 200 },
  "GET /api/v1/federation/partners/{id}": { allow: ["org:admin"], status: 200, seenByOthers: 404, prepare: onPartner },
  "PATCH /api/v1/federation/partners/{id}": {
    allow: ["org:admin"],
    status: 200,
    seenByOthers: 404,
    prepare: onPartner,
  },
  "DELETE /api/v1/federation/partners/{id}": {
    allow: ["org:admin"],
    status: 204,
    seenByOthers: 404,
    prepare: onPartner,
  },
  "POST /api/v1/federation/verify": {
    allow: ["tokens:read"],
    status: 200,
    seenByOthers: 401,
    prepare: async (facts) => ({ json: { token: await (await onPartner(facts)).issuer.sign() } }),
  },

  "GET /.well-known/did.json": anyone(),
  "GET /agents/{id}/did.json": ofPublicAgent,
  "GET /agents/{id}/agent-card.json": ofPublicAgent,
  "GET /agents/{id}/jwks.json": ofPublicAgent,
  "GET /api/v1/agents/{id}/did/resolve": ofPublicAgent,
  "GET /v1alpha1/vc/{id}/.well-known/vcs.json": ofPublicAgent,
  "POST /v1alpha1/id/resolve": {
    ...anyone(),
    prepare: async (facts) => ({ json: (await ofPublicAgent.prepare(facts)).params }),
  },
  "GET /api/v1/agents/{id}/card": onAgent("agents:read", 200),
  "GET /api/v1/marketplace/agents": anyone(),
  "GET /api/v1/marketplace/agents/{id}": ofPublicAgent,

  "POST /api/v1/resources": {
    allow: ["org:admin"],
    status: 201,
    prepare: () => ({ json: { identifier: `urn:uuid:${randomUUID()}`, name: "Matrix", scopes: ["read"] } }),
  },
  "GET /api/v1/resources": { allow: ["agents:read", "org:admin"], status: 200 },
  "GET /api/v1/resources/{id}": onResource(["agents:read", "org:admin"], 200),
  "PATCH /api/v1/resources/{id}": onResource(["org:admin"], 200),
  "DELETE /api/v1/resources/{id}": onResource(["org:admin"], 204),
  "DELETE /api/v1/resource-identifiers": operator(204, async ({ org }) => ({
    query: `?identifier=${(await org.newResource()).identifier}`,
  })),

  "POST /api/v1/oauth2/token/delegate": {
    allow: ["tokens:delegate", "agents:write"],
    status: 201,
    seenByOthers: 404,
    prepare: ({ self, scopes }) => ({ json: { delegatee_id: self.agentId, scope: scopes?.[0] ?? "agents:read" } }),
  },
  "POST /api/v1/oauth2/token/verify-delegation": {
    allow: "any agent",
    byRole: { approver: 403, auditor: 403, member: 403 },
    status: 200,
    prepare: async (facts) => ({ json: { token: (await linkTo(facts)).token } }),
  },
  "GET /api/v1/delegation-chains": { allow: ["agents:read"], status: 200 },
  "DELETE /api/v1/delegation-chains/{chainId}": {
    allow: ["org:admin"],
    status: 204,
    seenByOthers: 404,
    prepare: async (facts) => ({ params: { chainId: (await linkTo(facts)).chain_id } }),
  },

  "GET /api/v1/agent-info": { allow: "any agent", status: 200 },
  "POST /api/v1/agent-info": { allow: "any agent", status: 200 },
  "GET /api/v1/revocations": { allow: ["tokens:read"], status: 200 },

  "POST /api/v1/webhooks": admin(201, () => ({ json: WEBHOOK })),
  "GET /api/v1/webhooks": admin(200),
  "GET /api/v1/webhooks/{id}": ofWebhook(200),
  "PATCH /api/v1/webhooks/{id}": ofWebhook(200),
  "DELETE /api/v1/webhooks/{id}": ofWebhook(204),
  "POST /api/v1/webhooks/{id}/rotate-secret": ofWebhook(200),
  "GET /api/v1/webhooks/{id}/deliveries": ofWebhook(200),
  "POST /api/v1/webhooks/{id}/test": ofWebhook(202),
  "POST /api/v1/webhooks/{id}/deliveries/{deliveryId}/retry": ofWebhook(202),
  "POST /api/v1/webhooks/deliveries/{deliveryId}/retry": ofWebhook(202),

  // The shared stack has neither sign-up nor Stripe, and its organizations are on the highest tier.
  "POST /api/v1/signup": anyone(404),
  "POST /api/v1/billing/webhook": anyone(404),
  "POST /api/v1/tiers/upgrade": admin(400, () => ({ json: { targetTier: "pro" } })),
  "POST /api/v1/billing/checkout": admin(400),
  "GET /api/v1/billing/status": admin(200),
  "GET /api/v1/tiers/status": reading("agents:read"),

  "GET /api/v1/analytics/token-trend": reading("agents:read"),
  "GET /api/v1/analytics/agent-activity": reading("agents:read"),
  "GET /api/v1/analytics/agent-usage": reading("agents:read"),
  "GET /api/v1/compliance/report": reading("audit:read"),
  "GET /api/v1/compliance/agent-cards": reading("audit:read"),
  "GET /api/v1/compliance/controls": anyone(),
  "POST /api/v1/compliance/controls/run": operator(200),

  "POST /api/v1/records": admin(201, () => ({ json: { title: "Matrix", value: "value" } })),
  "GET /api/v1/records": { ...AUDITORS_READ, allow: ACCESS_SCOPES, status: 200 },
  "GET /api/v1/records/{id}": {
    ...AUDITORS_READ,
    allow: ACCESS_SCOPES,
    status: 200,
    seenByOthers: 404,
    prepare: onRecord,
  },
  "PATCH /api/v1/records/{id}": { ...admin(200, onRecord), seenByOthers: 404 },
  "DELETE /api/v1/records/{id}": { ...admin(204, onRecord), seenByOthers: 404 },
  "GET /api/v1/admin/vault-sync-status": admin(200),
  "POST /api/v1/admin/vault-sync": admin(200),
  "GET /api/v1/keeper": admin(404),
  "PUT /api/v1/keeper": admin(400),
  "DELETE /api/v1/keeper": admin(404),
  "POST /api/v1/keeper/sync": admin(404),
  "GET /api/v1/access-rules": admin(200),
  "PUT /api/v1/access-rules": admin(200, () => ({ json: { rules: [] } })),
  "POST /api/v1/access-requests": {
    ...NOT_FOR_PEOPLE,
    allow: ["access:request"],
    status: 201,
    seenByOthers: 404,
    prepare: async (facts) => ({ json: { recordId: (await onRecord(facts)).params.id, ...ASKING } }),
  },
  "GET /api/v1/access-requests": { ...AUDITORS_READ, allow: ACCESS_SCOPES, status: 200 },
  "GET /api/v1/access-requests/{id}": { ...ofAccessRequest(ACCESS_SCOPES), ...AUDITORS_READ },
  "POST /api/v1/access-requests/{id}/approve": deciding,
  "POST /api/v1/access-requests/{id}/deny": { ...deciding, allow: ["access:approve", "org:admin"] },
  "POST /api/v1/access-requests/{id}/renew": { ...ofAccessRequest(["access:request"]), ...NOT_FOR_PEOPLE },
  "POST /api/v1/access-requests/{id}/release": ofAccessRequest(ACCESS_SCOPES),
  "POST /api/v1/access-requests/{id}/redeem": {
    ...NOT_FOR_PEOPLE,
    ...ofAccessRequest(["access:request"], async (facts) => {
      const { params, claimToken } = await onAccessRequest(facts);
      return { params, json: { claimToken } };
    }),
  },

  "GET /api/v1/audit": { allow: ["audit:read"], status: 200 },
  "GET /api/v1/audit/verify": { allow: ["audit:read"], status: 200 },
  "GET /api/v1/audit/checkpoint": { allow: ["audit:read"], status: 200 },
  "GET /api/v1/audit/{eventId}": {
    allow: ["audit:read"],
    status: 200,
    seenByOthers: 404,
    prepare: async ({ org }) => ({ params: (await must(200, org.admin.get("audit?limit=1"))).data[0] }),
  },
};
