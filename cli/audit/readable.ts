// An event in words. Metadata has no schema, so whatever is not in the expected form is left to `--json`.
import { personIdOf, personParty } from "../../core/people/parties.ts";
import type { AuditEvent } from "../../sdk/typescript/src/index.ts";
import type { PersonNames } from "../person-names.ts";

export type ReadableEvent = AuditEvent & { details: string; chain: string };

const textsIn = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** By its end, since the ids of one organization's agents all start alike. */
function shortId(id: string): string {
  const personId = personIdOf(id);
  if (personId !== undefined) return personParty(shortId(personId));
  return id.length === 36 && !id.includes(":") ? `…${id.slice(-8)}` : id;
}

function detailsOf({ action, outcome, metadata }: AuditEvent): string {
  const { count, route, reason, limitName, limit, current, targetAgentId, topAgentId, changes, unverified } = metadata;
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
    metadata["problem"],
    ...Object.entries(isObject(unverified) ? unverified : {}).map(
      ([claim, value]) => `unverified ${claim}: ${JSON.stringify(value)}`,
    ),
    action === "person.signed_in" && metadata["method"],
    action === "sign_in_link.created" && metadata["kind"],
    route,
    typeof targetAgentId === "string" && `on ${shortId(targetAgentId)}`,
    isQuota && `${limitName}: ${current} of ${limit}`,
    typeof topAgentId === "string" && `most by ${shortId(topAgentId)}`,
    ...changed,
  ];
  return textsIn(parts).join(", ");
}

/** An event about a person has no `agentId`, and names them in its metadata. */
function subjectOf({ agentId, metadata }: AuditEvent): string | null {
  return agentId ?? (typeof metadata["person"] === "string" ? metadata["person"] : null);
}

export function partiesOf(event: AuditEvent): (string | null)[] {
  const { actorId, metadata } = event;
  return [subjectOf(event), actorId, ...textsIn(metadata["chain"]), ...textsIn(metadata["actorChain"])];
}

export function readable(event: AuditEvent, names: PersonNames): ReadableEvent {
  const { actorId, metadata } = event;
  const unproven = textsIn(metadata["unprovenActors"]);
  // "unproven:" goes before the id, so that a cell which is cut short never shows the id without it.
  const markOf = (id: string): string => (unproven.includes(id) ? "unproven:" : "");
  const chainOf = (field: string): string =>
    textsIn(metadata[field])
      .map((id) => markOf(id) + names.label(id, shortId(id)))
      .join(" > ");
  const [chain, actorChain, subject] = [chainOf("chain"), chainOf("actorChain"), subjectOf(event)];
  return {
    ...event,
    agentId: subject && names.label(subject),
    actorId: actorId && markOf(actorId) + names.label(actorId),
    details: detailsOf(event),
    chain: [chain, actorChain && `caller: ${actorChain}`].filter(Boolean).join("; "),
  };
}
