import { randomUUID } from "node:crypto";
import { beforeAll, describe, expect, test } from "vitest";
import { agentFields, must } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

let org;
beforeAll(async () => {
  org = await server.newOrganization();
});

describe("registering", () => {
  test("takes organization_id if it is the caller's own", async () => {
    const register = (id) => org.admin.post("agents", agentFields({ organization_id: id }));
    for (const id of [org.id, org.id.toUpperCase()]) await must(201, register(id));
    const other = await server.newOrganization();
    for (const id of [other.id, randomUUID()]) expect((await must(403, register(id))).code).toBe("FORBIDDEN");
    expect((await must(200, other.admin.get("agents"))).total).toBe(1);
  });

  test("fills in the defaults, and the agent reads back the same", async () => {
    const fields = agentFields();
    const agent = await must(201, org.admin.post("agents", fields));
    expect(agent).toEqual({
      ...fields,
      agentId: expect.stringMatching(new RegExp(`^${org.id.slice(0, 13)}-8`)),
      status: "active",
      scopes: ["agents:read"],
      organizationId: org.id,
      did: `did:web:${new URL(server.url).host.replace(":", "%3A")}:agents:${agent.agentId}`,
      isPublic: false,
      mayDelegateTo: [],
      acceptsDelegationFrom: null,
      limits: {},
      createdAt: agent.createdAt,
      updatedAt: agent.createdAt,
    });
    expect(await must(200, org.admin.get(`agents/${agent.agentId.toUpperCase()}`))).toEqual(agent);
  });

  test("keeps awkward text exactly as it came", async () => {
    const fields = agentFields({
      name: `Robert'); drop table agents; -- "\\ {a,b} 日本語 🤖`,
      description: "",
      version: "1.0.0-rc.1+build.5",
      metadata: JSON.parse('{"__proto__": {"a": 1}, "list": [1.5, null, "x"], "": true}'),
    });
    const { agentId } = await must(201, org.admin.post("agents", fields));
    const stored = await must(200, org.admin.get(`agents/${agentId}`));
    expect(stored).toMatchObject(fields);
    expect(Object.keys(stored.metadata).sort()).toEqual(["", "__proto__", "list"]);
  });

  test("an email is unique in its organization only, whatever its case", async () => {
    await must(201, org.admin.post("agents", agentFields({ email: "Éclair@Example.com" })));
    const again = agentFields({ email: "éclair@example.COM" });
    expect((await must(409, org.admin.post("agents", again))).code).toBe("AGENT_ALREADY_EXISTS");
    await must(201, (await server.newOrganization()).admin.post("agents", again));
  });

  test.each([
    ["email", undefined, "is required"],
    ["email", "nobody", "must be an email address"],
    ["agentType", "wizard", "must be one of: screener"],
    ["version", "1.0", "semantic version"],
    ["version", "01.0.0", "semantic version"],
    ["capabilities", ["fine", "a:b:c"], "item 2 must be a word"],
    ["capabilities", "read", "must be an array"],
    ["owner", "   ", "must not be empty"],
    ["owner", "x".repeat(129), "at most 128 characters"],
    ["owner", "a\0b", "NUL"],
    ["name", "\ud800", "unpaired surrogate"],
    ["deploymentEnv", "prod", "must be one of"],
    ["scopes", ["root"], "unknown scope: root"],
    ["endpoint", "javascript:alert(1)", "http or https URL"],
    ["endpoint", "https://user:secret@example.com", "without credentials"],
    ["metadata", [], "must be an object"],
    ["mayDelegateTo", [randomUUID()], "unknown agent"],
    ["status", "active", "not a known field"],
  ])("refuses %s = %j", async (field, value, reason) => {
    const error = await must(400, org.admin.post("agents", agentFields({ [field]: value })));
    expect(error).toMatchObject({
      code: "VALIDATION_ERROR",
      details: { field, reason: expect.stringContaining(reason) },
    });
  });
});

describe("listing", () => {
  test("filters, searches text as text, and pages newest first", async () => {
    const { admin } = await server.newOrganization();
    const ids = [];
    for (const fields of [
      { owner: "red", name: "100% sure" },
      { owner: "red", agentType: "router", name: "1000 sure" },
      { owner: "blue", deploymentEnv: "staging", description: "snake_case ÜBER" },
    ]) {
      ids.push((await must(201, admin.post("agents", agentFields(fields)))).agentId);
    }
    await must(200, admin.patch(`agents/${ids[1]}`, { status: "suspended" }));
    const find = async (query) =>
      (await must(200, admin.get(`agents?${query}`))).data.map((agent) => ids.indexOf(agent.agentId));

    expect(await find("owner=red")).toEqual([1, 0]);
    expect(await find("agentType=router")).toEqual([1]);
    expect(await find("status=suspended&owner=")).toEqual([1]);
    expect(await find("deploymentEnv=staging")).toEqual([2]);
    expect(await find("q=100%25")).toEqual([0]);
    expect(await find("q=_")).toEqual([2]);
    expect(await find("q=%C3%BCber")).toEqual([2]);
    expect(await find("q=%5C")).toEqual([]);
    expect(await find("limit=2&page=2")).toEqual([0, -1]);
    expect(await must(200, admin.get("agents?page=9"))).toEqual({ data: [], total: 4, page: 9, limit: 20 });
  });

  test.each(["page=0", "page=1.5", "page=1e30", "limit=101", "limit=x", "status=gone", "owner=%00", "limit=1&limit=2"])(
    "refuses ?%s",
    async (query) => {
      expect((await must(400, org.admin.get(`agents?${query}`))).details.field).toBe(query.split("=")[0]);
    },
  );
});

describe("changing", () => {
  test("touches only the given fields, and null removes one", async () => {
    const agent = await must(201, org.admin.post("agents", agentFields({ name: "Old" })));
    const changed = await must(200, org.admin.patch(`agents/${agent.agentId}`, { version: "2.0.0", name: null }));
    expect(changed).toEqual({ ...agent, version: "2.0.0", name: undefined, updatedAt: changed.updatedAt });
    expect(changed.updatedAt > agent.updatedAt).toBe(true);
    expect(await must(200, org.admin.get(`agents/${agent.agentId}`))).toEqual(changed);

    expect(await must(200, org.admin.patch(`agents/${agent.agentId}`, { version: "2.0.0" }))).toEqual(changed);
    const events = await org.events({ agentId: agent.agentId, action: "agent.updated" });
    expect(events.map((event) => event.metadata.fields.sort())).toEqual([["name", "version"]]);
  });

  test.each(["agentId", "email", "createdAt"])("%s is immutable", async (field) => {
    const error = await must(400, org.admin.patch(`agents/${org.adminClient.agentId}`, { [field]: "x" }));
    expect(error).toMatchObject({ code: "IMMUTABLE_FIELD", details: { field } });
  });

  test("decommissioning is for good, revokes the credentials and keeps the record", async () => {
    const agent = await org.newAgent();
    const path = `agents/${agent.agentId}`;
    await must(204, org.admin.delete(path));

    expect((await must(200, org.admin.get(path))).status).toBe("decommissioned");
    expect((await must(200, org.admin.get(`${path}/credentials`))).data).toMatchObject([{ status: "revoked" }]);
    expect((await must(409, org.admin.delete(path))).code).toBe("AGENT_ALREADY_DECOMMISSIONED");
    expect((await must(403, org.admin.patch(path, { status: "active" }))).code).toBe("AGENT_DECOMMISSIONED");
    expect((await must(403, org.admin.post(`${path}/credentials`))).code).toBe("AGENT_NOT_ACTIVE");
    expect((await must(403, server.requestToken(agent))).error).toBe("unauthorized_client");
    expect((await org.events({ agentId: agent.agentId })).map((event) => event.action)).toEqual([
      "agent.created",
      "credential.generated",
      "credential.revoked",
      "agent.decommissioned",
      "auth.failed",
    ]);
  });
});

describe("without org:admin", () => {
  test("a caller gives no scope that it lacks, to another agent or to itself", async () => {
    const writer = await org.newAgent(["agents:read", "agents:write"]);
    const session = await server.login(writer);
    await must(201, session.post("agents", agentFields({ scopes: ["agents:write"] })));
    for (const answer of [
      session.post("agents", agentFields({ scopes: ["audit:read"] })),
      session.patch(`agents/${writer.agentId}`, { scopes: ["agents:write", "audit:read"] }),
    ]) {
      expect(await must(403, answer)).toMatchObject({
        code: "INSUFFICIENT_SCOPE",
        message: expect.stringContaining("audit:read"),
      });
    }
  });

  test("the default scope is given only by an agent that holds it", async () => {
    const narrowed = await server.login(org.adminClient, { scope: "agents:write" });
    expect((await narrowed.post("agents", agentFields())).status).toBe(201);
    const blind = await server.login(await org.newAgent(["agents:write"]));
    expect((await blind.post("agents", agentFields())).status).toBe(403);
  });

  test("a caller changes no agent that holds more", async () => {
    const session = await server.login(await org.newAgent(["agents:write"]));
    const path = `agents/${(await org.newAgent(["audit:read"])).agentId}`;
    for (const answer of [
      session.patch(path, { scopes: [] }),
      session.delete(path),
      session.post(`${path}/revoke-tokens`),
    ]) {
      expect((await must(403, answer)).code).toBe("INSUFFICIENT_SCOPE");
    }
  });

  test("a narrowed token cannot mint a secret that is worth more than itself", async () => {
    const narrowed = await server.login(org.adminClient, { scope: "agents:write" });
    const path = `agents/${org.adminClient.agentId}/credentials`;
    expect((await narrowed.post(path)).status).toBe(403);
    expect((await narrowed.post(`${path}/${org.adminClient.credentialId}/rotate`)).status).toBe(403);
  });
});

test("metadata takes no more room in Postgres than it did in the request", async () => {
  const { agentId } = await must(
    201,
    org.admin.post("agents", agentFields({ metadata: { big: Array(1000).fill(1e308) } })),
  );
  const [{ length }] = await server.sql("select length(metadata::text) from agents where agent_id = $1", [agentId]);
  expect(length).toBeLessThan(10_000);
});
