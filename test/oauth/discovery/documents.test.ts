// Every metadata document of both issuers, under each setting that changes one.
import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from "jose";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { must } from "../../support/client.ts";
import { LOOPBACK, OAuthClient, withClient } from "../../support/grants.ts";
import { listen } from "../../support/issuer.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { server as sharedServer } from "../../support/shared.ts";

const REQUIRED = ["issuer", "authorization_endpoint", "token_endpoint", "jwks_uri", "response_types_supported"];
const REQUIRED_BY_OPENID = ["subject_types_supported", "id_token_signing_alg_values_supported"];

describe.for([
  ["RS256", undefined],
  ["ES256", { A2A_ENABLED: "false", COMPLIANCE_ENABLED: "false" }],
  ["EdDSA", {}],
])("with %s", ([algorithm, settings]) => {
  let stack, server, org, resource, person;
  beforeAll(async () => {
    stack = settings && (await startOwnStack({ JWT_ALGORITHM: algorithm, ALLOW_PRIVATE_URLS: "true", ...settings }));
    server = stack?.server ?? sharedServer;
    ({ org, resource, person } = await withClient(server));
  });
  afterAll(() => stack?.stop());

  const read = (path) => must(200, server.call("GET", path));
  async function algorithmOf(token) {
    const keys = createLocalJWKSet(await read("/.well-known/jwks.json"));
    return (await jwtVerify(token, keys)).protectedHeader.alg;
  }

  test("each has what is required, no empty list, and only grants that are on", async () => {
    for (const [path, issuer] of [
      ["/.well-known/oauth-authorization-server", server.url],
      ["/.well-known/openid-configuration", server.url],
      ["/oidc/.well-known/openid-configuration", server.url],
      [`/.well-known/oauth-authorization-server/o/${org.id}`, org.issuer],
      [`/.well-known/openid-configuration/o/${org.id}`, org.issuer],
      [`/o/${org.id}/.well-known/openid-configuration`, org.issuer],
    ]) {
      const metadata = await read(path);
      const isOpenId = path.includes("openid");
      expect(Object.keys(metadata)).toEqual(
        expect.arrayContaining([...REQUIRED, ...(isOpenId ? REQUIRED_BY_OPENID : [])]),
      );
      expect(Object.entries(metadata).filter(([, value]) => value === null || value.length === 0)).toEqual([]);
      // The defaults of the last two would promise more.
      expect(metadata).toMatchObject({
        issuer,
        response_modes_supported: ["query"],
        request_uri_parameter_supported: false,
      });
      if (isOpenId) expect(metadata.id_token_signing_alg_values_supported).toEqual([...new Set([algorithm, "RS256"])]);

      const client = { ...org.adminClient, issuer: issuer === org.issuer ? issuer : undefined };
      for (const grant_type of metadata.grant_types_supported)
        expect((await server.requestToken(client, { grant_type })).body.error).not.toBe("unsupported_grant_type");
    }
  });

  test("an agent gets an ID token of each algorithm at both issuers, and its access token stays as it was", async () => {
    for (const client of [org.adminClient, { ...org.adminClient, issuer: org.issuer }]) {
      for (const asked of [undefined, algorithm, "RS256"]) {
        const form = { scope: "openid", ...(asked && { id_token_signed_response_alg: asked }) };
        const { id_token, access_token } = await must(200, server.requestToken(client, form));
        expect([await algorithmOf(id_token), await algorithmOf(access_token)]).toEqual([asked ?? algorithm, algorithm]);
      }
    }
  });

  test("a client gets the algorithm that its registration is answered with, which is RS256 by default", async () => {
    for (const [asked, given] of [
      [undefined, "RS256"],
      ["none", "RS256"],
      [algorithm, algorithm],
    ]) {
      const json = { redirect_uris: [LOOPBACK], id_token_signed_response_alg: asked };
      const registered = await must(201, server.call("POST", `/o/${org.id}/register`, { json }));
      const client = new OAuthClient(org, { clientId: registered.client_id }, resource);
      const { id_token } = await client.login(person, { scope: "openid files:read" });
      expect([registered.id_token_signed_response_alg, await algorithmOf(id_token)]).toEqual([given, given]);
    }
  });

  test("so does a client with a metadata document", async () => {
    await using host = await listen(({ url }, response) => {
      const named = url === "/default" ? undefined : algorithm;
      response.setHeader("Content-Type", "application/json");
      response.end(
        JSON.stringify({ client_id: host.url + url, redirect_uris: [LOOPBACK], id_token_signed_response_alg: named }),
      );
    });
    for (const [path, given] of Object.entries({ "/default": "RS256", "/named": algorithm })) {
      const client = new OAuthClient(org, { clientId: host.url + path }, resource);
      expect(await algorithmOf((await client.login(person, { scope: "openid files:read" })).id_token)).toBe(given);
    }
  });

  if (algorithm === "ES256")
    test("the operator can list the key for RS256 ID tokens, and end it", async () => {
      const form = { scope: "openid", id_token_signed_response_alg: "RS256" };
      const newIdToken = async () => (await must(200, server.requestToken(org.adminClient, form))).id_token;
      const leaked = await newIdToken();
      const { kid } = decodeProtectedHeader(leaked);
      const { data } = await must(200, server.operator.get("keys?purpose=id-tokens"));
      expect(data).toContainEqual(expect.objectContaining({ kid, status: "active" }));
      await must(204, server.operator.delete(`keys/${kid}`));
      await expect(algorithmOf(leaked)).rejects.toThrow("no applicable key");
      expect(await algorithmOf(await newIdToken())).toBe("RS256");
    });

  if (algorithm === "EdDSA")
    test("after ENCRYPTION_KEY is lost, access tokens do not wait for the RS256 keys to be replaced", async () => {
      async function deleteKeys(purpose) {
        for (const { kid } of (await must(200, server.operator.get(`keys?purpose=${purpose}`))).data)
          await must(204, server.operator.delete(`keys/${kid}`));
      }
      const keySet = async () => {
        const { headers, body } = await server.call("GET", "/.well-known/jwks.json");
        return [body.keys.some(({ alg }) => alg === "RS256"), /max-age/.test(headers.get("Cache-Control"))];
      };
      expect(await keySet()).toEqual([true, true]);
      await stack.restart({ ENCRYPTION_KEY: "cd".repeat(32), JWT_ALGORITHM: algorithm });
      await deleteKeys("tokens");
      expect(await algorithmOf(await server.token(org.adminClient))).toBe(algorithm);
      expect(await keySet()).toEqual([false, false]);
      await deleteKeys("id-tokens");
      expect(await keySet()).toEqual([true, true]);
    });
});

test("the shared issuer's one response type is answered, gives nothing and redirects nowhere", async () => {
  const metadata = await must(200, sharedServer.call("GET", "/.well-known/oauth-authorization-server"));
  expect(metadata.response_types_supported).toEqual(["none"]);
  const path = `${new URL(metadata.authorization_endpoint).pathname}?response_type=none`;
  expect(await must(200, sharedServer.call("GET", path))).toBeUndefined();
  expect((await must(400, sharedServer.call("GET", `${path}&redirect_uri=${LOOPBACK}`))).error).toBe("invalid_request");
});
