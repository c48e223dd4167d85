import { existsSync, mkdirSync, statSync } from "node:fs";
import path from "node:path";
import { decodeJwt } from "jose";
import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { newPerson } from "../support/people.ts";
import { server } from "../support/shared.ts";
import { loginOf, newShell } from "./support.ts";

const FILE = ".config/agentidp/logins/default.json";

async function setUp(role = "admin") {
  const org = await server.newOrganization();
  return { org, person: await newPerson(org, role), ...newShell() };
}

/** Starts a login, and gives the address to which the person's browser would be sent back. */
async function decide({ org, person, start }, { allow = true, command = `login --issuer ${org.issuer}` } = {}) {
  const { output, done } = start(`${command} --no-browser`);
  await expect.poll(() => output.stderr, { timeout: 20_000 }).toMatch(/^http.*\n/m);
  const { search: query } = new URL(/^http.*/m.exec(output.stderr)[0]);
  const { state } = await must(200, person.visitor.post("authorize/review", { query }));
  const { url } = await must(200, person.visitor.post("authorize/decision", { state, allow }));
  return { callback: new URL(url), done };
}

async function logIn(world, options) {
  const { callback, done } = await decide(world, options);
  await fetch(callback);
  return done;
}

const subjectOf = async ({ json }, options) => decodeJwt((await json("token get", options)).accessToken).sub;

test("a person logs in, works under their own name from several processes, and logs out", async () => {
  const world = await setUp();
  const { org, person, home, json, run, read, write } = world;
  expect(await logIn(world)).toMatchObject({ code: 0, stdout: "" });
  expect(statSync(path.join(home, FILE)).mode & 0o777).toBe(0o600);
  const first = read(FILE);

  // A command that was killed has left its lock.
  const ended = world.start("--version");
  await ended.done;
  write(`${FILE}.lock`, String(ended.child.pid));
  expect(await Promise.all([1, 2, 3].map(() => subjectOf(world)))).toEqual(Array(3).fill(person.party));
  expect(read(FILE)).not.toBe(first);
  expect(await json("grants list")).toMatchObject([{ clientId: "agentidp-cli", personId: person.personId }]);
  expect(await subjectOf(world, { env: loginOf(org.adminClient) })).toBe(org.adminClient.clientId);

  const { accessToken } = await json("token get");
  await json("logout");
  expect(existsSync(path.join(home, FILE))).toBe(false);
  await must(401, server.as(accessToken).get("me"));
  expect((await must(200, org.admin.get("grants"))).data).toEqual([]);
  expect(await run("logout")).toMatchObject({ code: 0, stderr: "No person is logged in.\n" });
});

test("a person who is the last admin is asked before they stop themselves", async () => {
  const world = await setUp();
  await logIn(world);
  await world.json(`agents suspend ${world.org.adminClient.clientId}`);
  for (const command of ["suspend", "remove", "update --role member"]) {
    const { child, output, done } = world.onTerminal(`people ${command} ${world.person.personId}`);
    await expect.poll(() => output.stdout, { timeout: 20_000 }).toContain("is the organization's last admin. Go on?");
    child.stdin.write("n\n");
    expect((await done).code).toBe(8);
  }
});

test("the local stack names the issuer, and a login that has ended does not fall back to its admin", async () => {
  const world = await setUp("member");
  const { org, person, home, run, write } = world;
  const variables = { ...loginOf(org.adminClient), AGENTIDP_ORGANIZATION_ISSUER: org.issuer };
  mkdirSync(path.join(home, ".data"));
  write(
    ".data/admin.env",
    Object.entries(variables).reduce((text, pair) => `${text}${pair.join("=")}\n`, ""),
  );
  expect((await logIn(world, { command: "login" })).code).toBe(0);
  expect(await subjectOf(world)).toBe(person.party);

  await must(200, org.admin.patch(person.path, { status: "suspended" }));
  for (let attempt = 0; attempt < 2; attempt++)
    expect(await run("agents list")).toMatchObject({ code: 3, stderr: expect.stringContaining("agentidp login") });
  await run("logout");
  expect(await subjectOf(world)).toBe(org.adminClient.clientId);
});

test("a second login ends the first, and another server is not sent the person's token", async () => {
  const world = await setUp();
  await logIn(world);
  const { accessToken } = await world.json("token get");
  await logIn(world, { command: "login" });
  await must(401, server.as(accessToken).get("me"));
  expect(await subjectOf(world)).toBe(world.person.party);
  const elsewhere = await world.run("token get", { env: { AGENTIDP_API_URL: `${server.url}/another` } });
  expect(elsewhere.stderr).toContain("No agent is set");
});

test("an answer with another state is ignored, and one from another issuer is refused", async () => {
  const world = await setUp();
  const { callback, done } = await decide(world);
  const changed = (name) => callback.href.replace(`${name}=`, `${name}=x`);
  expect((await fetch(changed("state"))).status).toBe(400);
  await fetch(changed("iss"));
  expect(await done).toMatchObject({ code: 3, stderr: expect.stringContaining("did not come from") });
  expect(existsSync(path.join(world.home, FILE))).toBe(false);
});

test("a denial, a wait that runs out and a missing issuer are each explained", async () => {
  const world = await setUp();
  const { org, run } = world;
  expect(await logIn(world, { allow: false })).toMatchObject({ code: 3, stderr: expect.stringContaining("refused") });
  const late = await run(`login --issuer ${org.issuer} --timeout 1`, { env: { BROWSER: "./no-such-browser" } });
  expect(late).toMatchObject({ code: 8, stderr: expect.stringMatching(/No browser.*within 1 s/s) });
  for (const command of ["login", `login --issuer ${server.url}`])
    expect(await run(command)).toMatchObject({ code: 2, stderr: expect.stringContaining("--issuer") });
});
