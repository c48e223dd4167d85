import * as z from "zod";
import { connect, type Database } from "../../../core/database/client.ts";
import { CREDENTIAL_STATUSES, type AgentRow } from "../../../core/database/schema.ts";
import { ApiError, notFound, unavailable } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { agentParams, instant, instantForm, revokeTokensQuery } from "../../../core/input/fields.ts";
import { authorize } from "../../auth/policy.ts";
import { pageOf, pageQuery } from "../../http/paging.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { applyChange } from "../../objects/write-path.ts";
import { applyStop, changeAgentsLogins, checkActive, loadAgent } from "../registry/index.ts";
import { planCredential, planRotation } from "./changes.ts";
import { countActiveCredentials, listCredentials, listExpiring, loadWithAgent } from "./queries.ts";
import {
  credentialParams,
  credentialSchema,
  credentialWithSecret,
  newCredential,
  rotation,
  type UsedCredential,
} from "./schemas.ts";

const PATH = `${API}/agents/{id}/credentials`;

/** Limited because a login is compared with each of an agent's credentials. */
const MOST_CREDENTIALS = 1_000;

const ERRORS_ON_ONE = {
  403: ["FORBIDDEN"],
  404: ["AGENT_NOT_FOUND", "CREDENTIAL_NOT_FOUND"],
  409: ["CREDENTIAL_ALREADY_REVOKED"],
};

const generate = route({
  method: "POST",
  path: PATH,
  operationId: "generateCredential",
  summary: "Give an agent a secret",
  access: "agent",
  changesAgent: true,
  params: agentParams,
  body: newCredential,
  status: 201,
  response: credentialWithSecret,
  errors: { 403: ["FORBIDDEN", "AGENT_NOT_ACTIVE"], 404: ["AGENT_NOT_FOUND"], 409: ["TOO_MANY_CREDENTIALS"] },
  vault: "writes",
  handle(context, { caller, params, body }) {
    return changeAgentsLogins(context, caller, params.id, async (db, agent) => {
      checkActive(agent);
      if ((await countActiveCredentials(db, agent.agentId)) >= MOST_CREDENTIALS) {
        throw new ApiError(
          409,
          "TOO_MANY_CREDENTIALS",
          `An agent may have ${MOST_CREDENTIALS} credentials: revoke one first`,
        );
      }
      return planCredential(context.config, db, agent, body.expiresAt ?? null, body.label);
    });
  },
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listCredentials",
  summary: "List an agent's credentials, newest first",
  access: "agent",
  params: agentParams,
  query: pageQuery.extend({
    status: described(z.enum(CREDENTIAL_STATUSES).optional(), "Only the credentials in this state", "active"),
  }),
  response: pageOf(credentialSchema),
  errors: { 403: ["FORBIDDEN"], 404: ["AGENT_NOT_FOUND"] },
  // Exempt because a caller needs this list to find the id to revoke or rotate.
  metering: "quota-exempt",
  async handle(context, { caller, params, query }) {
    authorize(context, caller, { target: await loadAgent(context.db, caller.organizationId, params.id) });
    // `lastUsedAt` comes from the audit events. If they cannot be shipped now, it is only a little old.
    await askOrganization(context, caller.organizationId, (object) => object.shipJournal()).catch(() => undefined);
    return listCredentials(context.db, params.id, query);
  },
});

const expiring = route({
  method: "GET",
  path: `${API}/expiring-credentials`,
  operationId: "listExpiringCredentials",
  summary: "List all agents' credentials that expire before a time, soonest first",
  description: "Those that have expired are listed until they are rotated or revoked.",
  access: "agent",
  metering: "admin-reserve",
  showsStops: true,
  query: pageQuery.extend({
    expiresBefore: described(
      instant("start"),
      `Only the credentials that expire before this. ${instantForm("start")}`,
      EXAMPLE.futureTime,
    ),
  }),
  response: pageOf(credentialSchema),
  handle: ({ db }, { caller, query }) => listExpiring(db, caller.organizationId, query),
});

async function loadActive(
  db: Database,
  organizationId: string,
  params: z.output<typeof credentialParams>,
): Promise<UsedCredential & { agent: AgentRow }> {
  const { agent, credential, lastUsedAt } = await loadWithAgent(db, organizationId, params);
  if (!credential) throw notFound("credential");
  if (credential.status === "revoked")
    throw new ApiError(409, "CREDENTIAL_ALREADY_REVOKED", "The credential is already revoked");
  return { agent, credential, lastUsedAt };
}

const rotate = route({
  method: "POST",
  path: `${PATH}/{credentialId}/rotate`,
  operationId: "rotateCredential",
  summary: "Replace a credential's secret",
  description: "The old secret ends at once, or after the grace period. Tokens already issued live on by default.",
  access: "agent",
  changesAgent: true,
  params: credentialParams,
  query: revokeTokensQuery,
  body: rotation,
  response: credentialWithSecret,
  errors: ERRORS_ON_ONE,
  vault: "writes",
  metering: "quota-exempt",
  handle(context, { caller, params, query, body }) {
    const { organizationId } = caller;
    return applyChange(context, {
      organizationId,
      subject: params.id,
      async plan(db) {
        const { agent, ...used } = await loadActive(db, organizationId, params);
        authorize(context, caller, { target: agent });
        return planRotation(context.config, db, used, body, query.revokeTokens ?? false);
      },
    });
  },
});

/** A stop does not wait for the database to wake, also when it is a repeat. */
const REPEATED_STOP_WAIT_MS = 3_000;

const revoke = route({
  method: "DELETE",
  path: `${PATH}/{credentialId}`,
  operationId: "revokeCredential",
  summary: "Revoke a credential",
  description: "Works while Postgres is down. Tokens already issued live on by default.",
  access: "agent",
  changesAgent: true,
  params: credentialParams,
  query: revokeTokensQuery,
  status: 204,
  errors: ERRORS_ON_ONE,
  metering: "stop",
  async handle(context, { caller, params, query: { revokeTokens = false } }) {
    const stop = { type: "credential", agentId: params.id, id: params.credentialId, endsTokens: revokeTokens } as const;
    if ((await applyStop(context, caller, stop)).hasChanged) return;
    // The object has no such secret. Only Postgres knows whether there once was one.
    await loadActive(connect(context.config, Date.now() + REPEATED_STOP_WAIT_MS), caller.organizationId, params);
    throw unavailable("change_in_progress", "Another change to this is in progress; try again shortly");
  },
});

export const routes = [generate, list, expiring, rotate, revoke];
