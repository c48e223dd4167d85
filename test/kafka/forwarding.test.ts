import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { reservePort } from "../../local/system/ports.ts";
import { inParallel, must } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { EVENTUALLY, subscribe } from "../support/receiver.ts";
import { newCertificate, PASSWORDS, startBroker, USER } from "./broker.ts";

const DAY = 86_400_000;
const TOPIC = "agentidp-events";
const LARGEST_BATCH_BYTES = 8_000;
/** Within the rate limit of public routes. */
const SLOWLY = { timeout: 40_000, interval: 600 };

let broker, stack, server, records;

beforeAll(async () => {
  const settings = { ALLOW_PRIVATE_URLS: "true", COMPLIANCE_ENABLED: "false" };
  stack = await startOwnStack(settings);
  server = stack.server;
  broker = await startBroker();
  await broker.createTopic(TOPIC, { "max.message.bytes": String(LARGEST_BATCH_BYTES) });
  records = broker.consume(TOPIC);
}, 240_000);

afterAll(() => Promise.all([broker?.stop(), stack?.stop()]));

const plaintext = () => ({ KAFKA_BROKERS: broker.address });
const overTls = () => ({ KAFKA_BROKERS: `localhost:${broker.ports.SSL}`, KAFKA_TLS_CA: broker.certificate });
const withLogin = (mechanism) => ({
  KAFKA_BROKERS: `localhost:${broker.ports.SASL_SSL}`,
  KAFKA_TLS_CA: broker.certificate,
  KAFKA_SASL_MECHANISM: mechanism,
  KAFKA_SASL_USERNAME: USER,
  KAFKA_SASL_PASSWORD: PASSWORDS[mechanism],
});

/** What a consumer has that drops repeats by their id. It is not sorted, so a wrong order shows. */
function messagesOf(org, from = records) {
  const own = from.filter(({ key }) => key === org.id);
  return [...new Map(own.map(({ message }) => [message.data.eventId, message])).values()];
}

const arrived = (org, from) => expect.poll(() => messagesOf(org, from).map(({ data }) => data), EVENTUALLY);
const health = async () => (await server.call("GET", "/health/detailed")).body.services.kafka;

async function metric(name) {
  const lines = (await must(200, server.call("GET", "/metrics"))).split("\n");
  return Number(
    lines.find((line) => line.startsWith(`agentidp_forwarding_${name}{destination="kafka"} `)).split(" ")[1],
  );
}

const issueTokens = (org, count) => inParallel(count, () => server.token(org.adminClient));

test("once Kafka is turned on, it gets every organization's events from the first, also an idle one's", async () => {
  const [idle, ...busy] = await inParallel(4, () => server.newOrganization());
  const history = await idle.events();
  expect(await health()).toBeUndefined();

  await stack.restart(plaintext());
  await Promise.all(busy.map((org) => issueTokens(org, 40)));
  await arrived(idle).toEqual(history);
  for (const org of busy) {
    await arrived(org).toEqual(await org.events());
    expect(new Set(records.filter(({ key }) => key === org.id).map(({ partition }) => partition)).size).toBe(1);
  }
  for (const { key, headers, message } of records) {
    const { data } = message;
    expect(message).toEqual({ type: data.action, timestamp: data.timestamp, organizationId: key, data });
    expect(headers).toBe(`type:${data.action}`);
  }
  await expect.poll(health, SLOWLY).toMatchObject({ status: "healthy" });
});

test("an event that is too large for the topic goes without its metadata, and later ones follow", async () => {
  await stack.restart(plaintext());
  const org = await server.newOrganization();
  const { agentId } = await org.newAgent();
  const capabilities = Array.from({ length: 100 }, (_, index) => `${"c".repeat(80)}${index}:read`);
  await must(200, org.admin.patch(`agents/${agentId}`, { capabilities }));
  await issueTokens(org, 3);

  const events = await org.events();
  const large = events.find((event) => JSON.stringify(event).length > LARGEST_BATCH_BYTES);
  const { metadata, userAgent, ...stub } = large;
  await arrived(org).toEqual(events.map((event) => (event === large ? stub : event)));
  expect(messagesOf(org).filter(({ truncated }) => truncated)).toMatchObject([{ data: stub }]);
  expect(server.logLines()).toContainEqual(
    expect.objectContaining({ event: "forwarding.truncated", organizationId: org.id, sequence: large.sequence }),
  );
});

describe("events arrive", () => {
  test.each([
    ["over TLS", overTls],
    ...Object.keys(PASSWORDS).map((mechanism) => [`over TLS with ${mechanism}`, () => withLogin(mechanism)]),
    [
      "with SCRAM and no TLS, if that is asked for",
      () => ({
        ...withLogin("SCRAM-SHA-256"),
        KAFKA_BROKERS: `127.0.0.1:${broker.ports.SASL_PLAINTEXT}`,
        KAFKA_TLS: "false",
        KAFKA_TLS_CA: "",
      }),
    ],
  ])("%s", async (_, settings) => {
    await stack.restart(settings());
    const org = await server.newOrganization();
    await arrived(org).toEqual(await org.events());
  });
});

test("a listed broker that is down is passed over", async () => {
  const { port, release } = await reservePort(0);
  onTestFinished(release);
  await stack.restart({ KAFKA_BROKERS: `127.0.0.1:${port},${broker.address}` });
  const linesBefore = server.logLines().length;
  // Each starts at a random one of the two.
  for (const org of await inParallel(8, () => server.newOrganization())) await arrived(org).toEqual(await org.events());
  expect(
    server
      .logLines()
      .slice(linesBefore)
      .filter(({ event }) => event === "kafka.failed"),
  ).toEqual([]);
});

describe("health says what is wrong with", () => {
  const refused = /refused KAFKA_SASL_USERNAME or KAFKA_SASL_PASSWORD/;
  const untrusted = /over TLS with a trusted certificate/;
  const wrongPassword = (mechanism) => ({ ...withLogin(mechanism), KAFKA_SASL_PASSWORD: "wrong-password" });
  const withoutTls = () => ({ KAFKA_BROKERS: `127.0.0.1:${broker.ports.SASL_PLAINTEXT}`, KAFKA_TLS_CA: "" });

  test.each([
    ["a wrong PLAIN password", () => wrongPassword("PLAIN"), refused],
    ["a wrong SCRAM password", () => wrongPassword("SCRAM-SHA-512"), refused],
    [
      "a mechanism that is not offered",
      () => ({ ...withLogin("PLAIN"), ...withoutTls(), KAFKA_TLS: "false" }),
      /offer/,
    ],
    ["a login that is left out", withoutTls, /expect TLS or SASL/],
    [
      "a broker without TLS, when there is a password",
      () => ({ ...withLogin("SCRAM-SHA-256"), ...withoutTls() }),
      /TLS/,
    ],
    ["a topic that is missing", () => ({ ...plaintext(), KAFKA_TOPIC: "missing" }), /KAFKA_TOPIC does not exist/],
    [
      "another's certificate",
      async () => ({ ...overTls(), KAFKA_TLS_CA: (await newCertificate()).certificate }),
      untrusted,
    ],
    [
      "a certificate for another name",
      () => ({ ...overTls(), KAFKA_BROKERS: `127.0.0.1:${broker.ports.SSL}` }),
      untrusted,
    ],
  ])("%s", async (_, settings, message) => {
    await stack.restart(await settings());
    await expect.poll(health, SLOWLY).toMatchObject({ status: "unreachable", message: expect.stringMatching(message) });
    const logged = JSON.stringify(server.logLines());
    for (const password of ["wrong-password", ...Object.values(PASSWORDS)]) expect(logged).not.toContain(password);
  });
});

test("a broker that hangs and is then killed delays nothing else, shows in health and metrics, and misses nothing", async () => {
  await stack.restart(withLogin("SCRAM-SHA-512"));
  const org = await server.newOrganization();
  const receiver = await subscribe(org, ["token.issued"]);
  await issueTokens(org, 10);
  const before = await org.events();
  await arrived(org).toEqual(before);
  const failures = await metric("failures_total");

  broker.freeze();
  await issueTokens(org, 20);
  const events = await org.events();
  expect(events).toHaveLength(before.length + 20);
  await expect.poll(() => receiver.requests.length, EVENTUALLY).toBe(30);
  await expect.poll(() => metric("backlog_events"), SLOWLY).toBe(20);
  expect(await metric("failures_total")).toBeGreaterThan(failures);
  expect((await must(503, server.call("GET", "/health/detailed"))).services.kafka.status).toBe("unreachable");
  await must(200, server.call("GET", "/health"));

  // The organization does nothing more, and the Worker is killed too: only a stored alarm can send the rest.
  await broker.kill();
  await Promise.all([broker.start(), stack.restart(withLogin("SCRAM-SHA-512"))]);
  await using reread = broker.consume(TOPIC);
  await arrived(org, reread).toEqual(events);
  await expect.poll(() => metric("backlog_events"), SLOWLY).toBe(0);
  await expect.poll(health, SLOWLY).toMatchObject({ status: "healthy" });
}, 150_000);

// This one is last, because it moves the clock.
test("events outlive their retention until a topic that was missing has them", async () => {
  const settings = { ...plaintext(), KAFKA_TOPIC: "made-late" };
  await stack.restart(settings);
  const org = await server.newOrganization({ tier: "free" });
  const expired = await org.events();
  const oldestStored = async () =>
    (await server.sql("select min(sequence)::int from audit_events where organization_id = $1", [org.id]))[0].min;
  /** An event's alarm also prunes if that is due, and does so before it tells the forwarder of the event. */
  async function actOnDay(day) {
    await stack.travelTo(Date.now() + day * DAY, settings);
    await org.refresh();
  }

  await actOnDay(91);
  const [latest, ...hidden] = await org.events();
  expect([latest.sequence, hidden]).toEqual([expired.length + 1, []]);
  const [{ total }] = await server.sql("select sum(head_sequence)::int as total from audit_chains");
  await expect.poll(() => metric("backlog_events"), SLOWLY).toBe(total);
  expect(await health()).toMatchObject({ status: "unreachable", message: "The topic in KAFKA_TOPIC does not exist" });
  expect(await oldestStored()).toBe(1);

  // Records are stamped by the moved clock, and the broker refuses those from the future.
  await broker.createTopic("made-late", { "message.timestamp.type": "LogAppendTime" });
  await using late = broker.consume("made-late");
  await arrived(org, late).toEqual([...expired, latest]);
  await actOnDay(93);
  await expect.poll(oldestStored, EVENTUALLY).toBe(latest.sequence);
}, 120_000);
