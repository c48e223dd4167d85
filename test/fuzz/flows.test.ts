// Made-up requests seldom get past a code, a signature or a sealed state. These are real ones, with one value spoilt.
import { randomUUID } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { CIBA, PAYMENT } from "../support/acting.ts";
import { Authenticator } from "../support/authenticator.ts";
import { must } from "../support/client.ts";
import { startCompanyProvider } from "../support/company-provider.ts";
import { LOOPBACK, OAuthClient } from "../support/grants.ts";
import { now } from "../support/keys.ts";
import { newPerson } from "../support/people.ts";
import { consentAt, startMockProvider } from "../support/providers.ts";
import { startFuzzedStack, withPerson } from "./support.ts";

const { FUZZ_EXAMPLES = "3", FUZZ_SEED = "1" } = process.env;
const TOKEN_TYPE = "urn:ietf:params:oauth:token-type:access_token";
const VALUES = [
  ...[undefined, null, "", " ", "\0", "\ud800", "%", "__proto__", "'\"<\\", "é".repeat(3_000), "http://[", "a.b.c"],
  ...[-1, 0.5, 1e308, true, [], [[]], ["a", 1], {}, { toString: 1 }, [{ toString: 1 }], randomUUID()],
];

const isRecord = (value) => value?.constructor === Object;
const pathsIn = (fields) =>
  Object.entries(fields).flatMap(([name, value]) => [
    [name],
    ...(isRecord(value) ? pathsIn(value).map((path) => [name, ...path]) : []),
  ]);
const spoil = (fields, [name, ...rest], value) => ({
  ...fields,
  [name]: rest.length > 0 ? spoil(fields[name], rest, value) : value,
});
const asText = (fields) =>
  Object.fromEntries(
    Object.entries(fields)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]),
  );
const asQuery = (fields) => ({ query: `?${new URLSearchParams(asText(fields))}` });
const fieldsOf = (query) => Object.fromEntries(new URLSearchParams(query));

/** Each gives the fields of a request that would succeed, and how to send them. */
function flowsOf(world, company) {
  const { org, person, client, agent, provider, payments, resource, login, key } = world;
  const { visitor } = person;
  const asAgent = new OAuthClient(org, agent);
  const token = (by) => (fields) => by.token(asText(fields));
  const exchange = ({ identifier }, scope) => [
    {
      ...{ grant_type: "urn:ietf:params:oauth:grant-type:token-exchange", resource: identifier, scope },
      ...{ subject_token: login.access_token, subject_token_type: TOKEN_TYPE },
    },
    token(asAgent),
  ];
  const signed = () => ({ iss: company.issuer, sub: "ada", jti: randomUUID(), iat: now(), exp: now() + 300 });
  return {
    registration: () => [
      {
        ...{ client_name: "Editor", redirect_uris: [LOOPBACK], token_endpoint_auth_method: "private_key_jwt" },
        ...{ jwks: { keys: [] }, jwks_uri: "https://app.example.com/keys", id_token_signed_response_alg: "ES256" },
      },
      (json) => org.server.call("POST", `/o/${org.id}/register`, { json }),
    ],
    authorization: () => [
      fieldsOf(client.request({ nonce: "n", max_age: "600", prompt: "consent" }).query),
      (fields) => visitor.post("authorize/review", asQuery(fields)),
    ],
    async code() {
      const { code, verifier } = await client.authorize(await newPerson(org, "member", { scopes: ["files:read"] }));
      return [
        { grant_type: "authorization_code", code, code_verifier: verifier, redirect_uri: LOOPBACK },
        token(client),
      ];
    },
    async refresh() {
      const { refresh_token } = (world.login = await must(200, client.refresh(world.login)));
      const fields = { grant_type: "refresh_token", refresh_token, scope: "files:read", resource: resource.identifier };
      return [fields, token(client)];
    },
    "call onward": () => exchange(payments, "pay:read"),
    "hand-over": () => exchange(provider, "read"),
    "ID-JAG": () => [
      { ...signed(), aud: org.issuer, client_id: agent.agentId, resource: resource.identifier, scope: "files:read" },
      async (claims) =>
        asAgent.token({
          grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer",
          assertion: await company.sign(claims, undefined, { typ: "oauth-id-jag+jwt" }),
        }),
    ],
    logout: () => [
      {
        ...{ ...signed(), aud: company.client.clientId, sid: "none" },
        events: { "http://schemas.openid.net/event/backchannel-logout": {} },
      },
      async (claims) =>
        org.server.call("POST", new URL(company.setting.backchannelLogoutUri).pathname, {
          form: { logout_token: await company.sign(claims) },
        }),
    ],
    async "approval request"() {
      const { email } = await newPerson(org, "member", { scopes: ["pay:write"] });
      const fields = { login_hint: email, scope: "pay:write", binding_message: "Pay", requested_expiry: "60" };
      return [{ ...fields, authorization_details: PAYMENT }, (spoilt) => world.ask(asText(spoilt))];
    },
    async approval() {
      const asked = await world.request();
      await must(204, world.decide(asked, true));
      return [{ grant_type: CIBA, auth_req_id: asked.auth_req_id }, token(asAgent)];
    },
    async "new passkey"() {
      const { api } = await newPerson(org);
      const { options, state } = await must(200, api.post("me/passkeys/options"));
      const credential = new Authenticator().create(options, visitor.origin);
      return [{ name: "Phone", state, credential }, (json) => api.post("me/passkeys", json)];
    },
    async passkey() {
      const { options, state } = await must(200, visitor.post("sign-in/passkey/options"));
      return [{ state, credential: key.get(options, visitor.origin) }, (json) => visitor.post("sign-in/passkey", json)];
    },
    async "connected account"() {
      const { search } = await consentAt(person, provider);
      return [fieldsOf(search), (fields) => visitor.post(`${provider.path}/callback`, asQuery(fields))];
    },
  };
}

test("a real request with one value spoilt gets no 5xx, and no answer outside the OpenAPI document", async () => {
  const [thirdParty, company] = [await startMockProvider(), await startCompanyProvider()];
  onTestFinished(company.close);
  await using stack = await startFuzzedStack(thirdParty, company);
  let [turn, sent] = [Number(FUZZ_SEED), 0];
  const world = await withPerson(stack.server, thirdParty);
  await company.connect(world.org, { autoJoin: { role: "member", scopes: ["files:read"] } });
  const partner = { name: "Company", issuer: company.issuer, jwks_uri: `${company.issuer}/jwks`, accepts_id_jag: true };
  await must(201, world.org.admin.post("federation/partners", partner));

  for (const [name, prepare] of Object.entries(flowsOf(world, company))) {
    let [fields, send] = await prepare();
    expect((await send(fields)).status, name).toBeLessThan(300);
    [fields, send] = await prepare();
    for (const path of pathsIn(fields)) {
      for (let count = 0; count < Math.min(Number(FUZZ_EXAMPLES), VALUES.length); count++, sent++) {
        const value = VALUES[(turn += 7) % VALUES.length];
        const { status } = await send(spoil(fields, path, value));
        expect.soft(status, `${name}: ${path.join(".")} = ${JSON.stringify(value)?.slice(0, 40)}`).toBeLessThan(500);
        // A request that succeeded may have spent what it brought.
        if (status < 300) [fields, send] = await prepare();
      }
    }
  }
  console.log(`${sent} spoilt requests`);
}, 600_000);
