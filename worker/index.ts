// Users' data is stored under the names on the right, which wrangler.toml binds. They must never change.
export { ComplianceChecks as Inspector } from "../durable-objects/compliance-checks/index.ts";
export { EventForwarding as Forwarder } from "../durable-objects/event-forwarding/index.ts";
export { Gatherer } from "../durable-objects/gatherer/index.ts";
export { KeySource } from "../durable-objects/key-source/index.ts";
export { Keyring } from "../durable-objects/keyring/index.ts";
export { Metrics } from "../durable-objects/metrics/index.ts";
export { Organization } from "../durable-objects/organization/index.ts";
export { SecretJobs as Custodian } from "../durable-objects/secret-jobs/index.ts";
export { Throttle } from "../durable-objects/throttle/index.ts";
export { WebhookDelivery as Courier } from "../durable-objects/webhook-delivery/index.ts";
export { app as default } from "./app.ts";
