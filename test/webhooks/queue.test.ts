import path from "node:path";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { createTestHarness, unstable_readConfig } from "wrangler";
import { startGateway } from "../../local/postgres/gateway.ts";
import { inParallel, Server } from "../support/client.ts";
import { listen } from "../support/issuer.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { shared } from "../support/shared.ts";

test("where a queue is bound as EVENTS, every event is sent to it", async () => {
  const received = [];
  await using sink = await listen(async (request, response) => {
    received.push(...(await json(request)));
    response.end();
  });
  const gateway = await startGateway(shared.databaseUrl);
  onTestFinished(gateway.close);
  const { compatibility_date, durable_objects, migrations, main } = unstable_readConfig({ config: "wrangler.toml" });
  const vars = {
    OIDC_ISSUER: "https://id.example.com",
    DATABASE_URL: gateway.connectionString,
    DATABASE_HTTP_ENDPOINT: gateway.url,
    ENCRYPTION_KEY: shared.encryptionKey,
    OPERATOR_TOKEN: shared.operatorToken,
    JWT_ALGORITHM: "ES256",
    // The compliance checks are off, or this server would visit the shared database's organizations and take them over.
    COMPLIANCE_ENABLED: "false",
  };
  const producer = {
    name: "agentidp",
    main,
    compatibility_date,
    durable_objects,
    migrations,
    vars,
    queues: { producers: [{ binding: "EVENTS", queue: "events" }] },
  };
  const consumer = {
    name: "consumer",
    main: path.join(import.meta.dirname, "queue-consumer.js"),
    compatibility_date,
    vars: { SINK: sink.url },
    queues: { consumers: [{ queue: "events", max_batch_size: 100, max_batch_timeout: 1 }] },
  };
  const harness = createTestHarness({ workers: [{ config: producer }, { config: consumer }] });
  onTestFinished(() => harness.close());
  const { url } = await harness.listen();

  const org = await new Server({ ...shared, url: url.origin }).newOrganization();
  await inParallel(10, async () => {
    for (let count = 0; count < 12; count++) await org.server.token(org.adminClient);
  });
  const events = await org.events();
  await expect
    .poll(() => received.map((message) => message.data).sort((a, b) => a.sequence - b.sequence), EVENTUALLY)
    .toEqual(events);
  expect(received[0].organizationId).toBe(org.id);
});
