import { and, eq, gt } from "drizzle-orm";
import type * as z from "zod";
import { connect, type Database } from "../../../core/database/client.ts";
import { oneTimeShares } from "../../../core/database/schema.ts";
import { RECORDS_SUBJECT } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { API, route } from "../../http/route.ts";
import { applyChange, type Writes } from "../../objects/write-path.ts";
import { reportSync } from "../records/index.ts";
import { loadSetting, planRemoval, planSetting, tryCredentials } from "./changes.ts";
import { keeperChanges, keeperSchema } from "./schemas.ts";

const PATH = `${API}/keeper`;
const NOT_SET_UP = { 404: ["KEEPER_NOT_CONFIGURED"] };

function changeSetting(
  context: Context,
  organizationId: string,
  plan: (db: Database) => Promise<Writes>,
): Promise<void> {
  return applyChange(context, {
    organizationId,
    subject: RECORDS_SUBJECT,
    endsNothing: true,
    plan: async (db) => ({ ...(await plan(db)), result: undefined }),
  });
}

async function report(
  context: Context,
  organizationId: string,
  syncsFirst = false,
): Promise<z.output<typeof keeperSchema>> {
  // Not the request's own connection, whose time may have gone on waiting for Keeper.
  const db = connect(context.config);
  const { updatedAt, ...setting } = await loadSetting(db, organizationId);
  const sync = await reportSync(context, organizationId, "keeper", syncsFirst);
  const open = and(eq(oneTimeShares.organizationId, organizationId), gt(oneTimeShares.expiresAt, new Date()));
  const [openShares, failingWithdrawals] = await Promise.all([
    db.$count(oneTimeShares, open),
    db.$count(oneTimeShares, and(open, gt(oneTimeShares.failedWithdrawals, 0))),
  ]);
  return { ...setting, openShares, failingWithdrawals, updatedAt: updatedAt.toISOString(), ...sync };
}

const get = route({
  method: "GET",
  path: PATH,
  operationId: "getKeeper",
  summary: "How Keeper is set up, without its credentials, and how the last sync went",
  access: "agent",
  metering: "admin-reserve",
  response: keeperSchema,
  errors: NOT_SET_UP,
  handle: (context, { caller }) => report(context, caller.organizationId),
});

const set = route({
  method: "PUT",
  path: PATH,
  operationId: "setKeeper",
  summary: "Set Keeper up, or replace its credentials",
  description: "They are tried first, and then sealed. A field that is left out stays as it is.",
  access: "agent",
  body: keeperChanges,
  response: keeperSchema,
  async handle(context, { caller: { organizationId }, body }) {
    const credentials = await tryCredentials(context.config, body);
    await changeSetting(context, organizationId, (db) => planSetting(context.config, db, organizationId, credentials));
    return report(context, organizationId);
  },
});

const remove = route({
  method: "DELETE",
  path: PATH,
  operationId: "deleteKeeper",
  summary: "Remove Keeper, and end the requests for its records",
  description: "One-time shares are withdrawn. The records stay, as STALE.",
  access: "agent",
  status: 204,
  errors: NOT_SET_UP,
  metering: "quota-exempt",
  handle: (context, { caller: { organizationId } }) =>
    changeSetting(context, organizationId, (db) => planRemoval(db, organizationId)),
});

const sync = route({
  method: "POST",
  path: `${PATH}/sync`,
  operationId: "syncKeeper",
  summary: "Sync the records with Keeper now",
  description: "`lastError` says if it failed.",
  access: "agent",
  response: keeperSchema,
  errors: NOT_SET_UP,
  handle: (context, { caller }) => report(context, caller.organizationId, true),
});

export const keeperRoutes = [get, set, remove, sync];
