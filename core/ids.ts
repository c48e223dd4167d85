import { sha256Hex } from "./crypto/secrets.ts";
import { personIdOf } from "./people/parties.ts";

const UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/;

/** Expects lower case. */
export function isUuid(text: string): boolean {
  return UUID.test(text);
}

/** A version 8 UUID (RFC 9562 §5.8): 48 given bits, as 12 hex digits, and 74 random ones. */
function prefixedId(prefix: string): string {
  return `${prefix.slice(0, 8)}-${prefix.slice(8)}-8${crypto.randomUUID().slice(15)}`;
}

function prefixOf(id: string): string {
  return id.slice(0, 8) + id.slice(9, 13);
}

function isPrefixedId(text: string): boolean {
  return isUuid(text) && text[14] === "8";
}

export function newOrganizationId(): string {
  return prefixedId(prefixOf(crypto.randomUUID()));
}

export function newAgentId(organizationId: string): string {
  return prefixedId(prefixOf(organizationId));
}

export const newPersonId: (organizationId: string) => string = newAgentId;

/** Whether the text could be an agent's or an organization's id, and so names a Durable Object. */
export const hasHandle: (text: string) => boolean = isPrefixedId;

/** The 48 bits that an organization's id shares with the ids of its agents and people. It also takes `person:{id}`. */
export function handleOf(id: string): string {
  return prefixOf(personIdOf(id) ?? id);
}

/** An event's id carries its sequence number, so the primary key finds it and no index on ids is needed. */
export function newEventId(sequence: number): string {
  return prefixedId(sequence.toString(16).padStart(12, "0"));
}

export function sequenceOf(eventId: string): number {
  return Number.parseInt(prefixOf(eventId), 16);
}

/** The same however often it is worked out, and it starts as its subscription's id does. */
export function deliveryIdOf(webhookId: string, eventId: string): string {
  const digest = sha256Hex(webhookId + eventId);
  return `${webhookId.slice(0, 13)}-8${digest.slice(0, 3)}-8${digest.slice(3, 6)}-${digest.slice(6, 18)}`;
}

/** The lowest and the highest UUID with the same first 48 bits. */
export function idsWithPrefixOf(id: string): [string, string] {
  return [`${id.slice(0, 13)}-0000-0000-000000000000`, `${id.slice(0, 13)}-ffff-ffff-ffffffffffff`];
}
