// Standard Webhooks 1.0.
import { openSecrets } from "../../core/audit/webhooks.ts";
import type { Config } from "../../core/config.ts";
import type { WebhookRow } from "../../core/database/schema.ts";
import { OutboundError, sendOutbound } from "../../core/outbound.ts";
import { SECOND, unixSeconds } from "../../core/time.ts";
import type { Attempt, DueDelivery } from "./outbox.ts";
import { waitAskedBy } from "./retry-after.ts";

const TIMEOUT_MS = 10 * SECOND;

function importSecret(secret: string): Promise<CryptoKey> {
  return crypto.subtle.importKey(
    "raw",
    Uint8Array.fromBase64(secret.slice("whsec_".length)),
    { name: "HMAC", hash: "SHA-256" },
    false,
    ["sign"],
  );
}

export async function senderFor(
  config: Config,
  webhook: WebhookRow,
): Promise<(delivery: DueDelivery) => Promise<Attempt>> {
  const { current, previous, headers: ownHeaders } = await openSecrets(config, webhook);
  const keys = await Promise.all(
    (previous && previous.expiresAt > Date.now() ? [current, previous.secret] : [current]).map(importSecret),
  );

  return async ({ id, payload }) => {
    const timestamp = String(unixSeconds(Date.now()));
    const signed = new TextEncoder().encode(`${id}.${timestamp}.${payload}`);
    const signatures = await Promise.all(keys.map((key) => crypto.subtle.sign("HMAC", key, signed)));
    const headers = {
      ...ownHeaders,
      "Content-Type": "application/json",
      "User-Agent": "AgentIdP",
      "webhook-id": id,
      "webhook-timestamp": timestamp,
      "webhook-signature": signatures.map((signature) => `v1,${new Uint8Array(signature).toBase64()}`).join(" "),
    };
    try {
      const request = { method: "POST", headers, body: payload, timeoutMs: TIMEOUT_MS };
      const { statusCode, waitMs } = await sendOutbound(config, webhook.url, request, (response) => ({
        statusCode: response.status,
        waitMs: waitAskedBy(response),
      }));
      return {
        statusCode,
        waitMs,
        error: statusCode >= 200 && statusCode < 300 ? null : `The receiver answered ${statusCode}`,
      };
    } catch (error) {
      if (error instanceof OutboundError) return { statusCode: null, error: `The receiver ${error.message}` };
      throw error;
    }
  };
}
