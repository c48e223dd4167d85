import { eq } from "drizzle-orm";
import { describeChanges, HIDDEN } from "../../../core/audit/changes.ts";
import type { Config } from "../../../core/config.ts";
import type { Database } from "../../../core/database/client.ts";
import { ssoEffect } from "../../../core/database/people-records.ts";
import { ssoSettings, type SsoRow } from "../../../core/database/people-schema.ts";
import { ApiError, invalidField } from "../../../core/errors.ts";
import { accessOf } from "../../../core/people/roles.ts";
import { planVaultDeletions, planVaultMove } from "../../../core/vaults/references.ts";
import { keep, ssoPlace } from "../../../core/vaults/server-secrets.ts";
import { checkResourceScopes } from "../../agents/registry/index.ts";
import { checkIssuer } from "../../federation/index.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { API, route } from "../../http/route.ts";
import { applyChange, changedFields, combine, type Writes } from "../../objects/write-path.ts";
import { loadSso } from "../registry/index.ts";
import { discover, ProviderError } from "./provider.ts";
import { newSsoSetting, presentSsoSetting, ssoSettingSchema, type NewSsoSetting } from "./schemas.ts";

const PATH = `${API}/sso`;
const SUBJECT = "sso";
const NOT_CONFIGURED = { 404: ["SSO_NOT_CONFIGURED"] };

async function requireSso(db: Database, organizationId: string): Promise<SsoRow> {
  const row = await loadSso(db, organizationId);
  if (!row) throw new ApiError(404, "SSO_NOT_CONFIGURED", "The organization has no company sign-in");
  return row;
}

/** An admin by way of a group could otherwise lock everyone out with one slip. */
function checkStaysAdmin({ person }: AgentCaller, sso: Pick<SsoRow, "issuer" | "groups"> | undefined): void {
  if (person && accessOf(person, sso).role !== "admin")
    throw new ApiError(
      409,
      "WOULD_LOCK_OUT",
      "You are an admin only through a group, and would stop being one. Give yourself the role first",
    );
}

/** The issuer as the provider itself spells it, since that is what its tokens will say. */
async function findProvider(
  { config, db }: Context,
  organizationId: string,
  issuer: string,
): Promise<Pick<SsoRow, "issuer" | "authorizationHost">> {
  checkIssuer(config, issuer);
  try {
    const provider = await discover(config, issuer);
    return { issuer: provider.issuer, authorizationHost: new URL(provider.authorization_endpoint).host };
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    // An admin must be able to turn `required` off while the provider is down.
    const saved = error.isOutage ? await loadSso(db, organizationId) : undefined;
    if (saved?.issuer === issuer) return { issuer, authorizationHost: saved.authorizationHost };
    throw invalidField("issuer", `has no usable discovery document. ${error.message}`);
  }
}

function forEvent(row: SsoRow | undefined): Record<string, unknown> {
  const { issuer, clientId, autoJoin, groupsClaim, groups, required } = row ?? {};
  return { issuer, clientId, autoJoin, groupsClaim, groups, required, clientSecret: row && HIDDEN };
}

async function planSetting(
  config: Config,
  db: Database,
  caller: AgentCaller,
  fields: NewSsoSetting & Pick<SsoRow, "authorizationHost">,
): Promise<Writes & { result: SsoRow }> {
  const { organizationId } = caller;
  const { issuer, authorizationHost, clientId, clientSecret, autoJoin = null, groups = {}, required = false } = fields;
  await checkResourceScopes(db, organizationId, "autoJoin.scopes", autoJoin?.scopes);
  await checkResourceScopes(
    db,
    organizationId,
    "groups",
    Object.values(groups).flatMap(({ scopes = [] }) => scopes),
  );
  const before = await loadSso(db, organizationId);
  const groupsClaim = fields.groupsClaim ?? (Object.keys(groups).length > 0 ? "groups" : null);
  // With another claim or client, nothing says that the provider will still name the caller's groups.
  const readsSameGroups = before?.groupsClaim === groupsClaim && before.clientId === clientId;
  checkStaysAdmin(caller, readsSameGroups ? { issuer, groups } : undefined);
  // A secret must never be sent to another provider than the one that it was given for.
  const kept =
    before?.issuer === issuer && before.clientId === clientId && clientSecret === undefined ? before : undefined;
  if (!kept && clientSecret === undefined) throw invalidField("clientSecret", "is required for a new issuer or client");
  const inUse = before?.sealedClientSecret ?? null;
  const { stored, undo } = kept
    ? { stored: kept.sealedClientSecret, undo: [] }
    : await keep(config, ssoPlace(organizationId), clientSecret ?? "", inUse);

  const row: SsoRow = {
    ...{ organizationId, issuer, authorizationHost, clientId, autoJoin, groups, required },
    revision: kept?.revision ?? crypto.randomUUID(),
    sealedClientSecret: stored,
    groupsClaim,
    updatedAt: new Date(),
  };
  const [was, is] = [forEvent(before), forEvent(row)];
  const changed = [...new Set([...changedFields(was, is), ...(kept ? [] : ["clientSecret"])])];
  const writes: Writes = {
    undo,
    statements: [
      db.insert(ssoSettings).values(row).onConflictDoUpdate({ target: ssoSettings.organizationId, set: row }),
    ],
    effects: [ssoEffect(row)],
    events: [
      {
        action: "sso.updated",
        agentId: null,
        metadata: { fields: changed, changes: describeChanges(was, is, changed) },
      },
    ],
  };
  return { ...combine(writes, planVaultMove(db, organizationId, { from: [inUse], to: stored })), result: row };
}

const get = route({
  method: "GET",
  path: PATH,
  operationId: "getSsoSetting",
  summary: "Read how people sign in through the company's provider",
  access: "agent",
  metering: "admin-reserve",
  response: ssoSettingSchema,
  errors: NOT_CONFIGURED,
  handle: async ({ config, db }, { caller }) => presentSsoSetting(config, await requireSso(db, caller.organizationId)),
});

const replace = route({
  method: "PUT",
  path: PATH,
  operationId: "replaceSsoSetting",
  summary: "Let people sign in through the company's OpenID Connect provider",
  description: "`required` holds admins only once an admin has signed in with this issuer, client and secret.",
  access: "agent",
  metering: "admin-reserve",
  body: newSsoSetting,
  response: ssoSettingSchema,
  errors: { 409: ["WOULD_LOCK_OUT"] },
  vault: "writes",
  async handle(context, { caller, body }) {
    const { config } = context;
    const { organizationId } = caller;
    const fields = { ...body, ...(await findProvider(context, organizationId, body.issuer)) };
    const row = await applyChange(context, {
      organizationId,
      subject: SUBJECT,
      plan: (db) => planSetting(config, db, caller, fields),
    });
    return presentSsoSetting(config, row);
  },
});

const remove = route({
  method: "DELETE",
  path: PATH,
  operationId: "deleteSsoSetting",
  summary: "Turn company sign-in off",
  description:
    "People lose what their groups gave them. They stay bound to their identities, should it be turned on again.",
  access: "agent",
  metering: "admin-reserve",
  status: 204,
  errors: { ...NOT_CONFIGURED, 409: ["WOULD_LOCK_OUT"] },
  handle(context, { caller }) {
    const { organizationId } = caller;
    checkStaysAdmin(caller, undefined);
    return applyChange(context, {
      organizationId,
      subject: SUBJECT,
      async plan(db) {
        const { issuer, sealedClientSecret } = await requireSso(db, organizationId);
        const writes: Writes = {
          statements: [db.delete(ssoSettings).where(eq(ssoSettings.organizationId, organizationId))],
          effects: [{ type: "sso", record: null }],
          events: [{ action: "sso.deleted", agentId: null, metadata: { issuer } }],
        };
        return { ...combine(writes, planVaultDeletions(db, organizationId, [sealedClientSecret])), result: undefined };
      },
    });
  },
});

export const settingRoutes = [get, replace, remove];
