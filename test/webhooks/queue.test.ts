import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import path from "node:path";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { createTestHarness, unstable_readConfig } from "wrangler";
import { withConnection } from "../../local/postgres/connection.ts";
import { startGateway } from "../../local/postgres/gateway.ts";
import { migrate } from "../../local/postgres/migrations.ts";
import { createDatabase } from "../local/fixtures.ts";
import { inParallel, must, Server } from "../support/client.ts";
import { listen } from "../support/issuer.ts";
import { EVENTUALLY } from "../support/receiver.ts";
import { shared } from "../support/shared.ts";

test("where a queue is bound as EVENTS, every event is sent to it, even while Kafka hangs", async () => {
  const received = [];
  await using sink = await listen(async (request, response) => {
    received.push(...(await json(request)));
    response.end();
  });
  const silentBroker = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
  await once(silentBroker, "listening");
  onTestFinished(() => void silentBroker.close());
  const dialled = once(silentBroker, "connection");
  // In the shared database, all other tests' events would be sent too.
  const databaseUrl = await createDatabase(shared.databaseUrl, `queue_${randomUUID().slice(0, 8)}`);
  await withConnection(databaseUrl, migrate);
  const gateway = await startGateway(databaseUrl);
  onTestFinished(gateway.close);
  const { compatibility_date, durable_objects, migrations, main } = unstable_readConfig({ config: "wrangler.toml" });
  const vars = {
    OIDC_ISSUER: "https://id.example.com",
    DATABASE_URL: gateway.connectionString,
    DATABASE_HTTP_ENDPOINT: gateway.url,
    ENCRYPTION_KEY: shared.encryptionKey,
    OPERATOR_TOKEN: shared.operatorToken,
    JWT_ALGORITHM: "ES256",
    KAFKA_BROKERS: `127.0.0.1:${silentBroker.address().port}`,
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
  await dialled;
  await inParallel(10, async () => {
    for (let count = 0; count < 12; count++) await org.server.token(org.adminClient);
  });
  const events = await org.events();
  await expect
    .poll(() => received.map((message) => message.data).sort((a, b) => a.sequence - b.sequence), EVENTUALLY)
    .toEqual(events);
  expect(received[0].organizationId).toBe(org.id);
  const { services } = await must(503, org.server.call("GET", "/health/detailed"));
  expect(services).toMatchObject({
    queue: { status: expect.not.stringMatching("unreachable") },
    kafka: { status: "unreachable" },
  });
});
