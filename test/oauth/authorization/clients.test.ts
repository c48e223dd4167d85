import { randomUUID } from "node:crypto";
import { describe, expect, onTestFinished, test } from "vitest";
import { inParallel, must } from "../../support/client.ts";
import { LOOPBACK, OAuthClient, withClient } from "../../support/grants.ts";
import { listen } from "../../support/issuer.ts";
import { assertionForm, newKey } from "../../support/keys.ts";
import { Visitor } from "../../support/people.ts";
import { server } from "../../support/shared.ts";

/** Serves a metadata document. Set `respond` to answer otherwise. */
async function withDocument(metadata = {}) {
  const world = await withClient(server);
  const host = { fetches: 0, respond: undefined };
  const { url, close } = await listen((_request, response) => {
    host.fetches++;
    if (host.respond) host.respond(response);
    else response.end(JSON.stringify(document));
  });
  onTestFinished(close);
  const document = {
    client_id: `${url}/${randomUUID()}.json`,
    client_name: "Chat",
    redirect_uris: [LOOPBACK],
    ...metadata,
  };
  return {
    ...world,
    host,
    document,
    client: new OAuthClient(world.org, { clientId: document.client_id }, world.resource),
  };
}

describe("a registration", () => {
  test("keeps what is usable and drops the rest", async () => {
    const org = await server.newOrganization();
    const json = {
      client_name: " Code\u202e\n Editor ",
      redirect_uris: ["http://example.com/", "cursor://anysphere.cursor/oauth", 7, LOOPBACK],
      grant_types: ["authorization_code", "urn:ietf:params:oauth:grant-type:device_code"],
      token_endpoint_auth_method: "tls_client_auth",
      logo_uri: null,
      software_id: { any: "thing" },
    };
    expect(await must(201, server.call("POST", `/o/${org.id}/register`, { json }))).toMatchObject({
      client_name: "Code Editor",
      redirect_uris: ["cursor://anysphere.cursor/oauth", LOOPBACK],
      grant_types: ["authorization_code", "refresh_token"],
      token_endpoint_auth_method: "none",
    });
  });

  test("that asked for a secret must send it", async () => {
    const { org, resource, person } = await withClient(server);
    const client = await OAuthClient.register(org, resource, { token_endpoint_auth_method: "client_secret_basic" });
    const answer = await client.authorize(person);
    for (const clientSecret of [undefined, "wrong"])
      await must(401, new OAuthClient(org, { clientId: client.clientId, clientSecret }, resource).redeem(answer));
    await must(200, client.redeem(answer));
  });

  test("and a stranger's other requests use none of the organization's quota", async () => {
    const { org, resource, person, client } = await withClient(server, {
      limits: { maxCallsPerDay: 10, maxTokensPerDay: 10 },
    });
    await inParallel(30, async () => {
      const stranger = await OAuthClient.register(org, resource);
      await must(401, stranger.review({ visitor: new Visitor(org) }));
      await must(400, stranger.redeem({ code: "made-up", verifier: "a".repeat(43) }));
    });
    await must(200, client.refresh(await client.login(person)));
  });
});

describe("a metadata document", () => {
  test("is fetched only for someone who is signed in, and its host being down ends no refresh token", async () => {
    const { org, person, client, host } = await withDocument({ grant_types: ["unknown"], logo_uri: 7 });
    await must(401, client.review({ visitor: new Visitor(org) }));
    await must(400, client.redeem({ code: "made-up", verifier: "a".repeat(43) }));
    expect(host.fetches).toBe(0);
    const shown = await must(200, client.review(person));
    expect(shown.client).toMatchObject({ name: "Chat", documentHost: "127.0.0.1", isAssured: false });
    const tokens = await client.login(person);
    host.respond = (response) => response.writeHead(503).end();
    await must(200, client.refresh(tokens));
  });

  test("must be at its own client_id, with status 200, and small", async () => {
    const { person, client, host, document } = await withDocument();
    const sending = (body) => (response) => response.end(JSON.stringify(body));
    const faults = [
      sending({ ...document, client_id: `${document.client_id}?other` }),
      sending({ ...document, padding: "x".repeat(20_000) }),
      sending(null),
      (response) => response.writeHead(302, { Location: document.client_id }).end(),
      (response) => response.writeHead(404).end(JSON.stringify(document)),
      (response) => response.end("<html>"),
    ];
    for (host.respond of faults) expect((await must(400, client.review(person))).code).toBe("UNKNOWN_CLIENT");
  });

  test("with private_key_jwt makes its client prove the key, once for each assertion", async () => {
    const key = newKey();
    const { org, person, client } = await withDocument({
      token_endpoint_auth_method: "private_key_jwt",
      jwks: { keys: [key.jwk] },
    });
    const answer = await client.authorize(person);
    await must(401, client.redeem(answer));
    await must(401, client.redeem(answer, await assertionForm(newKey(), client.clientId, org.issuer)));
    const assertion = await assertionForm(key, client.clientId, org.issuer);
    const tokens = await must(200, client.redeem(answer, assertion));
    await must(401, client.refresh(tokens, assertion));
    await must(200, client.refresh(tokens, await assertionForm(key, client.clientId, `${org.issuer}/token`)));
    expect((await client.authorize(person)).wasAsked).toBe(false);
  });
});

test("the policy allows and blocks by id or host, and a document is not allowed for the hosts that it lists", async () => {
  const {
    org,
    resource,
    person,
    client: listing,
  } = await withDocument({ redirect_uris: ["https://chat.example.com/cb"] });
  listing.redirectUri = "https://chat.example.com/cb";
  const client = await OAuthClient.register(org, resource, { redirect_uris: [listing.redirectUri] });
  const stepsUnder = async (policy) => {
    await must(200, org.admin.put("client-policy", policy));
    return [(await must(200, client.review(person))).step, (await must(200, listing.review(person))).step];
  };
  expect(await stepsUnder({ allow: ["example.com"] })).toEqual(["consent", "refused"]);
  expect(await stepsUnder({ allow: ["ample.com", listing.clientId] })).toEqual(["refused", "consent"]);
  expect(await stepsUnder({ allow: "any", block: ["CHAT.example.com"] })).toEqual(["refused", "refused"]);
  expect(await stepsUnder({ allow: [listing.clientId.replace(".json", ".JSON")] })).toEqual(["refused", "refused"]);
  await must(400, org.admin.put("client-policy", { block: ["*.example.com"] }));
});
