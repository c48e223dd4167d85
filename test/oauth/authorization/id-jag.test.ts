import { randomUUID } from "node:crypto";
import { exchangeJwtAuthGrant } from "@modelcontextprotocol/client";
import { calculateJwkThumbprint, decodeJwt } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { must } from "../../support/client.ts";
import { FILE_SCOPES, OAuthClient } from "../../support/grants.ts";
import { startIssuer } from "../../support/issuer.ts";
import { dpopProof, newKey, now } from "../../support/keys.ts";
import { server } from "../../support/shared.ts";

const GRANT = "urn:ietf:params:oauth:grant-type:jwt-bearer";

/** The company's provider is both the organization's sign-in and a partner. */
async function withProvider() {
  const [org, provider] = [await server.newOrganization(), await startIssuer()];
  onTestFinished(provider.close);
  const { issuer } = provider;
  provider.discovery = { authorization_endpoint: `${issuer}/auth`, token_endpoint: `${issuer}/token` };
  const resource = await org.newResource();
  const setting = { issuer, clientId: "id", clientSecret: "secret" };
  await must(200, org.admin.put("sso", { ...setting, autoJoin: { role: "member", scopes: FILE_SCOPES } }));
  const partner = await must(201, org.admin.post("federation/partners", provider.asPartner({ accepts_id_jag: true })));
  const { clientId, clientSecret } = await org.newAgent([]);
  const client = new OAuthClient(org, { clientId, clientSecret });
  const sign = (claims, header, key) => {
    const usual = {
      aud: org.issuer,
      client_id: clientId,
      jti: randomUUID(),
      resource: resource.identifier,
      scope: "files:read",
    };
    return provider.sign({ ...usual, ...claims }, { typ: "oauth-id-jag+jwt", ...header }, key);
  };
  const send = async (assertion, form, headers) =>
    client.token({ grant_type: GRANT, assertion: await assertion, ...form }, headers);
  return { org, provider, resource, setting, partner, client, sign, send };
}

test("the MCP SDK exchanges an assertion, more than once, for a person's token with no refresh token", async () => {
  const { org, resource, client, sign } = await withProvider();
  const { clientId, clientSecret } = client;
  const options = { tokenEndpoint: `${org.issuer}/token`, jwtAuthGrant: await sign(), clientId, clientSecret };
  await exchangeJwtAuthGrant(options);
  const tokens = await exchangeJwtAuthGrant(options);
  expect(tokens.refresh_token).toBeUndefined();
  const [{ personId }, ...others] = (await must(200, org.admin.get("people"))).data;
  expect(others).toEqual([]);
  expect(decodeJwt(tokens.access_token)).toMatchObject({
    sub: `person:${personId}`,
    client_id: clientId,
    aud: resource.identifier,
    scope: "files:read",
  });
  await must(200, org.admin.patch(`people/${personId}`, { status: "suspended" }));
  expect(await org.isActive(tokens.access_token)).toBe(false);
  await expect(exchangeJwtAuthGrant(options)).rejects.toThrow(/invalid_grant/);
});

test("an assertion that is not for this issuer, this client and now is refused, and admits no one", async () => {
  const { org, provider, sign, send } = await withProvider();
  const faults = [
    ...[server.url, [org.issuer, "https://other.example"], undefined].map((aud) => sign({ aud })),
    ...[{ client_id: randomUUID() }, { client_id: undefined }, { exp: now() - 600 }, { jti: undefined }].map((claims) =>
      sign(claims),
    ),
    ...[[], { toString: 1 }].map((resource) => sign({ resource })),
    sign({}, { typ: "JWT" }),
    sign({}, {}, { ...newKey(), kid: provider.keys[0].kid }),
  ];
  for (const assertion of faults) expect((await send(assertion)).status).toBeOneOf([400, 401]);
  await must(200, org.admin.put("client-policy", { allow: [] }));
  await must(400, send(sign()));
  expect((await must(200, org.admin.get("people"))).total).toBe(0);
});

test("it gives no more than its resource and scope, and one with cnf needs that key", async () => {
  const { org, partner, sign, send } = await withProvider();
  expect((await must(200, send(sign(), { scope: FILE_SCOPES.join(" ") }))).scope).toBe("files:read");
  expect((await must(400, send(sign(), { scope: "files:write" }))).error).toBe("invalid_scope");
  expect((await must(400, send(sign(), { resource: (await org.newResource()).identifier }))).error).toBe(
    "invalid_target",
  );

  await must(200, org.admin.patch(`federation/partners/${partner.id}`, { allowed_scopes: ["files:read"] }));
  expect((await must(200, send(sign({ scope: undefined })))).scope).toBe("files:read");

  const key = newKey();
  const bound = await sign({ cnf: { jkt: await calculateJwkThumbprint(key.jwk) } });
  const proofBy = async (signer) => ({ DPoP: await dpopProof(signer, "POST", `${org.issuer}/token`) });
  await must(400, send(bound));
  await must(400, send(bound, {}, await proofBy(newKey())));
  expect((await must(200, send(bound, {}, await proofBy(key)))).token_type).toBe("DPoP");
});

test("it needs a known person, a client that authenticates, and a partner that accepts it", async () => {
  const { org, resource, setting, partner, sign, send } = await withProvider();
  const { access_token: token } = await must(200, send(sign()));
  await must(200, org.admin.put("sso", setting));
  await must(400, send(sign({ sub: "stranger" })));
  const open = await OAuthClient.register(org, resource);
  await must(401, open.token({ grant_type: GRANT, assertion: await sign({ client_id: open.clientId }) }));

  await must(200, send(sign()));
  await must(200, org.admin.patch(`federation/partners/${partner.id}`, { accepts_id_jag: false }));
  await must(400, send(sign()));
  expect(await org.isActive(token)).toBe(false);
});
