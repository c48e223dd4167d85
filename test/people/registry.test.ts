import { decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { withRequester } from "../support/access.ts";
import { agentFields, inParallel, must, tally } from "../support/client.ts";
import { startOwnStack } from "../support/own-stack.ts";
import { invite, newPerson, Visitor } from "../support/people.ts";
import { server } from "../support/shared.ts";

test("people are invited, listed, changed and removed, and the log says by whom", async () => {
  const org = await server.newOrganization({ person: { email: "ada@example.com", name: "Ada" } });
  await org.newResource();
  const visitor = new Visitor(org);
  await must(200, visitor.useLink(org.firstPerson));
  const [ada, party] = [await visitor.api(), `person:${org.firstPerson.personId}`];
  expect(await must(200, ada.get("me"))).toMatchObject({
    name: "Ada",
    role: "admin",
    lastSignedInAt: expect.any(String),
  });

  const bo = await must(201, ada.post("people", { email: "bo@example.com", role: "auditor", scopes: ["files:read"] }));
  expect(bo).toMatchObject({ name: null, status: "active", scopes: ["files:read"], lastSignedInAt: null });
  expect(bo.personId.slice(0, 13)).toBe(org.id.slice(0, 13));
  const path = `people/${bo.personId}`;
  expect(await must(200, ada.patch(path, { name: "Bo", role: "approver" }))).toMatchObject({
    name: "Bo",
    role: "approver",
  });
  const emails = async (query) => (await must(200, ada.get(`people?${query}`))).data.map(({ email }) => email);
  expect([await emails(""), await emails("role=admin"), await emails("email=BO@example.com")]).toEqual([
    [bo.email, "ada@example.com"],
    ["ada@example.com"],
    [bo.email],
  ]);

  await must(204, ada.delete(path));
  for (const call of [
    ada.get(path),
    ada.patch(path, { status: "active" }),
    ada.delete(path),
    ada.post(`${path}/sign-in-link`),
  ])
    await must(404, call);
  expect((await must(200, ada.get("person-names"))).data.map(({ name }) => name)).toEqual(["Bo", "Ada"]);
  await must(400, new Visitor(org).useLink(bo));
  await invite(org, "member", { email: bo.email });

  const events = await org.events({ involving: `person:${bo.personId}` });
  expect(events.map(({ action, actorId }) => [action, actorId])).toEqual(
    ["created", "updated", "removed"].map((verb) => [`person.${verb}`, party]),
  );
  expect(events[1].metadata.changes).toEqual({
    name: { from: null, to: "Bo" },
    role: { from: "auditor", to: "approver" },
  });
  expect(JSON.stringify(await org.events())).not.toContain(bo.signInUrl.slice(-40));
  expect((await org.verifyChain()).verified).toBe(true);
});

test("bad input is refused by name, and an email is invited once", async () => {
  const org = await server.newOrganization();
  const good = { email: "cy@example.com", role: "member" };
  for (const [field, value] of [
    ["email", "cy"],
    ["role", "owner"],
    ["scopes", ["org:admin"]],
    ["scopes", ["unknown"]],
    ["name", " "],
  ])
    expect((await must(400, org.admin.post("people", { ...good, [field]: value }))).details.field).toBe(field);
  const answers = await inParallel(4, (index) =>
    org.admin.post("people", { ...good, email: index % 2 ? good.email : "CY@example.com" }),
  );
  expect(tally(answers.map(({ status }) => status))).toEqual({ 201: 1, 409: 3 });
});

describe("a person is shut out at their next request", () => {
  test.for([
    ["suspended", (org, { path }) => must(200, org.admin.patch(path, { status: "suspended" }))],
    [
      "suspended and renamed",
      (org, { path }) => must(200, org.admin.patch(path, { status: "suspended", name: "Gone" })),
    ],
    ["removed", (org, { path }) => must(204, org.admin.delete(path))],
  ])("once %s, with their links and all that they delegated", async ([, stop]) => {
    const org = await server.newOrganization();
    const { identifier } = await org.newResource();
    const [person, agent] = [await newPerson(org, "admin", { scopes: ["files:read"] }), await org.newAgent()];
    const link = await must(201, person.api.post(`${person.path}/sign-in-link`));
    const { token } = await must(201, server.delegate(person.api.token, agent, "files:read", { resource: identifier }));
    expect(decodeJwt(token)).toMatchObject({ iss: org.issuer, sub: person.party, act: { sub: agent.agentId } });
    await must(403, server.delegate(person.api.token, agent, "files:write", { resource: identifier }));

    await stop(org, person);
    await org.admin.patch(person.path, { status: "active" });
    await must(401, person.api.get("me"));
    expect([await person.visitor.isSignedIn(), await org.isActive(token)]).toEqual([false, false]);
    await must(400, new Visitor(org).useLink(link));
    // Verifiers of the first release match this kind of entry against `sub`.
    expect((await must(200, org.admin.get("revocations"))).data).toMatchObject([
      { type: "agent", agentId: person.party },
    ]);
  });

  test("also with Postgres down, through a crash, and Postgres hears of it later", async () => {
    await using stack = await startOwnStack();
    const org = await stack.server.newOrganization();
    await org.newResource();
    const [admin, suspended, removed] = await inParallel(3, () => newPerson(org, "admin", { scopes: ["files:read"] }));
    const [agent, late] = [await org.newAgent(undefined, { sponsorId: removed.personId }), await invite(org)];
    await stack.postgres.stop();
    expect((await must(200, admin.api.get("people"))).total).toBe(4);
    await must(200, admin.api.patch(suspended.path, { status: "suspended", scopes: [] }));
    await must(204, admin.api.delete(removed.path));
    expect(await must(200, admin.api.post("agents/suspend", { sponsorId: removed.personId }))).toEqual({
      suspended: 1,
    });
    await stack.restart();
    for (const { api, visitor } of [suspended, removed])
      expect([(await api.get("me")).status, await visitor.isSignedIn()]).toEqual([401, false]);
    await must(403, stack.server.requestToken(agent));
    await must(200, new Visitor(org).useLink(late));
    await admin.visitor.api();

    await stack.postgres.start();
    const read = () => stack.server.sql("select status, scopes from people where status <> 'active' order by status");
    await expect.poll(read, { timeout: 40_000, interval: 250 }).toEqual([
      { status: "removed", scopes: ["files:read"] },
      { status: "suspended", scopes: [] },
    ]);

    await must(200, org.admin.get("audit"));
    await stack.wipeOrganizations();
    await org.refresh();
    expect(await admin.visitor.isSignedIn()).toBe(false);
    expect((await must(200, org.admin.get(suspended.path))).status).toBe("suspended");
    expect((await must(201, org.admin.post(`${admin.path}/sign-in-link`))).kind).toBe("recovery");
  });

  test("whatever changes to them were under way", async () => {
    const org = await server.newOrganization();
    const person = await newPerson(org, "admin");
    const changes = Array.from({ length: 12 }, (_, index) =>
      person.api.patch(person.path, { name: `Name ${index}`, status: "active" }),
    );
    await Promise.race(changes);
    await must(200, org.admin.patch(person.path, { status: "suspended" }));
    await Promise.all(changes);
    expect((await must(200, org.admin.get(person.path))).status).toBe("suspended");
    await org.events();
    expect(await server.sql("select status from people where person_id = $1", [person.personId])).toEqual([
      { status: "suspended" },
    ]);
  });

  test("when their organization is suspended, for good", async () => {
    const org = await server.newOrganization();
    const { visitor } = await newPerson(org, "admin");
    await org.change({ status: "suspended" });
    await org.change({ status: "active" });
    expect(await visitor.isSignedIn()).toBe(false);
  });
});

test("a lower role or fewer scopes end a person's tokens, and their session goes on", async () => {
  const org = await server.newOrganization();
  await org.newResource();
  const { path, visitor } = await newPerson(org, "admin", { scopes: ["files:read", "files:write"] });
  for (const [change, status] of [
    [{ name: "Same" }, 200],
    [{ scopes: ["files:read"] }, 401],
    [{ scopes: ["files:write"] }, 401],
    [{ role: "auditor" }, 401],
    [{ role: "approver" }, 200],
  ]) {
    const before = await visitor.api();
    expect(await must(200, org.admin.patch(path, change))).toMatchObject(change);
    await must(status, before.get("me"));
  }
  expect(decodeJwt((await visitor.api()).token).scope).toBe("agents:read audit:read access:approve");
});

test("agents cannot use up what an admin needs to sign in, find a culprit and stop it", async () => {
  const org = await server.newOrganization();
  const [invited, rogue] = [await invite(org, "admin"), await org.newAgent()];
  await must(200, org.admin.put("agent-limits", { requestsPerMinute: 1, maxCallsPerDay: 0 }));
  await org.change({ limits: { maxCallsPerDay: 0, maxTokensPerDay: 0 } });
  const visitor = new Visitor(org);
  await must(200, visitor.useLink(invited));
  const api = await visitor.api();
  for (const path of ["me", "organization", "agents", "audit", "people"]) await must(200, api.get(path));
  expect(await must(200, api.patch(`agents/${rogue.agentId}`, { status: "suspended" }))).toMatchObject({
    suspendedByAdmin: true,
  });
});

test("a person approves under their own name, and never what was asked on their own authority", async () => {
  const { org, agent, newRecord, ask, read } = await withRequester(server, "review");
  const [admin, approver] = [await newPerson(org, "admin"), await newPerson(org, "approver")];
  const record = await newRecord({ value: "v" });
  const { token } = await must(201, server.delegate(admin.api.token, agent, "access:request"));
  const [own, other] = [await ask(record, {}, server.as(token)), await ask(record)];
  expect(await read(own)).toMatchObject({ personId: admin.personId, delegators: [], unprovenActors: [agent.agentId] });

  expect((await must(403, admin.api.post(`${own.path}/approve`))).message).toMatch(/own request/);
  await must(200, admin.api.post(`${other.path}/approve`));
  expect(await must(200, approver.api.post(`${own.path}/approve`))).toMatchObject({
    status: "ISSUED",
    decidedBy: approver.party,
  });
  expect((await org.events({ action: "access.approved" })).map(({ actorId }) => actorId)).toEqual([
    admin.party,
    approver.party,
  ]);

  await must(200, org.admin.patch(admin.path, { status: "suspended" }));
  await expect.poll(async () => (await read(own)).status, { timeout: 20_000 }).toBe("EXPIRED");
});

test("a recovery ends the requests that wait on the person's authority, whose delegations can be listed", async () => {
  const { org, agent, newRecord, ask } = await withRequester(server, "review");
  const admin = await newPerson(org, "admin");
  const { token } = await must(201, server.delegate(admin.api.token, agent, "access:request"));
  const request = await ask(await newRecord({ value: "v" }), {}, server.as(token));
  expect((await must(200, org.admin.get(`delegation-chains?delegator_id=${admin.party}`))).total).toBe(1);
  await must(201, org.admin.post(`${admin.path}/sign-in-link`));
  await must(409, org.admin.post(`${request.path}/approve`));
});

test("the organization's default limits hold every person but an admin", async () => {
  const org = await server.newOrganization();
  const [member, admin] = [await newPerson(org), await newPerson(org, "admin")];
  await must(200, org.admin.put("agent-limits", { maxCallsPerDay: 2 }));
  const statuses = async ({ api }) =>
    (await inParallel(4, () => api.get("agent-info"))).map(({ status }) => status).sort();
  expect(await statuses(member)).toEqual([200, 200, 429, 429]);
  expect(await statuses(admin)).toEqual([200, 200, 200, 200]);
});

test("only an admin names a sponsor, who must be an active person here, and whose agents can be found and moved", async () => {
  const [org, other] = await inParallel(2, () => server.newOrganization());
  const [leaver, heir, stranger] = [await invite(org), await invite(org), await invite(other)];
  const agent = await org.newAgent(["agents:write", "agents:read"], { sponsorId: leaver.personId });
  const [self, path] = [await server.login(agent), `agents/${agent.agentId}`];
  await must(403, self.patch(path, { sponsorId: null }));
  await must(403, self.post("agents", agentFields({ sponsorId: heir.personId })));
  await must(400, org.admin.patch(path, { sponsorId: stranger.personId }));

  await must(204, org.admin.delete(`people/${leaver.personId}`));
  await must(400, org.admin.post("agents", agentFields({ sponsorId: leaver.personId })));
  const sponsoredBy = async ({ personId }) =>
    (await must(200, org.admin.get(`agents?sponsorId=${personId}`))).data.map(({ agentId }) => agentId);
  expect(await sponsoredBy(leaver)).toEqual([agent.agentId]);
  await must(200, org.admin.patch(path, { sponsorId: heir.personId }));
  expect([await sponsoredBy(leaver), await sponsoredBy(heir)]).toEqual([[], [agent.agentId]]);
  expect(await must(200, org.admin.post("agents/suspend", { sponsorId: leaver.personId }))).toEqual({ suspended: 0 });
});
