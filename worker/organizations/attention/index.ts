import * as z from "zod";
import { API, route, type Feature } from "../../http/route.ts";
import { SOURCES } from "./sources.ts";

const item = z
  .object({
    kind: z.string().meta({
      description: `One of ${Object.keys(SOURCES).join(", ")}. More may be added`,
      examples: ["pending_requests"],
    }),
    count: z.int().meta({ description: "How many there are, which may be 0", examples: [2] }),
  })
  .meta({ id: "AttentionItem" });

const getAttention = route({
  method: "GET",
  path: `${API}/attention`,
  operationId: "getAttention",
  summary: "Count what needs the caller's attention",
  description:
    "Actions and requests that wait for a decision, disabled webhooks, the `auth.failed` events of the last 24 hours, and secrets that have expired or will within 7 days.",
  access: "agent",
  metering: "admin-reserve",
  showsStops: true,
  response: z
    .object({ items: z.array(item).describe("One for each kind that the caller's scopes cover") })
    .meta({ id: "Attention" }),
  async handle(context, { caller }) {
    const sources = Object.entries(SOURCES).filter(([, source]) => source.isFor(caller));
    const items = sources.map(async ([kind, source]) => ({ kind, count: await source.count(context, caller) }));
    return { items: await Promise.all(items) };
  },
});

export const attentionFeature: Feature = { name: "Attention", routes: [getAttention] };
