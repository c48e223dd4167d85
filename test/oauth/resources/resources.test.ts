import { randomUUID } from "node:crypto";
import { decodeJwt } from "jose";
import { beforeAll, describe, expect, test } from "vitest";
import { agentFields, inParallel, must, tally } from "../../support/client.ts";
import { server } from "../../support/shared.ts";

let org, other, files, mail, agent;
beforeAll(async () => {
  [org, other] = await Promise.all([server.newOrganization(), server.newOrganization()]);
  files = await org.newResource({ tokenTtlSeconds: 600 });
  mail = await org.newResource({ scopes: ["mail:send", "mail:read"], tokenTtlSeconds: 7200 });
  agent = await org.newAgent(["agents:read", "files:read", "mail:send"]);
});

const register = (owner, identifier, fields) =>
  owner.admin.post("resources", { identifier, name: "API", scopes: ["read"], ...fields });
const ask = (form) => server.requestToken(agent, form);

describe("a token for a resource", () => {
  test("has its audience, its lifetime and only its scopes", async () => {
    const { access_token, ...rest } = await must(
      200,
      ask({ resource: files.identifier, scope: "files:read files:write mail:send agents:read" }),
    );
    expect(rest).toEqual({ token_type: "Bearer", expires_in: 600, scope: "files:read" });
    expect(await must(200, org.admin.form("token/introspect", { token: access_token }))).toMatchObject({
      active: true,
      aud: files.identifier,
    });
    expect((await must(200, ask({ resource: mail.identifier }))).expires_in).toBe(7200);
    expect((await must(200, ask({}))).scope).toBe("agents:read");
    expect((await must(200, ask({ resource: `${server.url}/` }))).scope).toBe("agents:read");
  });

  test("can be asked for in another spelling, and for several at once", async () => {
    const resource = [`${files.identifier.replace(".com", ".COM:443")}/`, mail.identifier, files.identifier];
    const { aud, scope, exp, iat } = decodeJwt(await server.token(agent, { resource }));
    expect([aud, scope, exp - iat]).toEqual([[files.identifier, mail.identifier], "files:read mail:send", 600]);
  });

  test("is refused with the reason", async () => {
    const foreign = await other.newResource({ scopes: ["foreign", "files:read"] });
    for (const [form, error] of [
      [{ resource: foreign.identifier }, "invalid_target"],
      [{ resource: "not a URI" }, "invalid_target"],
      [{ resource: `${files.identifier}#part` }, "invalid_target"],
      [{ resource: [files.identifier, server.url] }, "invalid_target"],
      [{ resource: [files.identifier, mail.identifier], scope: "files:read" }, "invalid_target"],
      [{ resource: files.identifier, scope: "files:write" }, "invalid_scope"],
      [{ resource: files.identifier, scope: "files:read foreign" }, "invalid_scope"],
      [{ scope: "files:read" }, "invalid_scope"],
    ]) {
      expect([form, (await must(400, ask(form))).error]).toEqual([form, error]);
    }
    await must(400, org.admin.post("agents", agentFields({ scopes: ["foreign"] })));
  });

  test.each([
    ["patch", { name: "Renamed", scopes: ["files:read", "files:write", "files:list"], tokenTtlSeconds: 60 }, true],
    ["patch", { scopes: ["files:read"] }, false],
    ["patch", { requireDpop: true }, false],
    ["delete", undefined, false],
  ])("after %s %j is live: %s", async (method, changes, isLive) => {
    const { resourceId, identifier } = await org.newResource();
    const [token, elsewhere] = [
      await server.token(agent, { resource: identifier }),
      await server.token(agent, { resource: files.identifier }),
    ];
    expect((await org.admin[method](`resources/${resourceId}`, changes)).status).toBeLessThan(300);
    expect([await org.isActive(token), await org.isActive(elsewhere)]).toEqual([isLive, true]);
    if (changes) expect(await must(200, org.admin.get(`resources/${resourceId}`))).toMatchObject(changes);
    else await must(400, ask({ resource: identifier }));
  });

  test("is no way around an admin's quota", async () => {
    const small = await server.newOrganization({ limits: { maxTokensPerDay: 1 } });
    const { identifier } = await small.newResource();
    await must(429, server.requestToken(await small.newAgent(["org:admin", "files:read"]), { resource: identifier }));
  });
});

describe("an identifier", () => {
  test("is one organization's under the shared issuer, in every spelling, until the operator releases it", async () => {
    const host = `${randomUUID()}.example.com`;
    const { resourceId } = await must(201, register(org, `https://${host}`));
    expect((await must(409, register(org, `https://${host}`))).code).toBe("RESOURCE_ALREADY_EXISTS");
    await must(204, org.admin.delete(`resources/${resourceId}`));
    for (const spelling of [
      `https://${host}`,
      `https://${host}/`,
      `HTTPS://${host.toUpperCase()}:443`,
      `https://${host}/a/..`,
    ]) {
      const copy = await must(201, register(other, spelling));
      expect(copy.hasSharedIssuer, spelling).toBe(false);
      await must(204, other.admin.delete(`resources/${copy.resourceId}`));
    }

    await must(201, register(org, `https://${host}`, { scopes: ["files:read"] }));
    const token = await server.token(agent, { resource: `https://${host}` });
    await must(204, server.operator.delete(`resource-identifiers?identifier=https://${host}/`));
    await must(404, server.operator.delete(`resource-identifiers?identifier=https://${host}/`));
    expect(await org.isActive(token)).toBe(false);
    expect((await must(201, register(other, `https://${host}`))).hasSharedIssuer).toBe(true);
    await must(400, ask({ resource: `https://${host}` }));
    expect(await org.events({ action: "resource.released" })).toMatchObject([{ actorId: "operator" }]);
  });

  test("is registered once in each of the organizations that ask at once", async () => {
    const identifier = `urn:uuid:${randomUUID()}`;
    const answers = await inParallel(10, (index) => register(index % 2 ? org : other, identifier));
    expect(tally(answers.map((answer) => answer.status))).toEqual({ 201: 2, 409: 8 });
    expect(answers.filter(({ body }) => body.hasSharedIssuer)).toHaveLength(1);
  });

  test.each([
    server.url,
    `${server.url}/`,
    "files",
    "https://a.example#b",
    "https://user:secret@a.example",
    "https://a.example/a b",
  ])("cannot be %s", async (identifier) => {
    expect((await must(400, register(org, identifier))).details.field).toBe("identifier");
  });

  test("cannot be changed", async () => {
    expect((await must(400, org.admin.patch(`resources/${files.resourceId}`, { identifier: "urn:a:b" }))).code).toBe(
      "IMMUTABLE_FIELD",
    );
  });
});

test.each([[["org:admin"]], [["openid"]], [["two words"]], [[]]])(
  "a resource's scopes cannot be %j",
  async (scopes) => {
    expect((await must(400, register(org, "urn:example:unused", { scopes }))).details.field).toBe("scopes");
  },
);

test("without org:admin, a caller gives only the resource scopes that its agent has", async () => {
  const session = await server.login(await org.newAgent(["agents:write", "files:read"]));
  await must(201, session.post("agents", agentFields({ scopes: ["files:read"] })));
  await must(403, session.post("agents", agentFields({ scopes: ["files:write"] })));
});

test("more than 10 resources are an invalid target", async () => {
  const resource = Array.from({ length: 11 }, (_, index) => `https://${index}.example.com`);
  expect(await must(400, server.requestToken(org.adminClient, { resource }))).toEqual({
    error: "invalid_target",
    error_description: expect.stringContaining("at most 10"),
  });
});
