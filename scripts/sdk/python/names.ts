// Where each operation is in the Python client. A released name must stay, so add it here before you rename its
// operation or its tag.
import type { Route } from "../document.ts";
import { singular, snakeCase, wordsOf } from "./spelling.ts";

/** For the tags that are not the name of their section. */
const SECTIONS: Record<string, string> = {
  "One's own account": "me",
  "Company sign-in": "sso",
  Delegation: "delegations",
  Federation: "partners",
  "Public identity": "dids",
  "Tiers and billing": "billing",
  Metrics: "health",
  OpenAPI: "discovery",
};

/** For the operations that the rule in `placeOf` names otherwise than the TypeScript SDK does, or badly. */
const NAMES: Record<string, string> = {
  readRevocations: "tokens.revocations",
  getUserInfo: "tokens.user_info",
  getAgentInfo: "agents.self",
  suspendAgents: "agents.suspend_many",
  getAgentLimits: "agents.default_limits",
  replaceAgentLimits: "agents.replace_default_limits",
  getAgentCard: "agents.card",
  listExpiringCredentials: "credentials.expiring",
  listPersonNames: "people.names",
  createAdminSignInLink: "organizations.create_sign_in_link",
  getOwnPerson: "me.get",
  listOwnSessions: "me.sessions",
  endOwnSession: "me.end_session",
  listOwnPasskeys: "me.passkeys",
  beginPasskeyRegistration: "me.begin_passkey",
  addOwnPasskey: "me.add_passkey",
  removeOwnPasskey: "me.remove_passkey",
  getSsoSetting: "sso.get",
  replaceSsoSetting: "sso.replace",
  deleteSsoSetting: "sso.delete",
  getClientPolicy: "grants.get_client_policy",
  replaceClientPolicy: "grants.replace_client_policy",
  listMyProviders: "connected_accounts.providers",
  verifyFederatedToken: "partners.verify",
  getInstanceDidDocument: "dids.instance",
  getDidDocument: "dids.document",
  getA2aCard: "marketplace.a2a_card",
  getA2aCardKeys: "marketplace.a2a_card_keys",
  getBadges: "marketplace.badges",
  resolveBadgeKeys: "marketplace.badge_keys",
  getMarketplaceEntry: "marketplace.get",
  getVaultSyncStatus: "records.sync_status",
  syncVault: "records.sync",
  getAccessRules: "records.rules",
  replaceAccessRules: "records.replace_rules",
  listAuditEvents: "audit.query",
  verifyAuditLog: "audit.verify",
  getAuditCheckpoint: "audit.checkpoint",
  getCheckpointKeys: "audit.checkpoint_keys",
  getAuditEvent: "audit.get",
  listWebhookDeliveries: "webhooks.deliveries",
  retryWebhookDelivery: "webhooks.retry",
  getTokenTrend: "analytics.token_trend",
  getAgentActivity: "analytics.agent_activity",
  getAgentUsage: "analytics.agent_usage",
  getComplianceReport: "compliance.report",
  getComplianceAgentCards: "compliance.agent_cards",
  getControls: "compliance.controls",
  getTierStatus: "billing.tier",
  upgradeTier: "billing.upgrade",
  getBillingStatus: "billing.status",
  getOwnOrganization: "organizations.own",
};

/** The fields of a request that its method takes by position, after the ids in its path. */
export const POSITIONAL: Record<string, string[]> = {
  introspectToken: ["token"],
  revokeToken: ["token"],
  spendToken: ["token"],
  verifyDelegation: ["token"],
  verifyFederatedToken: ["token"],
  checkTrustRules: ["token"],
  addAgentKey: ["jwk"],
  redeemAccessRequest: ["claimToken"],
  replaceAccessRules: ["rules"],
  releaseResourceIdentifier: ["identifier"],
  upgradeTier: ["targetTier"],
};

const WITHOUT_METHOD = [
  // `tokens.request` is written by hand, because the client's issuer chooses between the two.
  "requestToken",
  "requestOrganizationToken",
  // The same as their GETs.
  "postAgentInfo",
  "postUserInfo",
  // For a browser, and for Stripe.
  "authorize",
  "receiveStripeEvent",
];

/** The public POSTs under an organization's issuer are for its own pages, and for its company's provider. */
export function hasMethod({ route, method, operation: { operationId, security } }: Route): boolean {
  const isForPages = method === "post" && route.startsWith("/o/") && security.length === 0;
  return operationId === "registerClient" || !(isForPages || WITHOUT_METHOD.includes(operationId));
}

/** The tag is the section, and the rest of the id the method: `listTrustRules` is `trust_rules.list`. */
export function placeOf({ operation: { operationId, tags } }: Route): { section: string; name: string } {
  const [tag = ""] = tags;
  const [section = SECTIONS[tag] ?? snakeCase(tag), name] = NAMES[operationId]?.split(".") ?? [];
  const subject = wordsOf(section).map(singular);
  const rest = wordsOf(operationId).filter((word, index) => index === 0 || !subject.includes(singular(word)));
  return { section, name: name ?? snakeCase(rest.join(" ")) };
}

export function iteratorName(listName: string): string {
  return ["list", "query", "search"].includes(listName) ? "iterate" : `iterate_${listName.replace(/^list_/, "")}`;
}

/** An `{id}` is named for what comes before it: `/agents/{id}` takes an `agent_id`. */
export function idName(segmentBefore: string): string {
  const subjects: Record<string, string> = { o: "organization", vc: "agent" };
  return `${subjects[segmentBefore] ?? singular(wordsOf(segmentBefore).at(-1) ?? "")}_id`;
}
