import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { LOCAL_PERSON } from "../../local/admin.ts";
import { withRequester } from "../support/access.ts";
import { must } from "../support/client.ts";
import { signInThrough, startCompanyProvider } from "../support/company-provider.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { invite, newPerson, Visitor } from "../support/people.ts";
import { answering, startProxy } from "../support/proxy.ts";
import { server } from "../support/shared.ts";
import { asAdmin, loginOf, newShell } from "./support.ts";

const PATIENCE = { timeout: 20_000 };
const read = (org, { agentId }) => must(200, org.admin.get(`agents/${agentId}`));

async function signIn(org, signInUrl) {
  const visitor = new Visitor(org);
  await must(200, visitor.useLink({ signInUrl }));
  return visitor;
}

async function withSponsor(org) {
  const person = await newPerson(org);
  return { person, agent: await org.newAgent([], { sponsorId: person.personId }) };
}

test("a person is invited, found, changed, suspended, reactivated and removed", async () => {
  const { org, run, json } = await asAdmin();
  await org.newResource();
  const ada = await json("people invite ada@example.com --role approver --name Ada --scopes files:read");
  expect(ada).toMatchObject({ role: "approver", name: "Ada", scopes: ["files:read"] });
  const visitor = await signIn(org, ada.signInUrl);
  expect((await run("people invite bo@example.com")).stdout).toMatch(/role +member\n.*signInUrl +http/s);
  expect((await run("people invite ADA@example.com")).code).toBe(5);
  expect((await run("people list --role approver")).stdout).toMatch(/^PERSON ID.*\n\S+ +ada@example.com +Ada .*\n$/);
  for (const reference of ["Ada@Example.com", ada.personId, `person:${ada.personId}`])
    expect((await json(`people get ${reference}`)).personId).toBe(ada.personId);
  expect((await run("people get nobody@example.com")).code).toBe(4);

  expect((await run("people update ada@example.com")).code).toBe(2);
  const changed = await json(["people", "update", ada.email, "--role", "auditor", "--no-name", "--scopes", ""]);
  expect(changed).toMatchObject({ role: "auditor", name: null, scopes: [] });
  expect(await json("people suspend ada@example.com")).toEqual({
    personId: ada.personId,
    status: "suspended",
    agents: [],
  });
  expect(await visitor.isSignedIn()).toBe(false);
  expect((await json("people reactivate ada@example.com")).status).toBe("active");
  expect(await run(`people remove ${ada.personId}`)).toMatchObject({
    code: 8,
    stderr: expect.stringContaining("remove ada@example.com for good"),
  });
  await json("people remove ada@example.com -y");
  expect((await run(`people get ${ada.personId}`)).code).toBe(4);
});

test("an email that two people share is an error that lists both", async () => {
  const { org, run } = await asAdmin();
  await using provider = await startCompanyProvider();
  await provider.connect(org, { autoJoin: { role: "member" } });
  const invited = await invite(org, "admin");
  const joined = await must(200, signInThrough(provider, new Visitor(org), { sub: "a", email: invited.email }));
  const { code, stderr } = await run(`people suspend ${invited.email}`);
  expect(code).toBe(2);
  expect(stderr).toContain(`${invited.personId}  admin, active`);
  expect(stderr).toContain(`${joined.personId}  member, active, signs in at ${provider.issuer}`);
  expect((await must(200, org.admin.get("people?status=suspended"))).total).toBe(0);
});

test("a link asks first only where it is a recovery", async () => {
  const { org, run } = await asAdmin();
  const { email } = await invite(org);
  const visitor = await signIn(org, (await run(`people link ${email}`)).stdout.trim());
  expect(await run(`people link ${email}`)).toMatchObject({
    code: 8,
    stdout: "",
    stderr: expect.stringContaining("recovery"),
  });
  expect(await visitor.isSignedIn()).toBe(true);
  const { stdout, stderr } = await run(`people link ${email} --yes`);
  expect(stderr).toContain("This was a recovery");
  expect(await visitor.isSignedIn()).toBe(false);
  expect(await (await signIn(org, stdout.trim())).isSignedIn()).toBe(true);
});

test("the agents of someone who leaves are shown, and reassigned or suspended by a flag", async () => {
  const { org, run, json } = await asAdmin();
  const [{ person, agent }, successor, other] = [await withSponsor(org), await invite(org), await org.newAgent()];
  const ended = await org.newAgent([], { sponsorId: person.personId });
  await must(204, org.admin.delete(`agents/${ended.agentId}`));

  expect((await run(`people suspend ${person.email} --suspend-agents --reassign-to ${successor.email}`)).code).toBe(2);
  const mistyped = await run(`people suspend ${person.email} --reassign-to nobody@example.com`);
  expect(mistyped).toMatchObject({ code: 4, stderr: expect.stringContaining(`--sponsor ${person.personId}`) });
  expect(await person.visitor.isSignedIn(), "the stop holds all the same").toBe(false);
  const shown = await run(`people suspend ${person.email}`);
  expect(shown.stdout.trim().split("\n").slice(1)).toEqual([expect.stringMatching(`^${agent.agentId}.*active$`)]);

  expect((await json(`people remove ${person.email} -y --reassign-to ${successor.email}`)).reassigned).toBe(1);
  expect(await read(org, agent)).toMatchObject({ sponsorId: successor.personId, status: "active" });
  expect(await json(`people suspend ${successor.email} --suspend-agents`)).toMatchObject({
    suspended: 1,
    agents: [{ agentId: agent.agentId, status: "suspended" }],
  });
  expect((await read(org, other)).status).toBe("active");
});

test("on a terminal, it offers to reassign or suspend them", async () => {
  const { org, onTerminal } = await asAdmin();
  const successor = await invite(org);
  async function agentAfter(...answers) {
    const { person, agent } = await withSponsor(org);
    const { child, output, done } = onTerminal(`people suspend ${person.personId}`);
    for (const [index, answer] of answers.entries()) {
      await expect.poll(() => output.stdout, PATIENCE).toContain(["[r/s/L]", "new sponsor's"][index]);
      child.stdin.write(`${answer}\r`);
    }
    expect((await done).code).toBe(0);
    const { status, sponsorId } = await read(org, agent);
    return [status, sponsorId === successor.personId];
  }
  expect(await agentAfter("")).toEqual(["active", false]);
  expect(await agentAfter("s")).toEqual(["suspended", false]);
  expect(await agentAfter("r", successor.email)).toEqual(["active", true]);
});

test.for(["suspend", "remove"])("%s by id works with org:admin alone, while every read fails", async (verb) => {
  const org = await server.newOrganization();
  const { person, agent } = await withSponsor(org);
  const proxy = await startProxy(server.url);
  proxy.fault = async (exchange) => {
    if (!exchange.line.startsWith("GET ")) return false;
    await answering(503, { code: "SERVICE_UNAVAILABLE", message: "Not now" }, { "Retry-After": "60" })(exchange);
    return true;
  };
  const { json } = newShell({ ...loginOf(await org.newAgent(["org:admin"])), AGENTIDP_API_URL: proxy.url });
  expect(await json(`people ${verb} ${person.personId} -y --suspend-agents`)).toMatchObject({
    suspended: 1,
    agents: null,
  });
  expect(proxy.seen.findIndex((line) => line.startsWith("GET "))).toBe(proxy.seen.length - 1);
  expect([await person.visitor.isSignedIn(), (await read(org, agent)).status]).toEqual([false, "suspended"]);
});

test("agents are registered, listed, changed, suspended, exported and imported with a sponsor", async () => {
  const { org, run, json, write, read: readFile } = await asAdmin();
  const [ada, bo] = [await invite(org), await invite(org)];
  const agent = await json(`agents register a@example.com --owner lab --sponsor ${ada.email}`);
  expect(await json(`agents list --sponsor ${ada.email}`)).toMatchObject([{ agentId: agent.agentId }]);
  await run("agents export --output all.csv");
  expect(readFile("all.csv")).toMatch(new RegExp(`"sponsorId".*"${ada.personId}"`, "s"));
  expect((await json(`agents update a@example.com --sponsor ${bo.personId}`)).sponsorId).toBe(bo.personId);
  expect((await json("agents update a@example.com --no-sponsor")).sponsorId).toBeUndefined();
  await json("agents import all.csv --update");
  expect((await read(org, agent)).sponsorId).toBe(ada.personId);
  expect((await run(`agents suspend --sponsor ${ada.email}`)).code).toBe(8);
  expect(await json(`agents suspend --sponsor ${ada.email} -y`)).toEqual({ suspended: 1 });

  const unknown = randomUUID();
  const rows = [bo.personId, unknown].map((id, index) => `${index}@example.com,router,1.0.0,ops,staging,${id}`);
  write("new.csv", ["email,type,version,owner,env,sponsor", ...rows].join("\n"));
  expect((await run("agents import new.csv")).stderr).toContain(`there is no active person ${unknown}`);
  const peer = loginOf(await org.newAgent(["agents:read", "agents:write"]));
  expect((await run("agents import new.csv", { env: peer })).stderr).toContain("needs the scope org:admin");
  expect(await json(`agents list --sponsor ${bo.email}`)).toEqual([]);
});

test("a person is shown by name in requests, chains and the audit log, also once removed", async () => {
  const { org, agent, newRecord, ask } = await withRequester(server, "review");
  const { run, json, start } = newShell(loginOf(org.adminClient));
  const [ada, bo] = [await newPerson(org, "admin", { name: 'Ada "> Root' }), await newPerson(org, "approver")];
  const [adaShown, boShown] = [`${ada.party} "Ada \\"> Root"`, `${bo.party} "${bo.email}"`];
  const { token } = await must(201, server.delegate(ada.api.token, agent, "access:request"));
  const request = await ask(await newRecord({ value: "v" }), {}, server.as(token));
  const chain = `${adaShown} > ${agent.agentId} (unproven)`;
  for (const command of ["access list", "delegate list"]) expect((await run(command)).stdout).toContain(chain);
  expect((await run("delegate verify", { input: token })).stdout).toContain(adaShown);
  const { stderr } = await run(`access approve ${request.requestId}`);
  expect(stderr).toContain(`The caller may be ${adaShown}.`);
  expect(stderr).toContain(`approve the request of ${chain}`);

  await must(200, bo.api.post(`${request.path}/approve`));
  expect((await run(`audit list --actor person:${bo.email} --action access.approved`)).stdout).toContain(boShown);
  await must(204, org.admin.delete(bo.path));
  expect((await run(`access get ${request.requestId}`)).stdout).toMatch(new RegExp(`decidedBy +${boShown}\n`));
  expect((await json(`access get ${request.requestId}`)).decidedBy).toBe(bo.party);
  expect((await run("audit list --action person.removed")).stdout).toContain(boShown);
  expect((await run(`audit list --agent ${ada.party}`)).stdout).toContain(
    `person:…${ada.personId.slice(-8)} "Ada \\"> Root" > unproven:…${agent.agentId.slice(-8)}`,
  );
  const { output } = start("audit tail --action person.signed_in");
  await expect.poll(() => output.stdout, PATIENCE).toContain(`${boShown}  ${boShown}  link`);

  const reader = loginOf(await org.newAgent(["agents:read"]));
  expect((await run("delegate list", { env: reader })).stdout, "without the names").toContain(`${ada.party} > `);
});

test("dashboard prints links that are no recovery, for the local admin or another", async () => {
  const org = await server.newOrganization();
  const { run, json } = newShell({ ...loginOf(org.adminClient), OPERATOR_TOKEN: server.operatorToken });
  const visitor = await signIn(org, (await run("dashboard")).stdout.trim());
  const me = await must(200, (await visitor.api()).get("me"));
  expect(me).toMatchObject({ ...LOCAL_PERSON, role: "admin" });
  expect(await json("dashboard")).toMatchObject({ personId: me.personId, kind: "operator" });
  expect(await visitor.isSignedIn()).toBe(true);

  const [admin, member] = [await invite(org, "admin"), await invite(org)];
  const withoutAgent = { env: { AGENTIDP_CLIENT_ID: "" } };
  const link = await json(`dashboard --email ${admin.email} --organization ${org.id}`, withoutAgent);
  expect(link.personId).toBe(admin.personId);
  expect((await run(`dashboard --email ${member.email}`)).code).toBe(5);
  expect((await run("dashboard", { env: { OPERATOR_TOKEN: "" } })).stderr).toContain("operator's token");
  // The same server, by a spelling of its address that the local stack never uses.
  const deployed = { env: { AGENTIDP_API_URL: server.url.replace("127.0.0.1", "[::ffff:127.0.0.1]") } };
  expect((await run("dashboard", deployed)).stderr).toContain("say whom the link is for with --email");
});

test("an organization is created, or signed up for, with a first person", async () => {
  await using stack = await startOwnStack({ OPEN_SIGNUP: "true" });
  const { run, json } = newShell({});
  const env = { AGENTIDP_API_URL: stack.url, OPERATOR_TOKEN: stack.operatorToken };
  const created = await json("organizations create One --person ada@example.com --person-name Ada", { env });
  expect(created.person).toMatchObject({ email: "ada@example.com", name: "Ada", role: "admin" });
  expect((await run("organizations create Two --person-name Ada", { env })).code).toBe(2);

  const { stdout } = await run(`organizations sign-up Three --url ${stack.url} --person bo@example.com`);
  const field = (name) => new RegExp(`^${name} +(\\S+)$`, "m").exec(stdout)[1];
  const org = { id: field("organizationId"), issuer: stack.url, server: stack.server };
  const api = await (await signIn(org, field("signInUrl"))).api();
  expect(await must(200, api.get("me"))).toMatchObject({ email: "bo@example.com", role: "admin" });
});
