import * as oidc from "openid-client";
import { expect, test } from "vitest";
import { server } from "../support/shared.ts";
import { setUp, startCallback } from "./support.ts";

const CALL = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: "read" } });

test.for([
  ["bearer", "client_secret_post"],
  ["dpop", "none"],
])("openid-client signs a person in, with a %s token and the method %s, and is stopped", async ([type, method]) => {
  const { mcp, person, answer, allow, suspend, expectStopped } = await setUp(server);
  // It is no MCP client, so the test follows the challenge for it.
  const challenge = (await fetch(mcp.url)).headers.get("WWW-Authenticate");
  const { resource, authorization_servers } = await (
    await fetch(/resource_metadata="([^"]+)"/.exec(challenge)[1])
  ).json();
  const redirect_uri = await startCallback();
  const config = await oidc.dynamicClientRegistration(
    new URL(authorization_servers[0]),
    { client_name: "Notes", redirect_uris: [redirect_uri], token_endpoint_auth_method: method },
    undefined,
    { execute: [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks] },
  );
  const options = type === "dpop" ? { DPoP: oidc.getDPoPHandle(config, await oidc.randomDPoPKeyPair()) } : {};
  const [pkceCodeVerifier, state, nonce] = [oidc.randomPKCECodeVerifier(), oidc.randomState(), oidc.randomNonce()];
  const link = oidc.buildAuthorizationUrl(config, {
    redirect_uri,
    resource,
    state,
    nonce,
    scope: "openid email profile offline_access files:read",
    max_age: "300",
    code_challenge: await oidc.calculatePKCECodeChallenge(pkceCodeVerifier),
    code_challenge_method: "S256",
  });
  const checks = { pkceCodeVerifier, expectedState: state, expectedNonce: nonce, maxAge: 300 };
  const first = await oidc.authorizationCodeGrant(config, await allow(link), checks, { resource }, options);
  const identity = { sub: `person:${person.personId}`, email: person.email, name: "Ada" };
  expect(first.token_type).toBe(type);
  expect(first.claims()).toMatchObject(identity);

  const headers = () =>
    new Headers({ "Content-Type": "application/json", Accept: "application/json, text/event-stream" });
  const call = async ({ access_token }) =>
    (
      await oidc.fetchProtectedResource(config, access_token, new URL(mcp.url), "POST", CALL, headers(), options)
    ).text();
  const userInfo = ({ access_token }) => oidc.fetchUserInfo(config, access_token, identity.sub, options);
  const refresh = ({ refresh_token }) => oidc.refreshTokenGrant(config, refresh_token, { resource }, options);
  expect(await userInfo(first)).toMatchObject(identity);
  expect(await call(first)).toContain(answer);
  const second = await refresh(first);
  expect(second.refresh_token).not.toBe(first.refresh_token);
  expect(await call(second)).toContain(answer);

  await suspend();
  await expect(call(second)).rejects.toMatchObject({ status: 401 });
  await expect(userInfo(second)).rejects.toMatchObject({ status: 401 });
  await expect(refresh(second)).rejects.toMatchObject({ error: "invalid_grant" });
  expectStopped(2);
});
