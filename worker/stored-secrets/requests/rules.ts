import { isDeepStrictEqual } from "node:util";
import { and, eq, inArray } from "drizzle-orm";
import { describeChanges } from "../../../core/audit/changes.ts";
import type { Database } from "../../../core/database/client.ts";
import { accessRules, agents, records } from "../../../core/database/schema.ts";
import { invalidField } from "../../../core/errors.ts";
import type { AccessRule } from "../../../core/stored-secrets/rules.ts";
import { API, route } from "../../http/route.ts";
import { applyChange, NO_WRITES } from "../../objects/write-path.ts";
import { rulesSchema } from "./schemas.ts";

const PATH = `${API}/access-rules`;

export async function loadRules(db: Database, organizationId: string): Promise<AccessRule[]> {
  const [row] = await db.select().from(accessRules).where(eq(accessRules.organizationId, organizationId));
  return row?.rules ?? [];
}

/** A mistyped id would quietly turn a denial off. A deleted record's id is accepted, so that old rules still save. */
async function checkIds(db: Database, organizationId: string, rules: AccessRule[]): Promise<void> {
  const kinds = [
    { field: "recordIds", table: records, id: records.recordId },
    { field: "agentIds", table: agents, id: agents.agentId },
  ] as const;
  for (const { field, table, id } of kinds) {
    const ids = [...new Set(rules.flatMap((rule) => rule[field] ?? []))];
    if (ids.length === 0) continue;
    const rows = await db
      .select({ id })
      .from(table)
      .where(and(eq(table.organizationId, organizationId), inArray(id, ids)));
    const unknown = ids.find((each) => !rows.some((row) => row.id === each));
    if (unknown) throw invalidField(`rules.${field}`, `has an unknown id: ${unknown}`);
  }
}

const get = route({
  method: "GET",
  path: PATH,
  operationId: "getAccessRules",
  summary: "Read the rules that decide access requests",
  access: "agent",
  metering: "admin-reserve",
  response: rulesSchema,
  handle: async ({ db }, { caller }) => ({ rules: await loadRules(db, caller.organizationId) }),
});

const replace = route({
  method: "PUT",
  path: PATH,
  operationId: "replaceAccessRules",
  summary: "Replace the rules that decide access requests",
  description: "Their order means nothing. They apply to new requests and renewals.",
  access: "agent",
  body: rulesSchema,
  response: rulesSchema,
  metering: "quota-exempt",
  handle(context, { caller: { organizationId }, body }) {
    const { rules } = body;
    return applyChange(context, {
      organizationId,
      subject: "access rules",
      endsNothing: true,
      async plan(db) {
        await checkIds(db, organizationId, rules);
        const before = { rules: await loadRules(db, organizationId) };
        if (isDeepStrictEqual(rules, before.rules)) return { ...NO_WRITES, result: body };
        const changes = describeChanges(before, { rules }, ["rules"]);
        const values = { rules, updatedAt: new Date() };
        return {
          statements: [
            db
              .insert(accessRules)
              .values({ organizationId, ...values })
              .onConflictDoUpdate({ target: accessRules.organizationId, set: values }),
          ],
          effects: [],
          events: [{ action: "access_rules.updated", agentId: null, metadata: { rules, changes } }],
          result: body,
        };
      },
    });
  },
});

export const ruleRoutes = [get, replace];
