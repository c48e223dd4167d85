import { Section, type Body, type Query } from "../api.ts";
import type { NewWebhook, Webhook, WebhookChanges, WebhookDelivery, WebhookWithSecret } from "../generated/models.ts";
import { listing, type Listing } from "../listing.ts";

export class Webhooks extends Section {
  /** The secret is shown this once. */
  create(webhook: NewWebhook): Promise<WebhookWithSecret> {
    return this.api.call("createWebhook", { body: webhook });
  }

  list(query: Query<"listWebhooks"> = {}): Listing<Webhook> {
    return listing("id", query, (query) => this.api.call("listWebhooks", { query }));
  }

  get(id: string): Promise<Webhook> {
    return this.api.call("getWebhook", { path: { id } });
  }

  /** `headers` replaces all of them, and `{}` removes them. So does a URL on another origin, unless they come with it. */
  update(id: string, changes: WebhookChanges): Promise<Webhook> {
    return this.api.call("updateWebhook", { path: { id }, body: changes });
  }

  delete(id: string): Promise<void> {
    return this.api.call("deleteWebhook", { path: { id } });
  }

  rotateSecret(id: string, options?: Body<"rotateWebhookSecret">): Promise<WebhookWithSecret> {
    return this.api.call("rotateWebhookSecret", { path: { id }, body: options });
  }

  test(id: string): Promise<WebhookDelivery> {
    return this.api.call("testWebhook", { path: { id } });
  }

  deliveries(id: string, query: Query<"listWebhookDeliveries"> = {}): Listing<WebhookDelivery> {
    return listing("id", query, (query) => this.api.call("listWebhookDeliveries", { path: { id }, query }));
  }

  retry(id: string, deliveryId: string): Promise<WebhookDelivery> {
    return this.api.call("retryWebhookDelivery", { path: { id, deliveryId } });
  }
}
