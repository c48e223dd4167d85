import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { readAdmin } from "../../local/admin.ts";
import { type Stack, type StackOptions, startStack } from "../../local/index.ts";
import { startGateway } from "../../local/postgres/gateway.ts";
import { buildBundle } from "../../local/workerd/bundle.ts";
import { createDatabase, freePort, PATIENCE, query, scratchDir, tokenStatus } from "./fixtures.ts";

vi.setConfig({ testTimeout: 60_000, hookTimeout: 60_000 });
const dir = scratchDir();
const bundleDir = path.join(dir, "bundle");
const log = path.join(dir, "workerd.log");
let stack: Stack;

const options = (name: string): StackOptions => ({ stateDir: path.join(dir, name), port: 0, log, bundleDir });

async function startWith(name: string, settings: Record<string, string>): Promise<Stack> {
  const started = await startStack({ ...options(name), settings });
  onTestFinished(() => started.stop());
  return started;
}

beforeAll(async () => {
  await buildBundle(bundleDir);
  stack = await startStack(options("main"));
});
afterAll(() => stack?.stop());

test("no secret is in workerd's configuration or on its command line", () => {
  const config = readFileSync(path.join(dir, "main/workerd.capnp"), "utf8");
  const command = execFileSync("ps", ["-ww", "-o", "args=", "-p", String(stack.worker.pid)], { encoding: "utf8" });
  expect(command).toContain("workerd");
  for (const secret of [stack.operatorToken, stack.settings.ENCRYPTION_KEY, new URL(stack.databaseUrl).password]) {
    expect(config + command).not.toContain(secret);
  }
});

test("the Worker restarts on its port while Postgres is down, and its alarm outlives kill -9", async () => {
  const countEvents = async () =>
    Number((await query(stack.databaseUrl, "select count(*) from audit_events"))[0].count);
  await stack.postgres.stop("immediate");
  await stack.worker.kill();
  await stack.worker.start();
  expect(await tokenStatus(stack.url, stack.admin)).toBe(200);

  await stack.worker.kill();
  await stack.postgres.start();
  const before = await countEvents();
  await stack.worker.start();
  await expect.poll(countEvents, PATIENCE).toBeGreaterThan(before);
});

test("a start says so when its admin has been stopped", async () => {
  const first = await startWith("locked-out", {});
  await query(first.databaseUrl, "update agents set status = 'decommissioned'");
  await first.stop();
  expect((await startWith("locked-out", {})).warnings).toEqual([expect.stringMatching(/decommissioned.*new-admin/)]);
});

test("overrides are checked, and last for one run of the Worker", async () => {
  const restart = async (overrides?: Record<string, string>) => {
    await stack.worker.kill();
    await stack.worker.start(overrides);
  };
  await expect(restart({ JWT_ALGORITHM: "none" })).rejects.toThrow("JWT_ALGORITHM");
  const createOrganization = async () => {
    const response = await fetch(`${stack.url}/api/v1/organizations`, {
      method: "POST",
      headers: {
        authorization: `Bearer ${stack.operatorToken}`,
        "content-type": "application/json",
        connection: "close",
      },
      body: JSON.stringify({ name: "Another", tier: "free" }),
    });
    return response.status;
  };
  await restart({ DATABASE_HTTP_ENDPOINT: `http://127.0.0.1:${await freePort()}/sql` });
  expect(await createOrganization()).toBe(503);
  await restart();
  expect(await createOrganization()).toBe(201);
});

test("admin.env follows DATABASE_URL, and keeps the credential of the database it left", async () => {
  const first = { DATABASE_URL: await createDatabase(stack.databaseUrl, "first") };
  const second = { DATABASE_URL: await createDatabase(stack.databaseUrl, "second") };
  const admins = [];
  for (const settings of [first, second, first]) {
    const moving = await startWith("moving", settings);
    expect(readAdmin(path.join(dir, "moving"))).toEqual(moving.admin);
    expect(await query(settings.DATABASE_URL, "select agent_id from agents")).toEqual([
      { agent_id: moving.admin.clientId },
    ]);
    expect(await tokenStatus(moving.url, moving.admin)).toBe(200);
    admins.push(moving.admin);
    await moving.stop();
  }
  expect(admins[2]).toEqual(admins[0]);
  expect(existsSync(path.join(dir, "moving/postgres"))).toBe(false);
});

test("a known database that is down gets a warning, and an unknown one an error", async () => {
  const settings = { DATABASE_URL: await createDatabase(stack.databaseUrl, "external") };
  await (await startWith("external", settings)).stop();
  await stack.postgres.stop();
  onTestFinished(() => stack.postgres.start());

  await expect(startWith("external", { DATABASE_URL: `${settings.DATABASE_URL}2` })).rejects.toThrow("Cannot connect");
  const later = await startWith("external", settings);
  expect(later.warnings).toEqual([expect.stringContaining("Cannot connect")]);
  expect(await tokenStatus(later.url, later.admin)).toBe(200);
});

test("a shell reads any operator token back from admin.env", async () => {
  const OPERATOR_TOKEN = `it's-$HOME-"quoted"-#;&\\${"x".repeat(32)}`;
  await startWith("quoting", { OPERATOR_TOKEN, DATABASE_URL: await createDatabase(stack.databaseUrl, "quoting") });
  const script = '. ./admin.env && printf %s "$OPERATOR_TOKEN"';
  expect(execFileSync("sh", ["-c", script], { cwd: path.join(dir, "quoting"), encoding: "utf8" })).toBe(OPERATOR_TOKEN);
});

test("a Neon URL gets no local Postgres and no gateway", async () => {
  const { port, password } = new URL(await createDatabase(stack.databaseUrl, "neon"));
  // The query string sends pg to the local server, and a gateway stands in for Neon's endpoint.
  const DATABASE_URL = `postgres://agentidp:${password}@test.neon.tech/neon?host=127.0.0.1&port=${port}`;
  const endpoint = await startGateway(DATABASE_URL);
  onTestFinished(() => endpoint.close());
  const onNeon = await startWith("neon", { DATABASE_URL, DATABASE_HTTP_ENDPOINT: endpoint.url });
  expect([onNeon.gatewayUrl, onNeon.postgres.pid]).toEqual([undefined, undefined]);
  expect(await tokenStatus(onNeon.url, onNeon.admin)).toBe(200);
});
