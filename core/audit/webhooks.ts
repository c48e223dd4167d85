// What the API, the organization's object and the WebhookDelivery objects agree on.
import type { Config } from "../config.ts";
import type { WebhookRow } from "../database/schema.ts";
import type { Stored } from "../vaults/references.ts";
import { keep, recall, webhookPlace } from "../vaults/server-secrets.ts";
import { AUDIT_ACTIONS } from "./actions.ts";
import { type AuditEvent } from "./events.ts";

/** The organization's events up to `through` are in Postgres. */
export interface ShippedEvents {
  organizationId: string;
  through: number;
}

export interface SubscriberBindings {
  COURIERS: DurableObjectNamespace;
  FORWARDERS: DurableObjectNamespace;
  EVENTS?: Queue;
}

export const WEBHOOKS_SUBJECT = "webhooks";

export interface WebhookSecrets {
  current: string;
  /** Also signs, until it expires, so that the receiver has time to change over. */
  previous?: { secret: string; expiresAt: number };
  /** What the receiver needs besides our own, such as `Authorization`. */
  headers?: Record<string, string>;
}

/** Standard Webhooks: a prefix and the base64 of the key. */
export function newWebhookSecret(): string {
  return `whsec_${crypto.getRandomValues(new Uint8Array(32)).toBase64()}`;
}

export function keepSecrets(
  config: Config,
  webhookId: string,
  secrets: WebhookSecrets,
  inUse?: string,
): Promise<Stored> {
  return keep(config, webhookPlace(webhookId), JSON.stringify(secrets), inUse);
}

export async function openSecrets(config: Config, { webhookId, sealedSecrets }: WebhookRow): Promise<WebhookSecrets> {
  return JSON.parse(await recall(config, webhookPlace(webhookId), sealedSecrets)) as WebhookSecrets;
}

/** A pattern is an action, a family like `agent.*`, or `*`. */
export function actionsMatching(patterns: string[]): string[] {
  const matches = (action: string, pattern: string): boolean =>
    pattern === "*" || pattern === action || pattern === `${action.split(".")[0]}.*`;
  return AUDIT_ACTIONS.filter((action) => patterns.some((pattern) => matches(action, pattern)));
}

export interface Message {
  type: string;
  timestamp: string;
  organizationId: string;
  data: object;
  /** The event was too large for a queue or a broker, so `data` lacks `metadata` and `userAgent`. */
  truncated?: true;
}

/** `data` is the event just as the audit log has it, so that its hash can be checked. */
export function messageOf(organizationId: string, event: AuditEvent): Message {
  return { type: event.action, timestamp: event.timestamp, organizationId, data: event };
}
