import { desc, eq } from "drizzle-orm";
import * as z from "zod";
import { withdrawnKey } from "../../../core/agents/withdrawals.ts";
import { keyEffect } from "../../../core/database/object-records.ts";
import { agentKeys, type AgentKeyRow } from "../../../core/database/schema.ts";
import { ApiError, notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { agentParams, creationTime, revokeTokensQuery, uuid } from "../../../core/input/fields.ts";
import { authorize } from "../../auth/policy.ts";
import { pageOf, pageQuery, readPage } from "../../http/paging.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { jwkSchema } from "../../signing/jwt.ts";
import { applyStop, changeAgentsLogins, checkActive, checkNotWithdrawn, loadAgent } from "../registry/index.ts";
import { checkPublicJwk } from "./public-jwk.ts";

const PATH = `${API}/agents/{id}/keys`;

/** Limited because an assertion without a `kid` is tried against each of an agent's keys. */
const MOST_KEYS = 10;

const keySchema = z
  .object({
    keyId: described(z.guid(), "The id by which the key is removed, and named in the agent's DID document", EXAMPLE.id),
    agentId: described(z.guid(), "The id of the agent that logs in with the key", EXAMPLE.agentId),
    jwk: jwkSchema,
    thumbprint: described(z.string(), "The key's SHA-256 thumbprint (RFC 7638)", EXAMPLE.thumbprint),
    createdAt: creationTime,
  })
  .meta({ id: "AgentKey" });

function presentKey({ keyId, agentId, jwk, thumbprint, createdAt }: AgentKeyRow): z.output<typeof keySchema> {
  return { keyId, agentId, jwk, thumbprint, createdAt: createdAt.toISOString() };
}

const add = route({
  method: "POST",
  path: PATH,
  operationId: "addAgentKey",
  summary: "Register a public key for private_key_jwt",
  access: "agent",
  changesAgent: true,
  params: agentParams,
  body: z.strictObject({ jwk: jwkSchema }),
  status: 201,
  response: keySchema,
  errors: {
    403: ["FORBIDDEN", "AGENT_NOT_ACTIVE"],
    404: ["AGENT_NOT_FOUND"],
    409: ["KEY_ALREADY_EXISTS", "TOO_MANY_KEYS"],
  },
  // Exempt because adding a key is how a key is rotated.
  metering: "quota-exempt",
  async handle(context, { caller, params: { id: agentId }, body }) {
    const key = await checkPublicJwk(body.jwk);
    return changeAgentsLogins(context, caller, agentId, async (db, agent) => {
      checkActive(agent);
      const held = await db
        .select({ thumbprint: agentKeys.thumbprint })
        .from(agentKeys)
        .where(eq(agentKeys.agentId, agentId));
      if (held.some(({ thumbprint }) => thumbprint === key.thumbprint))
        throw new ApiError(409, "KEY_ALREADY_EXISTS", "The agent already has this key");
      if (held.length >= MOST_KEYS)
        throw new ApiError(409, "TOO_MANY_KEYS", `An agent may have ${MOST_KEYS} keys: remove one first`);
      const row = {
        keyId: crypto.randomUUID(),
        organizationId: agent.organizationId,
        agentId,
        ...key,
        createdAt: new Date(),
      };
      checkNotWithdrawn(context, caller, agent, withdrawnKey(key.jwk), "this key");
      return {
        statements: [db.insert(agentKeys).values(row)],
        effects: [keyEffect(row)],
        events: [{ action: "key.added", agentId, metadata: { keyId: row.keyId, thumbprint: row.thumbprint } }],
        result: presentKey(row),
      };
    });
  },
});

const list = route({
  method: "GET",
  path: PATH,
  operationId: "listAgentKeys",
  summary: "List an agent's public keys, newest first",
  access: "agent",
  metering: "admin-reserve",
  showsStops: true,
  params: agentParams,
  query: pageQuery,
  response: pageOf(keySchema),
  errors: { 403: ["FORBIDDEN"], 404: ["AGENT_NOT_FOUND"] },
  async handle(context, { caller, params, query }) {
    const { db } = context;
    authorize(context, caller, { target: await loadAgent(db, caller.organizationId, params.id) });
    const rows = db.select().from(agentKeys).orderBy(desc(agentKeys.position)).$dynamic();
    return readPage(db, query, { table: agentKeys, rows, where: eq(agentKeys.agentId, params.id) }, presentKey);
  },
});

const remove = route({
  method: "DELETE",
  path: `${PATH}/{keyId}`,
  operationId: "removeAgentKey",
  summary: "Remove a public key",
  description: "Works while Postgres is down. Tokens already issued live on by default.",
  access: "agent",
  changesAgent: true,
  params: agentParams.extend({ keyId: described(uuid, "The id of one of the agent's keys", EXAMPLE.id) }),
  query: revokeTokensQuery,
  status: 204,
  errors: { 403: ["FORBIDDEN"], 404: ["AGENT_NOT_FOUND", "KEY_NOT_FOUND"] },
  metering: "stop",
  async handle(context, { caller, params: { id: agentId, keyId }, query: { revokeTokens = false } }) {
    const { hasChanged } = await applyStop(context, caller, {
      type: "key",
      agentId,
      id: keyId,
      endsTokens: revokeTokens,
    });
    if (!hasChanged) throw notFound("key");
  },
});

export const agentKeysFeature: Feature = { name: "Agent keys", routes: [add, list, remove] };
