import { Validator } from "@seriousme/openapi-schema-validator";
import * as fc from "fast-check";
import { decodeJwt } from "jose";
import { request as httpRequest } from "node:http";
import { json } from "node:stream/consumers";
import { beforeAll, describe, expect, test } from "vitest";
import { agentFields, basic, must } from "../support/client.ts";
import { server } from "../support/shared.ts";

let org;
beforeAll(async () => {
  org = await server.newOrganization();
});

const register = (body, headers) => server.call("POST", "agents", { token: org.admin.token, body, headers });
const nested = (levels) => (levels === 0 ? 1 : { a: nested(levels - 1) });

describe("bodies", () => {
  test("may have a byte-order mark, be UTF-16, or come with curl's default type", async () => {
    const text = () => `\ufeff${JSON.stringify(agentFields({ name: "Zoë" }))}`;
    const form = { "Content-Type": "application/x-www-form-urlencoded" };
    for (const body of [Buffer.from(text()), Buffer.from(text(), "utf16le"), Buffer.from(text(), "utf16le").swap16()]) {
      expect((await must(201, register(body, form))).name).toBe("Zoë");
    }
  });

  test.each([
    ["{", "is not valid JSON"],
    ["[]", "must be an object"],
    ["null", "must be an object"],
    [Buffer.from([0x7b, 0xff, 0x7d]), "is not valid UTF-8"],
    ["[".repeat(30_000) + "]".repeat(30_000), "deeper than 16"],
    ['{"metadata": {"n": 1e999}}', "too large a number"],
    ['{"metadata": {"id": 1234567890123456789}}', "send it as a string"],
    ['{"metadata": {"\\u0000": 1}}', "NUL"],
  ])("that are malformed (%#) say why", async (body, reason) => {
    expect((await must(400, register(body))).details.reason).toContain(reason);
  });

  test("keep long numbers that lose nothing, and long digits in text", async () => {
    const metadata = { micros: 1_797_800_000_000_001, ratio: 0.1234567890123456, id: "1234567890123456789" };
    expect((await must(201, org.admin.post("agents", agentFields({ metadata })))).metadata).toEqual(metadata);
  });

  test("stop at 16 levels", async () => {
    expect((await org.admin.post("agents", agentFields({ metadata: nested(15) }))).status).toBe(201);
    expect((await must(400, org.admin.post("agents", agentFields({ metadata: nested(16) })))).details.field).toBe(
      "metadata",
    );
  });

  test("stop at 64 KiB, declared or streamed", async () => {
    const ofSize = (size) => JSON.stringify(agentFields()).padEnd(size);
    const streamed = (text) => new Blob([text]).stream();
    const statuses = [];
    for (const body of [
      ofSize(65_536),
      streamed(ofSize(65_536)),
      ofSize(65_537),
      streamed(ofSize(65_537)),
      ofSize(3e6),
      streamed(ofSize(3e6)),
    ]) {
      statuses.push((await register(body)).status);
    }
    expect(statuses).toEqual([201, 201, 413, 413, 413, 413]);
    expect((await server.requestToken(org.adminClient, { scope: "x".repeat(70_000) })).status).toBe(413);
  });

  test("are judged only after the caller is", async () => {
    expect((await server.call("POST", "agents", { body: "{" })).status).toBe(401);
  });
});

test("a query parameter is ignored only if nothing can have been meant by it", async () => {
  await must(200, org.admin.get("audit?agentId=&_=123"));
  for (const name of ["agent_id", "agentid", "Agent-Id"]) {
    expect((await must(400, org.admin.get(`audit?${name}=${org.id}`))).details).toEqual({
      field: name,
      reason: expect.stringContaining("use agentId"),
    });
  }
  const agent = await org.newAgent();
  for (const query of ["revokeTokens", "revokeTokens="]) {
    const refused = org.admin.delete(`agents/${agent.agentId}/credentials/${agent.credentialId}?${query}`);
    expect((await must(400, refused)).details).toEqual({ field: "revokeTokens", reason: "needs a value" });
  }
  await server.token(agent);
});

test("an answer with a secret or a token is kept by no cache", async () => {
  const agent = await org.newAgent();
  for (const { headers } of [
    await org.admin.post(`agents/${agent.agentId}/credentials`),
    await server.delegate(org.admin.token, agent, "agents:read"),
  ]) {
    expect([headers.get("Cache-Control"), headers.get("Pragma")]).toEqual(["no-store", "no-cache"]);
  }
});

test("no input gets a 500", async () => {
  const { agentId } = await org.newAgent();
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("\0", "\udc00", "%", "-1", "0000-01-01", "9999-12-31T23:59:59-23:59"),
  );
  const value = fc.oneof(text, fc.jsonValue({ stringUnit: "binary" }), fc.array(text));
  const field = fc.constantFrom(
    ...Object.keys(agentFields()),
    "scopes",
    "name",
    "description",
    "endpoint",
    "metadata",
    "mayDelegateTo",
  );
  const parameter = fc.constantFrom(
    "page",
    "limit",
    "q",
    "owner",
    "fromDate",
    "toDate",
    "after",
    "agentId",
    "scope",
    "client_id",
    "token",
  );
  await fc.assert(
    fc.asyncProperty(field, value, parameter, text, async (name, given, key, word) => {
      const query = new URLSearchParams({ [key]: word });
      const answers = await Promise.all([
        org.admin.post("agents", agentFields({ [name]: given })),
        org.admin.patch(`agents/${agentId}`, { [name]: given }),
        org.admin.get(`agents?${query}`),
        org.admin.get(`audit?${query}`),
        org.admin.get(`agents/x${query}`),
        org.admin.form("token/introspect", query),
        server.requestToken(org.adminClient, { [key]: word }),
      ]);
      expect(answers.filter((answer) => answer.status >= 500)).toEqual([]);
    }),
    { seed: 1, numRuns: 120 },
  );
  expect((await org.verifyChain()).verified).toBe(true);
});

test("headers cannot set the issuer or the audited address, and odd ones are made safe", async () => {
  const headers = {
    Host: "evil.example",
    "X-Forwarded-Host": "evil.example",
    "CF-Connecting-IP": "203.0.113.9",
    "User-Agent": `a\tb\xff${"x".repeat(2000)}`,
    Authorization: basic(org.adminClient.clientId, org.adminClient.clientSecret),
    "Content-Type": "application/x-www-form-urlencoded",
  };
  const response = await new Promise((resolve, reject) => {
    httpRequest(`${server.url}/api/v1/token`, { method: "POST", headers }, resolve)
      .on("error", reject)
      .end("grant_type=client_credentials");
  });
  expect(decodeJwt((await json(response)).access_token).iss).toBe(server.url);
  const event = (await must(200, org.admin.get("audit?limit=1"))).data[0];
  expect(event).toMatchObject({ ipAddress: "127.0.0.1", userAgent: expect.stringMatching(/^a\ufffdb.{509}$/) });
  expect((await org.verifyChain()).verified).toBe(true);
});

test("an unknown path is a 404, and a known one with the wrong method a 405", async () => {
  expect((await must(404, server.call("GET", "/nowhere"))).code).toBe("ROUTE_NOT_FOUND");
  for (const method of ["POST", "PUT", "PATCH", "DELETE"]) {
    const { status, headers } = await server.call(method, "audit", { token: org.admin.token });
    expect([status, headers.get("Allow")]).toEqual([405, "GET"]);
  }
});

test("browsers of any origin may call by default", async () => {
  const headers = { Origin: "https://app.example", "Access-Control-Request-Method": "PATCH" };
  const preflight = await server.call("OPTIONS", "agents", { headers });
  expect([preflight.status, preflight.headers.get("Access-Control-Allow-Origin")]).toEqual([204, "*"]);
  expect(preflight.headers.get("Access-Control-Allow-Headers")).toContain("Authorization");
  expect((await server.call("GET", "agents", { headers })).headers.get("Access-Control-Expose-Headers")).toContain(
    "X-Request-Id",
  );
});

test("the OpenAPI document is valid 3.1, with unique operation ids", async () => {
  const document = await must(200, server.call("GET", "/openapi.json"));
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  const ids = Object.values(document.paths).flatMap((methods) =>
    Object.values(methods).map((operation) => operation.operationId),
  );
  expect(new Set(ids).size).toBe(ids.length);
});
