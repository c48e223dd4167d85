import { readFileSync } from "node:fs";
import { rootCertificates } from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { createTestHarness } from "wrangler";
import { readConfig, SETTING_NAMES } from "../../core/config.ts";
import { inParallel, must, tally } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";

const VALID = {
  OIDC_ISSUER: "https://id.example.com",
  DATABASE_URL: "postgres://u:p@db/app",
  ENCRYPTION_KEY: "ab".repeat(32),
};

test("no secret has a default, and every missing setting is named at once", () => {
  expect(() => readConfig({})).toThrow(/OIDC_ISSUER is required.*DATABASE_URL is required.*ENCRYPTION_KEY is required/);
  expect(readConfig({ ...VALID, OPERATOR_TOKEN: " " }).OPERATOR_TOKEN).toBeUndefined();
});

test.each([
  ["OIDC_ISSUER", "http://id.example.org"],
  ["OIDC_ISSUER", "https://id.example.org/path"],
  ["DATABASE_URL", "mysql://root:hunter2@db/app"],
  ["DATABASE_HTTP_ENDPOINT", "http://db.example.com/sql"],
  ["ENCRYPTION_KEY", "hunter2"],
  ["ENCRYPTION_KEY_PREVIOUS", "hunter2"],
  ["OPERATOR_TOKEN", "hunter2"],
  ["JWT_ALGORITHM", "HS256"],
  ["JWT_PRIVATE_KEY", "hunter2"],
  ["RATE_LIMIT_MAX_REQUESTS", "-5"],
  ["RATE_LIMIT_WINDOW_MS", "a minute"],
  ["CORS_ORIGIN", "app.example.org"],
  ["KAFKA_BROKERS", "broker.example.org"],
  ["KAFKA_BROKERS", "SASL_SSL://broker.example.org:9093"],
  ["KAFKA_BROKERS", "a.example.org:9092,b.example.org:99999"],
  ["KAFKA_TOPIC", "audit events"],
  ["KAFKA_TLS", "maybe"],
  ["KAFKA_TLS_CA", "/etc/kafka/ca.pem"],
  ["KAFKA_SASL_MECHANISM", "GSSAPI"],
])("a malformed %s is named, and its value is not", (name, value) => {
  const read = () => readConfig({ ...VALID, [name]: value });
  expect(read).toThrow(`${name} must`);
  expect(read).not.toThrow(value);
});

test.each([
  [{ KAFKA_SASL_MECHANISM: "plain" }, "KAFKA_SASL_USERNAME is required"],
  [{ KAFKA_SASL_MECHANISM: "PLAIN", KAFKA_SASL_USERNAME: "app" }, "KAFKA_SASL_PASSWORD is required"],
  [{ KAFKA_SASL_USERNAME: "app", KAFKA_SASL_PASSWORD: "hunter2" }, "KAFKA_SASL_MECHANISM is required"],
  [{ KAFKA_TLS: "false", KAFKA_TLS_CA: rootCertificates[0] }, "KAFKA_TLS_CA is set, but KAFKA_TLS is false"],
])("Kafka settings that do not fit together are named (%#)", (settings, message) => {
  expect(() => readConfig({ ...VALID, ...settings })).toThrow(message);
});

test("every setting is documented", () => {
  const page = readFileSync(new URL("../../docs/reference/settings.md", import.meta.url), "utf8");
  expect(SETTING_NAMES.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

test("settings take effect", async () => {
  await using stack = await startOwnStack({
    OIDC_ISSUER: "https://id.example.com/",
    CORS_ORIGIN: "https://a.example, https://b.example",
    RATE_LIMIT_MAX_REQUESTS: "7",
    CLIENT_ADDRESS_HEADER: "X-Forwarded-For",
  });
  const { server } = stack;
  const metadata = await must(200, server.call("GET", "/.well-known/openid-configuration"));
  expect(metadata).toMatchObject({
    issuer: "https://id.example.com/",
    token_endpoint: "https://id.example.com/api/v1/token",
  });
  expect((await server.requestToken(stack.admin)).headers.get("X-RateLimit-Limit")).toBe("7");

  const allowed = async (Origin) =>
    (await server.call("GET", "/health", { headers: { Origin } })).headers.get("Access-Control-Allow-Origin");
  expect([await allowed("https://b.example"), await allowed("https://c.example")]).toEqual(["https://b.example", null]);

  const answers = await inParallel(130, () => server.call("GET", "/.well-known/audit-jwks.json"));
  expect(tally(answers.map((answer) => answer.status))).toEqual({ 200: 120, 429: 10 });
  const forwardedFor = (addresses) =>
    server.call("GET", "/.well-known/audit-jwks.json", { headers: { "X-Forwarded-For": addresses } });
  await must(200, forwardedFor("127.0.0.1, 192.0.2.1"));
  await must(429, forwardedFor("192.0.2.1, 127.0.0.1"));

  await stack.restart({ OPERATOR_TOKEN: "" });
  for (const Authorization of [`Bearer ${stack.operatorToken}`, "Bearer", "Bearer undefined"]) {
    expect((await server.call("GET", "organizations", { headers: { Authorization } })).status).toBe(401);
  }
});

test("under wrangler and Miniflare, with wrangler.toml as it is deployed, a missing setting is named, and http is refused", async () => {
  const start = async (vars) => {
    const harness = createTestHarness({ workers: [{ configPath: "wrangler.toml", vars }] });
    onTestFinished(() => harness.close());
    await harness.listen();
    return harness;
  };
  const refused = await (await start({ ...VALID, ENCRYPTION_KEY: "" })).fetch("/health");
  expect([refused.status, (await refused.json()).message]).toEqual([
    503,
    expect.stringContaining("ENCRYPTION_KEY is required"),
  ]);
  const harness = await start({ ...VALID, OIDC_ISSUER: "https://id.example.com" });
  const keys = await harness.fetch("/.well-known/jwks.json");
  expect((await keys.json()).keys).toHaveLength(2);

  // The harness hands these to the Worker itself, whatever their host.
  const post = async (url) => {
    const body = "grant_type=client_credentials&token=x";
    const headers = { "Content-Type": "application/x-www-form-urlencoded" };
    return (await (await harness.getWorker().fetch(url, { method: "POST", body, headers })).json()).error_description;
  };
  expect(await post("http://id.example.com/api/v1/token")).toContain("must be https");
  expect(await post("https://id.example.com/api/v1/token")).toContain("Send Basic credentials");
  expect(await post("http://id.example.com/api/v1/token/revoke")).toContain("Send a bearer token");
});
