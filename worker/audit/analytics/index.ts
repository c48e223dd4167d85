import { and, asc, desc, eq, gte, ne, sql, type SQL } from "drizzle-orm";
import * as z from "zod";
import { ownAgentId, agentLabel } from "../../../core/agents/fields.ts";
import { agents, tokenCounts } from "../../../core/database/schema.ts";
import { described } from "../../../core/input/described.ts";
import { DAY, dayOf, HOUR } from "../../../core/time.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";

const PATH = `${API}/analytics`;
const MOST_DAYS = 90;
const ACTIVITY_DAYS = 30;

/** These answers have no pages, so beyond this the rows with the lowest counts are left out. */
const MOST_ROWS = 50_000;

const total = sql`coalesce(sum(${tokenCounts.count}), 0)`.mapWith(Number);
const inUtc = sql`${tokenCounts.hour} at time zone 'UTC'`;

/** Ships the journal, so that the caller's own tokens count, and gives the condition for its hours since `start`. */
async function hoursSince(
  context: Context,
  { organizationId, retentionDays }: AgentCaller,
  start: number,
): Promise<SQL | undefined> {
  await askOrganization(context, organizationId, (object) => object.shipJournal(), { idempotent: true });
  const retainedFrom = Math.floor((Date.now() - (retentionDays ?? Infinity) * DAY) / HOUR) * HOUR;
  return and(
    eq(tokenCounts.organizationId, organizationId),
    gte(tokenCounts.hour, new Date(Math.max(start, retainedFrom))),
  );
}

const tokenTrend = route({
  method: "GET",
  path: `${PATH}/token-trend`,
  operationId: "getTokenTrend",
  summary: "Tokens issued on each day (UTC), oldest first, up to today",
  access: "agent",
  metering: "admin-reserve",
  query: z.object({
    days: described(
      z.coerce.number("must be a whole number from 1").int("must be a whole number from 1").min(1).default(30),
      `How many days to give, ending today. More than ${MOST_DAYS} gives ${MOST_DAYS}`,
      7,
    ),
  }),
  response: z.array(
    z.object({
      date: described(z.iso.date(), "The day, in UTC", "2026-03-02"),
      count: described(z.int(), "How many tokens were issued on that day", 140),
    }),
  ),
  async handle(context, { caller, query }) {
    const days = Math.min(query.days, MOST_DAYS);
    const start = (dayOf(Date.now()) - days + 1) * DAY;
    const day = sql<string>`to_char(${inUtc}, 'YYYY-MM-DD')`;
    const rows = await context.db
      .select({ day, total })
      .from(tokenCounts)
      .where(await hoursSince(context, caller, start))
      .groupBy(day);
    return Array.from({ length: days }, (_, index) => {
      const date = new Date(start + index * DAY).toISOString().slice(0, 10);
      return { date, count: rows.find((row) => row.day === date)?.total ?? 0 };
    });
  },
});

const agentActivity = route({
  method: "GET",
  path: `${PATH}/agent-activity`,
  operationId: "getAgentActivity",
  summary: "Each agent's tokens in the last 30 days, by day of the week and hour (UTC), most first",
  access: "agent",
  metering: "admin-reserve",
  response: z.array(
    z.object({
      agent_id: ownAgentId,
      dow: described(z.int(), "The day of the week in UTC, from 0 for Sunday to 6", 1),
      hour: described(z.int(), "The hour of the day in UTC, from 0 to 23", 9),
      count: described(z.int(), "How many tokens the agent got in that hour of the week, over the 30 days", 12),
    }),
  ),
  async handle(context, { caller }) {
    const [dow, hour] = [
      sql`extract(dow from ${inUtc})`.mapWith(Number),
      sql`extract(hour from ${inUtc})`.mapWith(Number),
    ];
    return context.db
      .select({ agent_id: tokenCounts.agentId, dow, hour, count: total })
      .from(tokenCounts)
      .where(await hoursSince(context, caller, Date.now() - ACTIVITY_DAYS * DAY))
      .groupBy(tokenCounts.agentId, dow, hour)
      .orderBy(desc(total), asc(tokenCounts.agentId), dow, hour)
      .limit(MOST_ROWS);
  },
});

const agentUsage = route({
  method: "GET",
  path: `${PATH}/agent-usage`,
  operationId: "getAgentUsage",
  summary: "Each agent's tokens in this month (UTC), most first, without decommissioned agents",
  access: "agent",
  metering: "admin-reserve",
  response: z.array(
    z.object({
      agent_id: ownAgentId,
      name: agentLabel,
      token_count: described(z.int(), "How many tokens the agent has got in this month (UTC)", 420),
    }),
  ),
  async handle(context, { caller }) {
    const now = new Date();
    const thisMonth = await hoursSince(context, caller, Date.UTC(now.getUTCFullYear(), now.getUTCMonth()));
    return context.db
      .select({
        agent_id: agents.agentId,
        name: sql<string>`coalesce(${agents.name}, ${agents.email})`,
        token_count: total,
      })
      .from(agents)
      .leftJoin(tokenCounts, and(eq(tokenCounts.agentId, agents.agentId), thisMonth))
      .where(and(eq(agents.organizationId, caller.organizationId), ne(agents.status, "decommissioned")))
      .groupBy(agents.agentId)
      .orderBy(desc(total), asc(agents.position))
      .limit(MOST_ROWS);
  },
});

export const analyticsFeature: Feature = { name: "Analytics", routes: [tokenTrend, agentActivity, agentUsage] };
