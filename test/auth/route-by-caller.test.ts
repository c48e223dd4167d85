import { beforeAll, expect, test } from "vitest";
import policyData from "../../policies/data/scopes.json";
import { basic, must } from "../support/client.ts";
import { dpopProof, newKey } from "../support/keys.ts";
import { newPerson } from "../support/people.ts";
import { signAgain, server } from "../support/shared.ts";
import { EXPECTED_ACCESS } from "./expected-access.ts";

const document = await must(200, server.call("GET", "/openapi.json"));
const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({
    method: method.toUpperCase(),
    path,
    name: `${method.toUpperCase()} ${operation["x-alias-of"] ?? path}`,
  })),
);

let org, callers;
beforeAll(async () => {
  org = await server.newOrganization();
  const self = org.adminClient;
  const bearer = (token) => `Bearer ${token}`;
  const revoked = await server.token(self);
  await must(200, org.admin.form("token/revoke", { token: revoked }));
  const allScopes = (await must(200, org.admin.get(`agents/${self.agentId}`))).scopes;

  callers = {
    none: { kind: "nobody", self },
    expired: { kind: "nobody", self, authorization: bearer(await signAgain(org.admin.token, { exp: 1 })) },
    revoked: { kind: "nobody", self, authorization: bearer(revoked) },
    "wrong operator": { kind: "nobody", self, authorization: bearer(`${server.operatorToken}x`) },
    operator: { kind: "operator", self, authorization: bearer(server.operatorToken) },
    "admin's secret": {
      kind: "secret",
      self,
      scopes: allScopes,
      authorization: basic(self.clientId, self.clientSecret),
    },
    "another organization": {
      kind: "outsider",
      self,
      scopes: allScopes,
      authorization: bearer((await server.newOrganization()).admin.token),
    },
  };
  const delegatee = await org.newAgent(allScopes);
  const delegable = allScopes.filter((scope) => !["org:admin", "access:approve"].includes(scope));
  const { token } = await must(201, server.delegate(org.admin.token, delegatee, delegable.join(" ")));
  callers.delegated = { kind: "delegated", self: delegatee, scopes: delegable, authorization: bearer(token) };

  const { identifier } = await org.newResource({ scopes: ["matrix"] });
  const forResource = await server.token(await org.newAgent(["matrix", ...allScopes]), { resource: identifier });
  const { id_token } = await must(200, server.requestToken(self, { scope: "openid" }));
  const bound = await must(
    200,
    server.requestToken(self, {}, { DPoP: await dpopProof(newKey(), "POST", `${server.url}/api/v1/token`) }),
  );
  for (const [label, misplaced] of Object.entries({ forResource, id_token, bound: bound.access_token })) {
    callers[label] = { kind: "nobody", self, authorization: bearer(misplaced) };
  }
  const reads = ["agents:read", "audit:read"];
  const roles = { admin: allScopes, approver: [...reads, "access:approve"], auditor: reads, member: [] };
  for (const [role, scopes] of Object.entries(roles)) {
    const person = await newPerson(org, role);
    const authorization = bearer(person.api.token);
    callers[`a person who is ${role}`] = {
      kind: "person",
      self: await org.newAgent([]),
      role,
      person,
      scopes,
      authorization,
    };
  }
  for (const scope of allScopes) {
    const agent = await org.newAgent([scope]);
    callers[scope] = { kind: "agent", self: agent, scopes: [scope], authorization: bearer(await server.token(agent)) };
  }
});

function expectedStatus({ allow, status, takesSecret, seenByOthers, whenDelegated, byRole }, { kind, scopes, role }) {
  if (byRole?.[role]) return byRole[role];
  if (allow === "anyone") return status;
  if (allow === "client") return kind === "secret" ? status : 401;
  if (kind === "nobody" || (kind === "secret" && !takesSecret)) return 401;
  if (allow === "operator" || kind === "operator") return allow === kind ? status : 403;
  if (allow === "any person") return kind === "person" ? status : 403;
  if (allow !== "any agent" && !allow.some((scope) => scopes.includes(scope))) return 403;
  if (kind === "delegated") return whenDelegated ?? status;
  return kind === "outsider" ? (seenByOthers ?? status) : status;
}

test("the expectations, the OpenAPI document and the policy name the same routes", () => {
  expect(Object.keys(EXPECTED_ACCESS).sort()).toEqual([...new Set(operations.map(({ name }) => name))].sort());
  const guarded = Object.keys(EXPECTED_ACCESS).filter(
    (name) => !["anyone", "client"].includes(EXPECTED_ACCESS[name].allow),
  );
  expect(Object.keys(policyData.routes).sort()).toEqual(guarded.sort());
});

test.each(operations)("$method $path", async ({ method, path, name }) => {
  const rule = EXPECTED_ACCESS[name];
  expect(rule, `${name} has no expected result`).toBeDefined();
  const [actual, expected] = [{}, {}];
  for (const [label, caller] of Object.entries(callers)) {
    const { params, query = "", headers: given, ...request } = (await rule.prepare?.({ server, org, ...caller })) ?? {};
    const headers = caller.authorization ? { Authorization: caller.authorization, ...given } : given;
    const answer = await server.call(method, path.replace(/\{(\w+)\}/g, (_, key) => params[key]) + query, {
      ...request,
      headers,
    });
    actual[label] = answer.status;
    expected[label] = expectedStatus(rule, caller);
    if (caller.kind === "outsider" && rule.allow !== "anyone") {
      expect(JSON.stringify(answer.body ?? ""), "nothing of this organization's").not.toContain(org.id.slice(0, 13));
    }
  }
  expect(actual).toEqual(expected);
});
