// An event in words. Metadata has no schema, so whatever is not in the expected form is left to `--json`.
import type { AuditEvent, Listing } from "../../sdk/typescript/src/index.ts";

export type ReadableEvent = AuditEvent & { details: string; chain: string };

const textsIn = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** By its end, since the ids of one organization's agents all start alike. */
const shortId = (id: string): string => (id.length === 36 && !id.includes(":") ? `…${id.slice(-8)}` : id);

function detailsOf({ outcome, metadata }: AuditEvent): string {
  const { count, route, reason, limitName, limit, current, targetAgentId, topAgentId, changes } = metadata;
  const changed = Object.entries(isObject(changes) ? changes : {}).map(([field, change]) =>
    isObject(change)
      ? `${field}: ${JSON.stringify(change["from"] ?? null)} → ${JSON.stringify(change["to"] ?? null)}`
      : field,
  );
  const isQuota = typeof limitName === "string" && typeof current === "number" && typeof limit === "number";
  const parts = [
    // In a success, such as `secrets.resealed`, it counts something other than repeats.
    outcome === "failure" && typeof count === "number" && `${count} times`,
    reason,
    route,
    typeof targetAgentId === "string" && `on ${shortId(targetAgentId)}`,
    isQuota && `${limitName}: ${current} of ${limit}`,
    typeof topAgentId === "string" && `most by ${shortId(topAgentId)}`,
    ...changed,
  ];
  return textsIn(parts).join(", ");
}

export function readable(event: AuditEvent): ReadableEvent {
  const { actorId, metadata } = event;
  const unproven = textsIn(metadata["unprovenActors"]);
  // "unproven:" goes before the id, so that a cell which is cut short never shows the id without it.
  const markOf = (id: string): string => (unproven.includes(id) ? "unproven:" : "");
  const chainOf = (field: string): string =>
    textsIn(metadata[field])
      .map((id) => markOf(id) + shortId(id))
      .join(" > ");
  const [chain, actorChain] = [chainOf("chain"), chainOf("actorChain")];
  return {
    ...event,
    actorId: actorId && markOf(actorId) + actorId,
    details: detailsOf(event),
    chain: [chain, actorChain && `caller: ${actorChain}`].filter(Boolean).join("; "),
  };
}

export function readableListing(events: Listing<AuditEvent>): Listing<ReadableEvent> {
  return Object.assign(
    events.then((page) => ({ ...page, data: page.data.map(readable) })),
    {
      async *[Symbol.asyncIterator]() {
        for await (const event of events) yield readable(event);
      },
    },
  );
}
