import { execFile, execFileSync } from "node:child_process";
import { generateKeyPairSync, randomBytes, randomUUID } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { rootCertificates } from "node:tls";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readConfig, SECRET_SETTING_NAMES } from "../../core/config.ts";
import { checkForProduction } from "../../scripts/deploy/production.ts";
import { createDatabase, query, ROOT, scratchDir, startPostgres } from "../local/fixtures.ts";
import { startCloudflare } from "./cloudflare.ts";

const scratch = scratchDir();
const secret = () => randomBytes(32).toString("hex");
const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const GOOD = {
  OIDC_ISSUER: "https://id.example.com",
  DATABASE_HTTP_ENDPOINT: "https://gateway.example.com/sql",
  ENCRYPTION_KEY: secret(),
  ENCRYPTION_KEY_PREVIOUS: secret(),
  OPERATOR_TOKEN: `$HOME#${secret()}`,
  METRICS_TOKEN: secret(),
  JWT_PRIVATE_KEY: privateKey.export({ type: "pkcs8", format: "pem" }).trim(),
  CORS_ORIGIN: "https://a.example.com, https://b.example.com:8443",
};
const SECRETS = [
  "test-password",
  GOOD.JWT_PRIVATE_KEY.split("\n")[2],
  ...["ENCRYPTION_KEY", "ENCRYPTION_KEY_PREVIOUS", "OPERATOR_TOKEN", "METRICS_TOKEN"].map((name) => GOOD[name]),
];
const secretsIn = (text) => SECRETS.filter((value) => text.includes(value));

const hostsOf = ({ seen }) => seen.domains.map(({ hostname }) => hostname).sort();

let server;
beforeAll(async () => {
  server = await startPostgres(scratch);
});
afterAll(() => server.postgres.close());

async function newSettings() {
  return { ...GOOD, DATABASE_URL: await createDatabase(server.databaseUrl, `d${randomBytes(6).toString("hex")}`) };
}

async function tables({ DATABASE_URL }) {
  const rows = await query(DATABASE_URL, "select tablename from pg_tables where schemaname = 'public'");
  return rows.map((row) => row.tablename);
}

function asEnvFile(values, file = path.join(scratch, randomUUID())) {
  const lines = Object.entries(values).map(([name, value]) => `${name}="${value}"\n`);
  writeFileSync(file, lines.join(""));
  return file;
}

function filesUnder(directory) {
  const files = readdirSync(directory, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map((file) => readFileSync(path.join(file.parentPath, file.name), "latin1")).join();
}

/** Runs the command with a home of its own, and checks that no secret got out and no other host was asked for. */
async function deploy(cloudflare, args, { env = {}, home = mkdtempSync(path.join(scratch, "home-")), cwd } = {}) {
  const options = {
    cwd: cwd ?? home,
    env: { PATH: process.env.PATH, HOME: home, TMPDIR: home, ...cloudflare.environment, ...env },
  };
  const result = await new Promise((resolve) => {
    execFile(process.execPath, [path.join(ROOT, "scripts/deploy.ts"), ...args], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, output: stdout + stderr }),
    );
  });
  expect(secretsIn(result.output + filesUnder(home))).toEqual([]);
  expect(cloudflare.seen.unexpected).toEqual([]);
  return result;
}

test.each([
  ["--dry-run", ["--dry-run"], {}],
  ["a --dry-run that npm kept", [], { npm_config_dry_run: "true" }],
])("%s builds, needs no account and touches nothing", async (_, args, env) => {
  await using cloudflare = await startCloudflare();
  const settings = { ...(await newSettings()), METRICS_TOKEN: "", OPERATOR_TOKEN: "" };
  const { code, output } = await deploy(cloudflare, args, { env: { ...settings, ...env } });
  expect(code, output).toBe(0);
  expect(output).toMatch(/Total Upload.*Dry run/s);
  expect(output).toMatch(/Warning: Without METRICS_TOKEN.*\nWarning: Without OPERATOR_TOKEN/);
  expect([cloudflare.seen.requests, await tables(settings)]).toEqual([[], []]);
});

test("a deploy migrates, then sends code and secrets as one version, and the next clears what was removed", async () => {
  const settings = await newSettings();
  const home = mkdtempSync(path.join(scratch, "home-"));
  const atUpload = [];
  await using cloudflare = await startCloudflare({
    async onUpload() {
      const commands = execFileSync("ps", ["-Aww", "-o", "args"], { encoding: "utf8" }).split("\n");
      const wranglers = commands.filter((command) => command.includes("--secrets-file")).join();
      atUpload.push({ tables: await tables(settings), visible: wranglers + filesUnder(home) });
    },
  });
  const file = asEnvFile({ ...settings, ...cloudflare.account, OIDC_ISSUER: "https://old.example.com" });
  const env = { OIDC_ISSUER: settings.OIDC_ISSUER, WRANGLER_LOG: "debug", WRANGLER_LOG_SANITIZE: "false" };
  const first = await deploy(cloudflare, ["--settings", file], { env, home });
  expect(first.code, first.output).toBe(0);
  expect(first.output).toContain("Warning: OIDC_ISSUER from the environment replaces");

  expect(atUpload).toEqual([
    { tables: expect.arrayContaining(["audit_events"]), visible: expect.stringContaining("--var=OIDC_ISSUER") },
  ]);
  expect(secretsIn(atUpload[0].visible)).toEqual([]);
  const { live, domains, subdomain } = cloudflare.seen;
  const namesOf = (type) => live.bindings.filter((binding) => binding.type === type).map(({ name }) => name);
  expect(readConfig(cloudflare.liveSettings())).toEqual(readConfig(settings));
  expect(namesOf("secret_text")).toEqual(SECRET_SETTING_NAMES);
  expect(namesOf("durable_object_namespace")).toContain("ORGANIZATIONS");
  expect(live.modules).toContainEqual(expect.stringMatching(/\.wasm$/));
  expect([cloudflare.seen.assets.includes("/index.html"), live.assets.config.run_worker_first]).toEqual([true, true]);
  expect(secretsIn(live.code)).toEqual([]);
  expect([domains, subdomain]).toEqual([[{ hostname: "id.example.com" }], { enabled: false, previews_enabled: false }]);

  const { ENCRYPTION_KEY_PREVIOUS, CORS_ORIGIN, ...fewer } = settings;
  fewer.DID_WEB_DOMAIN = "Agents.example.com";
  cloudflare.seen.domains.push({ hostname: "by-hand.example.com" }, { hostname: "old.example.net" });
  const second = await deploy(cloudflare, [], { env: { ...fewer, ...cloudflare.account } });
  expect(second.code, second.output).toBe(0);
  expect(second.output).toContain("The database is up to date.");
  expect(readConfig(cloudflare.liveSettings())).toEqual(readConfig(fewer));
  expect(cloudflare.seen.live.code_update_strategy).toEqual({ mode: "immediate" });
  expect(hostsOf(cloudflare)).toEqual([
    "agents.example.com",
    "by-hand.example.com",
    "id.example.com",
    "old.example.net",
  ]);
}, 120_000);

test("an issuer on workers.dev needs no domain, and a DID host that is in use is not taken over", async () => {
  await using cloudflare = await startCloudflare({ dnsRecords: ["example.com"] });
  const env = { ...(await newSettings()), ...cloudflare.account, OIDC_ISSUER: "https://staging.acme.workers.dev" };
  const { code, output } = await deploy(cloudflare, ["--name", "staging"], {
    env: { ...env, DID_WEB_DOMAIN: "example.com" },
  });
  expect(code, output).toBe(0);
  expect(output).toContain("Warning: The host in DID_WEB_DOMAIN is left as it is. It has a DNS record");
  expect(cloudflare.seen.requests).toContain("PUT scripts/staging");
  expect(cloudflare.seen).toMatchObject({ domains: [], subdomain: { enabled: true } });
});

test("workers.dev stays on beside a custom domain, and must be the account's own", async () => {
  await using cloudflare = await startCloudflare();
  // A login with one account need not name it.
  const { CLOUDFLARE_API_TOKEN } = cloudflare.account;
  const env = { ...(await newSettings()), CLOUDFLARE_API_TOKEN, DID_WEB_DOMAIN: "agents.example.com" };
  const deployAt = (OIDC_ISSUER) => deploy(cloudflare, [], { env: { ...env, OIDC_ISSUER } });
  const wrong = await deployAt("https://agentidp.other.workers.dev");
  expect(wrong.output).toContain("OIDC_ISSUER must be https://agentidp.acme.workers.dev. Nothing was changed.");
  expect([wrong.code, await tables(env)]).toEqual([1, []]);

  const { code, output } = await deployAt("https://agentidp.acme.workers.dev");
  expect(code, output).toBe(0);
  expect([hostsOf(cloudflare), cloudflare.seen.subdomain.enabled]).toEqual([["agents.example.com"], true]);
  expect(cloudflare.seen.live.modules).toContainEqual(expect.stringMatching(/\.wasm$/));
}, 120_000);

test("a failed migration deploys nothing", async () => {
  await using cloudflare = await startCloudflare();
  const settings = await newSettings();
  await query(settings.DATABASE_URL, "create table agents (in_the_way integer)");
  const { code, output } = await deploy(cloudflare, [], { env: { ...settings, ...cloudflare.account } });
  expect(output).toContain("failed and was rolled back");
  expect([code, cloudflare.seen.requests, await tables(settings)]).toEqual([1, ["GET domains"], ["agents"]]);
});

test("a token that Cloudflare refuses changes nothing, and its reason is shown", async () => {
  await using cloudflare = await startCloudflare();
  const env = { ...(await newSettings()), ...cloudflare.account, CLOUDFLARE_API_TOKEN: "expired" };
  const { code, output } = await deploy(cloudflare, [], { env });
  expect(output).toContain("Invalid request headers (code 6003). Nothing was changed.");
  expect([code, await tables(env)]).toEqual([1, []]);
});

test("an upload that Cloudflare refuses fails the command", async () => {
  await using cloudflare = await startCloudflare({ onUpload: () => Promise.reject(new Error("Refused")) });
  const env = { ...(await newSettings()), ...cloudflare.account };
  const { code, output } = await deploy(cloudflare, [], { env });
  expect(output).toContain("The database is migrated, but wrangler did not finish.");
  expect([code, cloudflare.seen.live]).toEqual([1, undefined]);
});

test("bad input stops it before anything is built or migrated", async () => {
  await using cloudflare = await startCloudflare();
  const settings = await newSettings();
  const cwd = mkdtempSync(path.join(scratch, "checkout-"));
  asEnvFile(settings, path.join(cwd, ".env"));
  const unquoted = path.join(cwd, "unquoted");
  writeFileSync(unquoted, `JWT_PRIVATE_KEY=-----BEGIN PRIVATE KEY-----\n${SECRETS[1]}==\n`);

  for (const [args, message] of [
    [[], "OIDC_ISSUER is required"],
    [["--dryrun"], "Usage: npm run deploy"],
    [["--settings", "absent.env"], "absent.env"],
    [["--settings", unquoted], "line 1: JWT_PRIVATE_KEY has several lines, so it needs double quotes"],
    [["--settings", asEnvFile({ ...settings, METRIC_TOKEN: GOOD.METRICS_TOKEN })], "METRIC_TOKEN"],
    [["--settings", asEnvFile({ ...settings, ENCRYPTION_KEY: `${GOOD.ENCRYPTION_KEY}0` })], "ENCRYPTION_KEY must"],
  ]) {
    const { code, output } = await deploy(cloudflare, args, { env: cloudflare.account, cwd });
    expect([code, output]).toEqual([1, expect.stringContaining(message)]);
    expect(output).not.toMatch(/Total Upload|^ +at /m);
  }
  expect([cloudflare.seen.requests, await tables(settings)]).toEqual([[], []]);
});

describe("what production needs", () => {
  const neon = {
    ...GOOD,
    DATABASE_URL: "postgres://app:password@ep-example-pooler.neon.tech/app?sslmode=require",
    DATABASE_HTTP_ENDPOINT: "",
    ENCRYPTION_KEY_PREVIOUS: "",
  };

  test("complete settings for Neon pass without a warning", () => {
    expect(checkForProduction(neon, "agentidp")).toMatchObject({ domain: "id.example.com", warnings: [] });
  });

  test("Neon's direct endpoint gets a warning", () => {
    const DATABASE_URL = neon.DATABASE_URL.replace("-pooler", "");
    const { warnings } = checkForProduction({ ...neon, DATABASE_URL }, "agentidp");
    expect(warnings).toEqual([expect.stringContaining("pooled")]);
  });

  test.each([
    ["OIDC_ISSUER", "http://127.0.0.1:3000"],
    ["OIDC_ISSUER", "https://localhost"],
    ["OIDC_ISSUER", "https://192.0.2.1"],
    ["OIDC_ISSUER", "https://[2001:db8::1]"],
    ["OIDC_ISSUER", "https://id.corp.internal"],
    ["OIDC_ISSUER", "https://id.example.com:8443"],
    ["OIDC_ISSUER", "https://other.acme.workers.dev"],
    ["DATABASE_URL", "postgres://app:password@db.example.com/app"],
    ["DATABASE_URL", "postgres://app:password@ep-example.neon.tech"],
    ["DATABASE_HTTP_ENDPOINT", "http://127.0.0.1:4444/sql"],
  ])("%s cannot be %s", (name, value) => {
    expect(() => checkForProduction({ ...neon, [name]: value }, "agentidp")).toThrow(`Invalid settings: ${name} `);
  });

  test.each([
    ["ALLOW_PRIVATE_URLS", "true"],
    ["CLIENT_ADDRESS_HEADER", "X-Forwarded-For"],
    ["STRIPE_API_URL", "https://mock.example.com"],
    ["STRIPE_SECRET_KEY", "sk_test_123"],
    ["APP_BASE_URL", "http://localhost:3000"],
    ["STRIPE_SUCCESS_URL", "https://app.internal"],
    ["AUDIT_CHECK_MAX_EVENTS", "6000000"],
    ["KEY_PUBLISH_LEAD_SECONDS", "0"],
    ["OPEN_SIGNUP", "true"],
    ["DID_WEB_DOMAIN", "localhost"],
    ["DID_WEB_DOMAIN", "example.com%3A8443"],
    ["DID_WEB_DOMAIN", "other.acme.workers.dev"],
  ])("%s can be %s, with a warning", (name, value) => {
    const { warnings } = checkForProduction({ ...neon, STRIPE_WEBHOOK_SECRET: "whsec_1", [name]: value }, "agentidp");
    expect(warnings).toEqual([expect.stringContaining(`${name} `)]);
  });

  test("Vault must be where Cloudflare can reach it", () => {
    const check = (VAULT_ADDR) => () => checkForProduction({ ...neon, VAULT_ADDR, VAULT_TOKEN: "token" }, "agentidp");
    expect(check("https://vault.internal:8200")).toThrow("VAULT_ADDR must be https, on a public host name");
    expect(check("https://vault.example.com:8200")).not.toThrow();
  });

  test("Kafka must be where Cloudflare can reach and trust it, and gets plain text only on request", () => {
    const check = (settings) =>
      checkForProduction({ ...neon, KAFKA_BROKERS: "kafka.example.com:9093", ...settings }, "agentidp");
    expect(check({ KAFKA_TLS: "true" }).warnings).toEqual([]);
    expect(check({ KAFKA_TLS: "false" }).warnings).toEqual([expect.stringContaining("unencrypted")]);
    expect(() => check({})).toThrow("KAFKA_TLS must be true");
    expect(() => check({ KAFKA_BROKERS: "localhost:9092", KAFKA_TLS: "true" })).toThrow("KAFKA_BROKERS must be public");
    expect(() => check({ KAFKA_TLS_CA: rootCertificates[0] })).toThrow("KAFKA_TLS_CA works only when self-hosted");
  });

  test("a value cannot be larger than Cloudflare takes", () => {
    const settings = { ...neon, OPERATOR_TOKEN: "x".repeat(5121) };
    expect(() => checkForProduction(settings, "agentidp")).toThrow("OPERATOR_TOKEN must be at most 5 KB");
  });
});
