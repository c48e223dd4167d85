import canonicalize from "canonicalize";
import { sha256Hex } from "../crypto/secrets.ts";
import type { AuditAction } from "./actions.ts";

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** Where a request came from. */
export interface Origin {
  /** Until the journal writes the event, it may end in a Worker's zone. See `withWorkerZone`. */
  ipAddress: string | null;
  userAgent: string | null;
}

export const NO_ORIGIN: Origin = { ipAddress: null, userAgent: null };

/**
 * The zone of a calling Worker travels inside the address, as a scope would (RFC 4007 §11). A field of its own would be
 * hashed but not stored by the older objects that answer during a deploy, and that would break their chains.
 */
export function withWorkerZone(address: string, workerZone: string): string {
  return `${address}%${workerZone}`;
}

export function splitWorkerZone(ipAddress: string | null): { address: string | null; workerZone: string | undefined } {
  const [address = null, workerZone] = ipAddress?.split("%") ?? [];
  return { address, workerZone };
}

/** An event before the journal has numbered it. */
export interface EventDraft extends Origin {
  action: AuditAction;
  outcome: "success" | "failure";
  /** Who it is about. */
  agentId: string | null;
  /** Who did it: an agent's id, "operator", "stripe", "system", or null for a caller that proved nothing. */
  actorId: string | null;
  metadata: Record<string, Json>;
}

/** The part of an event that its hash covers. */
export interface EventContent extends Omit<EventDraft, "action"> {
  action: string;
  eventId: string;
  sequence: number;
  timestamp: string;
}

export interface AuditEvent extends EventContent {
  previousHash: string;
  hash: string;
}

/** A place in an organization's chain. */
export interface ChainLink {
  sequence: number;
  hash: string;
}

export const GENESIS: ChainLink = { sequence: 0, hash: "0".repeat(64) };

/** RFC 8785. */
export function canonicalForm(content: EventContent): string {
  return canonicalize(content) as string;
}

export function chainHash(previousHash: string, canonical: string): string {
  return sha256Hex(previousHash + canonical);
}

export function hasOwnHash({ previousHash, hash, ...content }: AuditEvent): boolean {
  try {
    return chainHash(previousHash, canonicalForm(content)) === hash;
  } catch {
    // It has no canonical form (a number beyond JSON's range, say), so the journal never wrote it.
    return false;
  }
}

export function follows(event: AuditEvent, previous: ChainLink): boolean {
  return event.sequence === previous.sequence + 1 && event.previousHash === previous.hash && hasOwnHash(event);
}
