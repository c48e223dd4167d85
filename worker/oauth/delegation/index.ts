import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import { notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { uuid } from "../../../core/input/fields.ts";
import { factsOf, signAccessToken } from "../../auth/access-tokens.ts";
import { authorize } from "../../auth/policy.ts";
import { pageOf, skippedBy } from "../../http/paging.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { currentKeys } from "../../signing/key-cache.ts";
import {
  delegationQuery,
  issuedDelegation,
  listedDelegation,
  newDelegation,
  presentLink,
  verdictSchema,
} from "./schemas.ts";

const isEnabled = (config: Config): boolean => config.A2A_ENABLED;

const delegate = route({
  method: "POST",
  path: `${API}/oauth2/token/delegate`,
  operationId: "delegate",
  summary: "Make a token with which another agent acts for the caller",
  description: "It never has a scope that the caller lacks, and ends when the caller's token does.",
  access: "agent",
  isEnabled,
  body: newDelegation,
  status: 201,
  response: issuedDelegation,
  errors: {
    403: ["FORBIDDEN", "AGENT_NOT_ACTIVE", "DELEGATION_DEPTH_EXCEEDED", "TIER_LIMIT_EXCEEDED"],
    404: ["AGENT_NOT_FOUND", "RESOURCE_NOT_FOUND"],
  },
  counter: "agentidp_tokens_issued_total",
  inlineWork: ({ delegatee_id, scope, expires_at, resource, dpop_jkt }) => ({
    type: "delegate",
    delegation: {
      delegateeId: delegatee_id,
      scopes: scope,
      resources: resource === undefined ? [] : [resource],
      notAfter: expires_at,
      jkt: dpop_jkt,
    },
  }),
  async handle(context, { caller: { grant } }) {
    if (!grant) throw new Error("The policy allowed a delegation that the object did not make");
    const token = await signAccessToken(context.config, await currentKeys(context), grant);
    return { ...presentLink(grant, grant.scope), status: "active" as const, token };
  },
});

const verify = route({
  method: "POST",
  path: `${API}/oauth2/token/verify-delegation`,
  operationId: "verifyDelegation",
  summary: "Ask whether a delegated token is live, and who delegated it",
  description: "For the delegatee, or a caller with `tokens:read`.",
  access: "agent",
  isEnabled,
  body: z.strictObject({
    token: described(z.string().trim().min(1), "The delegated access token to check", EXAMPLE.jwt),
  }),
  response: verdictSchema,
  inlineWork: ({ token }) => ({ type: "introspect", token, holderMayAsk: true }),
  handle(context, { caller }): z.input<typeof verdictSchema> {
    const claims = caller.introspected;
    if (!claims || "problem" in claims) return { valid: false, reason: claims?.isExpired ? "expired" : "invalid" };
    authorize(context, caller, { owners: { agents: [claims.client_id], tokens: [claims.jti] } });
    if (!claims.act) return { valid: false, reason: "not_delegated" };
    return caller.isTokenLive
      ? { valid: true, ...presentLink(factsOf(claims), claims.scope) }
      : { valid: false, reason: "revoked" };
  },
});

const list = route({
  method: "GET",
  path: `${API}/delegation-chains`,
  operationId: "listDelegations",
  summary: "List delegations, newest first",
  description: "Each is listed until about an hour after it expires. The audit log has them for longer.",
  access: "agent",
  metering: "admin-reserve",
  isEnabled,
  query: delegationQuery,
  response: pageOf(listedDelegation),
  async handle(context, { caller, query: { page, limit, offset, status, delegator_id, delegatee_id } }) {
    const query = {
      status,
      delegatorId: delegator_id,
      delegateeId: delegatee_id,
      limit,
      offset: skippedBy({ page, limit, offset }),
    };
    const { delegations, total } = await askOrganization(
      context,
      caller.organizationId,
      (object) => object.listDelegations(query),
      { idempotent: true },
    );
    const data = delegations.map((link) => ({
      ...presentLink(link, link.scope),
      status: link.status,
      created_at: new Date(link.issuedAt).toISOString(),
    }));
    return { data, total, page, limit };
  },
});

const revoke = route({
  method: "DELETE",
  path: `${API}/delegation-chains/{chainId}`,
  operationId: "revokeDelegation",
  summary: "Revoke a link, and all below it",
  description: "For a delegator in its chain, or a caller with `org:admin`.",
  access: "agent",
  isEnabled,
  params: z.object({
    chainId: described(uuid, "The link's `chain_id`, which is the delegated token's `jti`", EXAMPLE.id),
  }),
  status: 204,
  errors: { 403: ["FORBIDDEN"], 404: ["DELEGATION_CHAIN_NOT_FOUND"] },
  metering: "stop",
  async handle(context, { caller, params }) {
    const { organizationId, actor } = caller;
    const { delegation } = await askOrganization(
      context,
      organizationId,
      (object) => object.findDelegation(params.chainId),
      { idempotent: true },
    );
    if (!delegation) throw notFound("delegation chain");
    authorize(context, caller, { owners: { agents: delegation.chain.slice(0, -1), tokens: delegation.ancestors } });
    await askOrganization(
      context,
      organizationId,
      (object) => object.revokeToken(delegation, actor, "delegation.revoked"),
      { idempotent: true },
    );
  },
});

export const delegationFeature: Feature = { name: "Delegation", routes: [delegate, verify, list, revoke] };
