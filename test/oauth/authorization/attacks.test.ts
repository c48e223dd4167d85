// The attacks of RFC 9700 §4 that an authorization server can stop, by section.
import { describe, expect, test } from "vitest";
import { inParallel, must, tally } from "../../support/client.ts";
import { FILE_SCOPES, LOOPBACK, OAuthClient, withClient } from "../../support/grants.ts";
import { dpopProof, newKey } from "../../support/keys.ts";
import { newPerson, Visitor } from "../../support/people.ts";
import { server } from "../../support/shared.ts";

const CALLBACK = "https://app.example.com/cb";
const errorOf = async (pending) => (await must(400, pending)).error;
const proof = async ({ issuer }, key) => ({ DPoP: await dpopProof(key, "POST", `${issuer}/token`) });

describe("§4.1, a redirect URI", () => {
  test("must be one that is registered, letter for letter, or the browser goes nowhere", async () => {
    const { org, resource, person } = await withClient(server);
    const client = await OAuthClient.register(org, resource, { redirect_uris: [CALLBACK, LOOPBACK] });
    const lookalikes = [
      ...["/", "/../evil", "?next=evil", "#x", "x", "%2F"].map((ending) => CALLBACK + ending),
      ...[
        "app.example.com.evil.example",
        "evil.app.example.com",
        "app.example.com:8443",
        "app.example.com@evil.example",
      ].map((host) => `https://${host}/cb`),
      ...["http://app.example.com/cb", "https://APP.example.com/cb", "http://127.0.0.1:1@evil.example/callback"],
      ...["http://127.0.0.1.evil.example:4000/callback", "http://127.0.0.1:4000/other", "javascript:alert(1)"],
      [CALLBACK, "https://evil.example/"],
      undefined,
    ];
    for (const redirect_uri of lookalikes)
      expect((await must(400, client.review(person, { redirect_uri }))).code).toBe("WRONG_REDIRECT_URI");
    const onOtherPort = "http://127.0.0.1:51234/callback";
    expect((await client.authorize(person, { redirect_uri: onOtherPort })).url).toContain(`${onOtherPort}?code=`);
  });

  test.for([
    "https://*.example.com/cb",
    "http://example.com/cb",
    "javascript:alert(1)",
    "data:text/html,x",
    "microsoft-edge:https://evil.example/cb",
    "x-safari-https://evil.example/cb",
    "googlechromes://evil.example/cb",
    `${CALLBACK}#x`,
  ])("cannot be registered as %s", async (uri) => {
    const org = await server.newOrganization();
    const json = { redirect_uris: [uri] };
    expect(await errorOf(server.call("POST", `/o/${org.id}/register`, { json }))).toBe("invalid_redirect_uri");
  });
});

test("§4.2, §4.3 and §4.16: the page sends no referrer and cannot be framed, and no token is ever put in a URL", async () => {
  const { person, client } = await withClient(server);
  const { headers } = await fetch(client.request().url);
  expect(headers.get("Referrer-Policy")).toBe("no-referrer");
  expect(headers.get("Content-Security-Policy")).toContain("frame-ancestors 'none'");
  expect(headers.get("Cross-Origin-Opener-Policy"), "a client's popup keeps its opener").toBe("unsafe-none");
  for (const response_type of ["token", "code token", "id_token"])
    expect((await client.authorize(person, { response_type })).error).toBe("unsupported_response_type");
});

test("§4.2.4: a code works once, and its reuse ends what it gave", async () => {
  const { org, person, client } = await withClient(server);
  const [answer, other] = [await client.authorize(person), await client.login(person)];
  const tokens = await must(200, client.redeem(answer));
  expect(await errorOf(client.redeem({ ...answer, verifier: "a".repeat(43) }))).toBe("invalid_grant");
  expect(await org.isActive(tokens.access_token)).toBe(true);
  expect(await errorOf(client.redeem(answer))).toBe("invalid_grant");
  expect([await org.isActive(tokens.access_token), await org.isActive(other.access_token)]).toEqual([false, true]);
  expect(await errorOf(client.refresh(tokens))).toBe("invalid_grant");

  const raced = await client.authorize(person);
  expect(tally((await inParallel(8, () => client.redeem(raced))).map(({ status }) => status))).toEqual({
    200: 1,
    400: 7,
  });
});

test("§4.4, mix-up: an error names the issuer too, and a code counts at no other issuer", async () => {
  const { org, person, client } = await withClient(server);
  expect(await client.authorize(person, { response_type: "token" })).toMatchObject({
    iss: org.issuer,
    state: "state-1",
  });
  const answer = await client.authorize(person);
  const elsewhere = new OAuthClient(await server.newOrganization(), { clientId: client.clientId });
  expect(await errorOf(elsewhere.redeem(answer))).toBe("invalid_grant");
  const form = { grant_type: "authorization_code", code: answer.code, code_verifier: answer.verifier };
  expect((await client.send("token", form)).status).toBeOneOf([400, 401]);
  await must(200, client.redeem(answer));
});

test("§4.5, injection: a code is for one verifier, client, redirect URI and resource, and a wrong try does not spend it", async () => {
  const { org, resource, person, client } = await withClient(server);
  const [answer, rival] = [await client.authorize(person), await OAuthClient.register(org, resource)];
  expect(await errorOf(client.redeem({ ...answer, verifier: client.request().verifier }))).toBe("invalid_grant");
  expect(await errorOf(rival.redeem(answer))).toBe("invalid_grant");
  expect(await errorOf(client.redeem(answer, { redirect_uri: "http://127.0.0.1:4001/callback" }))).toBe(
    "invalid_grant",
  );
  expect(await errorOf(client.redeem(answer, { resource: (await org.newResource()).identifier }))).toBe(
    "invalid_target",
  );
  await must(200, client.redeem(answer));
});

test("§4.7, forged requests: a decision counts only from this origin, in the session that saw the page", async () => {
  const { org, person, client } = await withClient(server);
  const victim = await newPerson(org, "member", { scopes: FILE_SCOPES });
  const decision = { state: (await must(200, client.review(person))).state, allow: true };
  for (const Origin of ["https://evil.example", "null", ""])
    await must(403, person.visitor.post("authorize/decision", decision, { Origin }));
  await must(409, victim.visitor.post("authorize/decision", decision));
  await must(401, new Visitor(org).post("authorize/decision", decision));
  expect((await must(200, org.admin.get("grants"))).total).toBe(0);
});

test("§4.8, downgrade: PKCE with S256 cannot be left out, at either end", async () => {
  const { person, client } = await withClient(server);
  for (const weaker of [
    { code_challenge: undefined },
    { code_challenge_method: "plain" },
    { code_challenge_method: undefined },
  ])
    expect((await client.authorize(person, weaker)).error).toBe("invalid_request");
  expect(await errorOf(client.redeem({ ...(await client.authorize(person)), verifier: undefined }))).toBe(
    "invalid_grant",
  );
});

test("§4.9 and §4.10, leaked tokens: each is for one resource, and is bound to a key where the client offers one", async () => {
  const { org, resource, person, client } = await withClient(server);
  const [key, thiefs] = [newKey(), newKey()];
  const tokens = await must(200, client.redeem(await client.authorize(person), {}, await proof(org, key)));
  expect(tokens.token_type).toBe("DPoP");
  expect(await must(200, org.admin.form("token/introspect", { token: tokens.access_token }))).toMatchObject({
    aud: resource.identifier,
    cnf: { jkt: expect.any(String) },
  });
  expect(await errorOf(client.refresh(tokens))).toBe("invalid_grant");
  expect(await errorOf(client.refresh(tokens, {}, await proof(org, thiefs)))).toBe("invalid_grant");
  const used = await proof(org, key);
  await must(200, client.refresh(tokens, {}, used));
  expect(await errorOf(client.refresh(tokens, {}, used))).toBe("invalid_dpop_proof");

  const agent = await org.newAgent(FILE_SCOPES);
  await must(400, server.exchange({ ...agent, issuer: org.issuer }, (await client.login(person)).access_token));
});

test("§4.11 and §4.12, redirects: the server sends none, and a stranger's address gets an error only on a click", async () => {
  const { org, resource, person } = await withClient(server);
  const client = await OAuthClient.register(org, resource, { redirect_uris: ["https://evil.example/"] });
  for (const parameters of [{ response_type: "token" }, { prompt: "none" }, { scope: "unknown" }]) {
    expect((await fetch(client.request(parameters).url, { redirect: "manual" })).status).toBe(200);
    await must(401, client.review({ visitor: new Visitor(org) }, parameters));
    expect((await must(200, client.review(person, parameters))).step).toBe("refused");
  }
});

test("§4.14: a refresh token is its client's alone, and never gives more than was consented to", async () => {
  const { org, resource, person, client } = await withClient(server);
  const tokens = await client.login(person);
  expect(await errorOf((await OAuthClient.register(org, resource)).refresh(tokens))).toBe("invalid_grant");
  expect(await errorOf(client.refresh(tokens, { scope: "files:write" }))).toBe("invalid_scope");
  expect(await errorOf(client.refresh(tokens, { resource: (await org.newResource()).identifier }))).toBe(
    "invalid_target",
  );
  expect((await must(200, client.refresh(tokens, { scope: FILE_SCOPES.join(" ") }))).scope).toBe("files:read");
});

test("§4.15 and §2.4: a client cannot pass as a person, or get a token without one", async () => {
  const { org, person, client } = await withClient(server);
  const poser = new OAuthClient(org, { clientId: person.party });
  expect((await must(400, poser.review(person))).code).toBe("UNKNOWN_CLIENT");
  await must(401, client.token({ grant_type: "client_credentials" }));
  expect(await errorOf(client.token({ grant_type: "password", username: "a", password: "b" }))).toBe(
    "unsupported_grant_type",
  );
});
