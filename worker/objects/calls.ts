import { KEYRING_NAMES, type KeyPurpose } from "../../core/crypto/signing-keys.ts";
import { unavailable } from "../../core/errors.ts";
import { handleOf } from "../../core/ids.ts";
import { describeError } from "../../core/log.ts";
import { observe } from "../../core/metrics.ts";
import type { ComplianceChecks } from "../../durable-objects/compliance-checks/index.ts";
import type { EventForwarding } from "../../durable-objects/event-forwarding/index.ts";
import type { Gatherer } from "../../durable-objects/gatherer/index.ts";
import type { KeySource } from "../../durable-objects/key-source/index.ts";
import type { Keyring } from "../../durable-objects/keyring/index.ts";
import type { Metrics } from "../../durable-objects/metrics/index.ts";
import type { Answer, Organization } from "../../durable-objects/organization/index.ts";
import type { Ask, CallOptions } from "../../durable-objects/organization-client/index.ts";
import type { SecretJobs } from "../../durable-objects/secret-jobs/index.ts";
import type { Throttle } from "../../durable-objects/throttle/index.ts";
import type { WebhookDelivery } from "../../durable-objects/webhook-delivery/index.ts";
import type { Context } from "../http/context.ts";
import { refusalError } from "../http/refusals/index.ts";

interface Classes {
  ORGANIZATIONS: Organization;
  GATHERERS: Gatherer;
  KEYRING: Keyring;
  THROTTLES: Throttle;
  METRICS: Metrics;
  COURIERS: WebhookDelivery;
  FORWARDERS: EventForwarding;
  CUSTODIANS: SecretJobs;
  INSPECTOR: ComplianceChecks;
  KEY_SOURCES: KeySource;
}

/** One call to a Durable Object. Any fault becomes a 503. */
export async function callObject<K extends keyof Classes, T>(
  context: Context,
  binding: K,
  name: string,
  call: (object: Classes[K]) => T | Promise<T>,
  { idempotent = false, locationHint }: CallOptions = {},
): Promise<T> {
  const startedAt = Date.now();
  try {
    return await call(context.env[binding].getByName(name, locationHint && { locationHint }) as unknown as Classes[K]);
  } catch (error) {
    const { retryable, overloaded } = error as { retryable?: boolean; overloaded?: boolean };
    if (idempotent && retryable && !overloaded) return callObject(context, binding, name, call);
    throw unavailable(`${binding} ${overloaded ? "overloaded" : describeError(error)}`);
  } finally {
    observe("agentidp_durable_object_call_duration_seconds", `binding="${binding}"`, startedAt);
  }
}

/** Calls the object of the organization that `id` belongs to, and throws if it refuses. */
export async function askOrganization<T>(
  context: Context,
  id: string,
  call: (organization: Organization) => Promise<Answer<T>>,
  options?: CallOptions,
): Promise<T> {
  const answer = await callObject(context, "ORGANIZATIONS", handleOf(id), call, options);
  if (answer.ok) return answer;
  throw refusalError(answer);
}

export function askKeyring<T>(
  context: Context,
  call: (keyring: Keyring) => Promise<T>,
  { purpose = "tokens", ...options }: CallOptions & { purpose?: KeyPurpose | undefined } = {},
): Promise<T> {
  return callObject(context, "KEYRING", KEYRING_NAMES[purpose], call, options);
}

export function askerFor(context: Context, organizationId: string): Ask {
  return (call, options) => askOrganization(context, organizationId, call, options);
}

export function askComplianceChecks<T>(
  context: Context,
  call: (checks: ComplianceChecks) => T | Promise<T>,
): Promise<T> {
  return callObject(context, "INSPECTOR", "inspector", call, { idempotent: true });
}
