import { randomUUID } from "node:crypto";
import * as oauth from "oauth4webapi";
import { describe, expect, onTestFinished, test } from "vitest";
import { server, signAgain } from "../support/shared.ts";
import { SERVERS } from "./servers.ts";
import { ACCEPTED, bearer, buildServers, newWorld, sharedApi, startApi } from "./support.ts";

const WELL_KNOWN = "/.well-known/oauth-protected-resource";
const ALGORITHMS = ["ES256", "EdDSA", "Ed25519", "RS256", "PS256"];
const ALGS = `algs="${ALGORITHMS.join(" ")}"`;

const parameterOf = ({ headers }, name) => new RegExp(` ${name}="(.*?)"`).exec(headers["www-authenticate"])?.[1];

buildServers();

describe.for(SERVERS)("%s", (language) => {
  const api = sharedApi(language);
  const metadata = () => `resource_metadata="${new URL(api.resource.identifier).origin}${WELL_KNOWN}/api"`;

  test("a caller without a token is told no error, but what to ask for and where", async () => {
    const rest = `scope="files:read", ${metadata()}`;
    for (const headers of [{}, { Authorization: "Basic YTpi" }, { Authorization: "Bearer" }])
      expect(await api.call("/read", headers)).toMatchObject({
        status: 401,
        headers: { "www-authenticate": `Bearer ${rest}, DPoP ${ALGS}, ${rest}` },
        body: { error: "missing_token", error_description: "Send an access token in the Authorization header" },
      });
  });

  test("a bad token's error is in the first challenge", async () => {
    const error = 'error="invalid_token", error_description="The token is not a signed JWT"';
    expect(await api.call("/", bearer("garbage"))).toMatchObject({
      status: 401,
      headers: { "www-authenticate": `Bearer ${error}, ${metadata()}, DPoP ${ALGS}, ${metadata()}` },
      body: { error: "invalid_token", error_description: "The token is not a signed JWT" },
    });
  });

  test("a 403 names the scopes that are held with those that are needed, unless they are too many", async () => {
    const token = await api.newToken({ scope: "files:write" });
    const error = 'error="insufficient_scope", error_description="The token lacks the scope files:read"';
    const rest = `scope="files:write files:read", ${metadata()}`;
    expect(await api.call("/read", bearer(token))).toMatchObject({
      status: 403,
      headers: { "www-authenticate": `Bearer ${error}, ${rest}, DPoP ${ALGS}, ${rest}` },
      body: { error: "insufficient_scope" },
    });
    const challengeFor = async (scope) =>
      parameterOf(await api.call("/read", bearer(await signAgain(token, { scope }))), "scope");
    expect(await challengeFor("a".repeat(1_013))).toBe(`${"a".repeat(1_013)} files:read`);
    expect(await challengeFor("a".repeat(1_014))).toBe("files:read");
    expect(await challengeFor('a"b\\c\r\né'), "text that a header cannot hold").toBe("a?b?c??? files:read");
  });

  test("the metadata is where RFC 9728 puts it, and only there", async () => {
    const { identifier } = api.resource;
    const { status, headers, body } = await api.call(`${WELL_KNOWN}/api`);
    expect(body).toEqual({
      resource: identifier,
      authorization_servers: [server.url],
      bearer_methods_supported: ["header"],
      dpop_signing_alg_values_supported: ALGORITHMS,
      dpop_bound_access_tokens_required: false,
    });
    expect(headers).toMatchObject({ "cache-control": "public, max-age=300", "access-control-allow-origin": "*" });
    await oauth.processResourceDiscoveryResponse(new URL(identifier), Response.json(body, { status }));
    for (const [method, path, expected] of [
      ["HEAD", `${WELL_KNOWN}/api`, 200],
      ["GET", `${WELL_KNOWN}/api/?a=b`, 200],
      ["GET", `${WELL_KNOWN}/api${"/".repeat(30_000)}`, 200],
      ["POST", `${WELL_KNOWN}/api`, 401],
      ["GET", WELL_KNOWN, 401],
      ["GET", `${WELL_KNOWN}/api/x`, 401],
      ["GET", `/x?${WELL_KNOWN}/api`, 401],
    ])
      expect.soft((await api.call(path, {}, method)).status, `${method} ${path.slice(0, 60)}`).toBe(expected);
  });

  test("under a proxy's prefix, challenges name metadata under it, with the chosen issuer and scopes", async () => {
    const publicUrl = `https://${randomUUID()}.example.com/svc`;
    const world = await newWorld({ identifier: `${publicUrl}/v1` });
    const options = { world, publicUrl, advertisedIssuer: "organization", scopesSupported: "files:read files:write" };
    const { call } = await startApi(language, onTestFinished, options);
    expect(parameterOf(await call("/v1"), "resource_metadata")).toBe(`${publicUrl}${WELL_KNOWN}/v1`);
    for (const path of ["/v1", "/svc/v1"])
      expect((await call(WELL_KNOWN + path)).body).toMatchObject({
        resource: `${publicUrl}/v1`,
        authorization_servers: [world.org.issuer],
        scopes_supported: ["files:read", "files:write"],
      });
  });

  test.for([undefined, "shared"])(
    "logged in at the organization's issuer, it takes both and advertises %s",
    async (advertisedIssuer) => {
      const world = await newWorld();
      const { org, agent, newToken } = world;
      const options = { world, loginPath: `/o/${org.id}`, advertisedIssuer, publicUrl: "https://gateway.example" };
      const { call, outcome } = await startApi(language, onTestFinished, options);
      for (const issuer of [undefined, org.issuer])
        expect(await outcome(newToken({}, { ...agent, issuer }))).toBe(ACCEPTED);
      const { body } = await call(`${WELL_KNOWN}/api`);
      expect(body.authorization_servers).toEqual([advertisedIssuer ? server.url : org.issuer]);
      expect(parameterOf(await call("/"), "resource_metadata"), "at another origin").toBeUndefined();
    },
  );

  test.for([{ resource: "files" }, { publicUrl: "https://a.example/?q" }, { advertisedIssuer: "ours" }])(
    "it does not start with %j",
    async (options) => {
      await expect(startApi(language, onTestFinished, { world: api, ...options })).rejects.toThrow(
        /ended with.* must /s,
      );
    },
  );
});
