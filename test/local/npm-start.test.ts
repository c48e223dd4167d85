import { execFile, execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseEnv, promisify } from "node:util";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { LOCAL_PERSON, readAdmin } from "../../local/admin.ts";
import { reservePort } from "../../local/system/ports.ts";
import { isRunning, sendSignal } from "../../local/system/process-table.ts";
import { must, Server } from "../support/client.ts";
import { Visitor } from "../support/people.ts";
import { copyCheckout, runNpm } from "./checkout.ts";
import { createDatabase, PATIENCE, scratchDir, startPostgres, tokenStatus } from "./fixtures.ts";

vi.setConfig({ testTimeout: 90_000, hookTimeout: 60_000 });
// Only this user may enter it, which for root puts the binaries and the data out of Postgres's reach.
const dir = scratchDir();
const checkout = path.join(dir, "check out");
const stateDir = path.join(checkout, ".data");
const isRoot = process.getuid?.() === 0;

beforeAll(() => void copyCheckout(checkout));

type Run = ReturnType<typeof runNpm>;
const start = (env: Record<string, string> = {}) => runNpm(checkout, "start", { PORT: "0", ...env });
const readState = (name: string) => readFileSync(path.join(stateDir, name), "utf8");
const ps = (field: string, pid: number) =>
  execFileSync("ps", ["-o", `${field}=`, "-p", String(pid)])
    .toString()
    .trim();

/** The launcher, Postgres and workerd of the stack that is running. */
function roles() {
  const { launcher, children } = JSON.parse(readState("processes.json"));
  return { launcher, postgres: children.at(0), workerd: children.at(-1) };
}

async function expectNothingLeft(run: Run): Promise<void> {
  await run.closed;
  await expect.poll(() => run.processes().filter(isRunning), PATIENCE).toEqual([]);
  expect(existsSync(path.join(stateDir, "processes.json"))).toBe(false);
}

async function expectRefusal(run: Run, message: RegExp): Promise<void> {
  expect(await run.closed).toBe(1);
  expect(run.output.stderr.trimEnd().split("\n")).toEqual([expect.stringMatching(message)]);
}

test("a busy port and bad settings each get one line, before anything slow starts", async () => {
  const busy = await reservePort(0);
  onTestFinished(() => busy.release());
  await Promise.all([
    expectRefusal(start({ STATE_DIR: "busy", PORT: String(busy.port) }), /^Port \d+ is already in use/),
    expectRefusal(start({ PORT: "http" }), /PORT must be/),
    expectRefusal(start({ STATE_DIR: "bad", ENCRYPTION_KEY: "short" }), /ENCRYPTION_KEY must be/),
  ]);
  expect(readdirSync(path.join(checkout, "bad"))).not.toContain("postgres");
});

test("a signal during the first start leaves no process", async () => {
  const run = start();
  await vi.waitUntil(() => run.processes() && existsSync(path.join(stateDir, "postgres/draft")), PATIENCE);
  run.processes();
  process.kill(run.pid, "SIGTERM");
  await expectNothingLeft(run);
  expect(run.output).toEqual({ stdout: "", stderr: "" });
});

test("it prints a curl line that gets a token, runs beside another stack, and stops on Ctrl-C", async () => {
  const envFile = path.join(checkout, ".env");
  writeFileSync(envFile, "\uFEFFOIDC_ISSUER=https://id.example.com\r\nPORT=overridden\r\n");
  onTestFinished(() => rmSync(envFile));
  const run = start();
  const other = start({ STATE_DIR: path.join(dir, "other state") });
  const [url, otherUrl] = await Promise.all([run.ready(), other.ready()]);

  const curlLine = run.output.stdout.split("\n").find((line) => line.includes("curl"))!;
  const answer = execFileSync("sh", ["-c", curlLine], { cwd: "/", env: { PATH: process.env.PATH }, encoding: "utf8" });
  const claims = JSON.parse(Buffer.from(JSON.parse(answer).access_token.split(".")[1], "base64url").toString());
  expect(claims.iss).toBe("https://id.example.com");

  const adminEnv = parseEnv(readState("admin.env"));
  expect(adminEnv.AGENTIDP_API_URL).toBe(url);
  for (const secret of [adminEnv.AGENTIDP_CLIENT_SECRET, adminEnv.OPERATOR_TOKEN]) {
    expect(run.output.stdout + run.output.stderr).not.toContain(secret);
  }
  for (const name of ["admin.env", "encryption-key.secret", "operator-token.secret", "postgres-password.secret"]) {
    expect(statSync(path.join(stateDir, name)).mode & 0o777).toBe(0o600);
  }

  const { postgres } = roles();
  const binaries = path.dirname(ps("args", postgres.pid).split(" -D ")[0]!);
  expect(Number(ps("uid", postgres.pid))).toBe(isRoot ? 65534 : process.getuid?.());
  expect(binaries.includes("check out")).toBe(!isRoot);
  expect(statSync(dir).mode & 0o777).toBe(0o700);

  await expectRefusal(start(), /is in use by a running stack/);
  expect(await tokenStatus(otherUrl, readAdmin(stateDir)!)).toBe(401);

  process.kill(-run.pid, "SIGINT");
  await expectNothingLeft(run);
  expect(run.output.stderr).not.toContain("unexpectedly");
  expect(existsSync(binaries)).toBe(!isRoot);
  expect(await tokenStatus(otherUrl, readAdmin(path.join(dir, "other state"))!)).toBe(200);
});

const linkIn = (output: string) => ({ signInUrl: output.split(/\s/).find((word) => word.includes("/sign-in#"))! });

/** A new browser that has opened the link and pressed Continue. */
async function signInWith(link: { signInUrl: string }): Promise<Visitor> {
  const { origin, pathname } = new URL(link.signInUrl);
  const visitor = new Visitor({ id: pathname.split("/")[2], issuer: origin, server: new Server({ url: origin }) });
  await must(200, visitor.useLink(link));
  return visitor;
}

async function stop(run: Run): Promise<void> {
  process.kill(-run.pid, "SIGINT");
  await run.closed;
}

test("its link signs the admin in, and those of a second start, the CLI and the demo end no session", async () => {
  const first = start();
  const url = await first.ready();
  expect(first.output.stdout).toContain("`npx agentidp dashboard` makes another");
  const link = linkIn(first.output.stdout);
  const visitor = await signInWith(link);
  const me = await must(200, (await visitor.api()).get("me"));
  expect(me).toMatchObject({ ...LOCAL_PERSON, role: "admin" });
  await must(400, visitor.useLink(link));
  await stop(first);

  const second = start({ PORT: new URL(url).port });
  await second.ready();
  const env = { PATH: process.env.PATH, HOME: checkout, npm_config_offline: "true" };
  const fromCli = await promisify(execFile)("npx", ["--no", "agentidp", "dashboard"], { cwd: checkout, env });
  const demo = runNpm(checkout, "demo");
  expect(await demo.closed).toBe(0);
  for (const { stdout } of [second.output, fromCli, demo.output]) {
    const api = await (await signInWith(linkIn(stdout))).api();
    expect((await must(200, api.get("me"))).personId).toBe(me.personId);
  }
  const api = await visitor.api();
  expect((await must(200, api.get("audit?action=person.recovered"))).total).toBe(0);
  const [lead] = (await must(200, api.get("people?email=support-lead@example.com"))).data;
  expect((await must(200, api.get(`agents?sponsorId=${lead.personId}`))).total).toBe(3);
  await stop(second);
});

test("a start while its database is down warns, and still prints a link that signs in", async () => {
  mkdirSync(path.join(dir, "external"));
  const { postgres, databaseUrl } = await startPostgres(path.join(dir, "external"));
  onTestFinished(() => postgres.stop());
  const env = { STATE_DIR: "outage", DATABASE_URL: await createDatabase(databaseUrl, "outage") };
  const first = start(env);
  await first.ready();
  await stop(first);
  await postgres.stop();

  const second = start(env);
  const url = await second.ready();
  expect(second.output.stderr).toContain("Warning: Cannot connect");
  expect(second.output.stdout).toMatch(/`STATE_DIR='.*outage' npx agentidp dashboard`/);
  expect(await tokenStatus(url, readAdmin(path.join(checkout, "outage"))!)).toBe(200);
  expect(await (await signInWith(linkIn(second.output.stdout))).isSignedIn()).toBe(true);
});

test("it recovers from kill -9 of the launcher and of everything, and stops on SIGHUP", async () => {
  const first = start();
  const url = await first.ready();
  const admin = readAdmin(stateDir)!;
  sendSignal(roles().launcher, "SIGKILL");
  expect(await tokenStatus(url, admin)).toBe(200);

  const second = start({ PORT: new URL(url).port });
  expect(await second.ready()).toBe(url);
  expect(first.processes().filter(isRunning)).toEqual([]);
  for (const member of second.processes()) sendSignal(member, "SIGKILL");
  await second.closed;
  // As after a reboot, when the old postmaster's id has gone to some other process.
  const pidFile = path.join(stateDir, "postgres/data/postmaster.pid");
  writeFileSync(pidFile, readFileSync(pidFile, "utf8").replace(/^\d+/, String(process.pid)));

  const third = start();
  const newUrl = await third.ready();
  expect(parseEnv(readState("admin.env"))).toMatchObject({
    AGENTIDP_API_URL: newUrl,
    AGENTIDP_CLIENT_ID: admin.clientId,
  });
  expect(await tokenStatus(newUrl, admin)).toBe(200);
  process.kill(-third.pid, "SIGHUP");
  await expectNothingLeft(third);
});

test("it shuts down when npm is killed", async () => {
  const run = start();
  await run.ready();
  process.kill(run.pid, "SIGKILL");
  await expectNothingLeft(run);
});

test("it shuts down and fails when workerd dies", async () => {
  const run = start();
  await run.ready();
  sendSignal(roles().workerd, "SIGKILL");
  await expectNothingLeft(run);
  expect(await run.closed).toBe(1);
  expect(run.output.stderr).toContain("workerd ended unexpectedly (SIGKILL).");
});
