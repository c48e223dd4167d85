import { createPublicKey, randomUUID } from "node:crypto";
import { decodeJwt, UnsecuredJWT } from "jose";
import { describe, expect, test } from "vitest";
import { inParallel, must } from "../support/client.ts";
import { FILE_SCOPES, OAuthClient } from "../support/grants.ts";
import { startIssuer } from "../support/issuer.ts";
import { newKey, now } from "../support/keys.ts";
import { newPerson } from "../support/people.ts";
import { server, shared, signAgain } from "../support/shared.ts";
import { SERVERS } from "./servers.ts";
import { ACCEPTED, bearer, buildServers, NOT_SIGNED, outcomeOf, REVOKED, sharedApi, SOON } from "./support.ts";

buildServers();

describe.for(SERVERS)("%s", (language) => {
  const api = sharedApi(language);
  const delegate = async (from, to, scope = "files:read", fields = { resource: api.resource.identifier }) =>
    (await must(201, server.delegate(from, to, scope, fields))).token;

  test("callers that come together share one login, which asks for tokens:read alone, and make no call each", async () => {
    const tokens = await inParallel(30, () => api.newToken());
    expect(await Promise.all(tokens.map((token) => api.outcome(token)))).toEqual(tokens.map(() => ACCEPTED));
    expect([api.wire.count("token"), api.wire.count("jwks.json")]).toEqual([1, 1]);
    expect(api.wire.asked.length).toBeLessThan(12);
    const logins = await api.org.events({ agentId: api.guard.agentId, action: "token.issued" });
    expect(logins.map(({ metadata }) => metadata.scope)).toEqual(["tokens:read"]);
  });

  test("it describes an agent, and passes on claims that it does not know", async () => {
    const { agentId } = api.agent;
    const token = await signAgain(await api.newToken({ scope: "files:read files:write" }), { novel: [{ type: "a" }] });
    expect(await api.caller(token)).toEqual({
      provenAgentId: agentId,
      personId: null,
      clientId: agentId,
      agentId,
      unprovenActors: [],
      subject: agentId,
      chain: [agentId],
      organizationId: api.org.id,
      scopes: FILE_SCOPES,
      authorizationDetails: [],
      expiresAt: decodeJwt(token).exp,
      claims: decodeJwt(token),
    });
  });

  test("each check refuses a token that is wrong in that one way", async () => {
    const token = await api.newToken();
    const publicPem = createPublicKey(shared.signingKey).export({ type: "spki", format: "pem" });
    const [stranger, curve] = [newKey("RS256"), newKey("ES256")];
    const [header, , signature] = token.split(".");
    const otherClaims = (await api.newToken()).split(".")[1];
    const none = Buffer.from('{"alg":"none","typ":"at+jwt"}').toString("base64url");
    const required = ["aud", "sub", "client_id", "scope", "jti", "exp", "organization_id", "epoch", "iss"];
    const wrong = (claim) => `401 The token has the wrong ${claim}`;
    const cases = {
      "signed again": [signAgain(token), ACCEPTED],
      "the type in full": [signAgain(token, {}, { typ: "application/AT+JWT" }), ACCEPTED],
      "from a clock that is ahead": [signAgain(token, { iat: now() + 30 }), ACCEPTED],
      "another key": [signAgain(token, {}, {}, stranger.privateKey), NOT_SIGNED],
      "its own key": [signAgain(token, {}, { jwk: stranger.jwk }, stranger.privateKey), NOT_SIGNED],
      "another kind of key": [signAgain(token, {}, { alg: "ES256" }, curve.privateKey), NOT_SIGNED],
      "another algorithm": [signAgain(token, {}, { alg: "PS256" }), NOT_SIGNED],
      "the public key as a secret": [signAgain(token, {}, { alg: "HS256" }, Buffer.from(publicPem)), NOT_SIGNED],
      "none, with a signature": [`${none}.${otherClaims}.${signature}`, NOT_SIGNED],
      "other claims": [`${header}.${otherClaims}.${signature}`, NOT_SIGNED],
      "three words": ["abc.def.ghi", NOT_SIGNED],
      unsigned: [new UnsecuredJWT(decodeJwt(token)).encode(), "401 The token is not a signed JWT"],
      padded: [`${token}==`, "401 The token is not a signed JWT"],
      spaced: [token.replace(/.{8}$/, " $&"), "401 The token is not a signed JWT"],
      "not ASCII": [`${token}é`, "401 The token is not a signed JWT"],
      "another issuer": [signAgain(token, { iss: "https://other.example" }), wrong("iss")],
      "an ID token's type": [signAgain(token, {}, { typ: "JWT" }), wrong("typ")],
      "no type": [signAgain(token, {}, { typ: undefined }), wrong("typ")],
      "not yet valid": [signAgain(token, { nbf: now() + 600 }), wrong("nbf")],
      expired: [signAgain(token, { exp: now() - 1 }), "401 The token has expired"],
      "for AgentIdP": [server.token(api.agent), "401 The token is for another resource"],
      ...Object.fromEntries(
        required.map((claim) => [`no ${claim}`, [signAgain(token, { [claim]: undefined }), wrong(claim)]]),
      ),
    };
    for (const [name, [each, expected]] of Object.entries(cases))
      expect.soft(await api.outcome(each), name).toBe(expected);
  });

  test("a token that has passed is refused once it expires", async () => {
    const token = await api.newToken();
    let brief;
    await expect
      .poll(async () => api.outcome((brief = await signAgain(token, { exp: now() + 1 }))), SOON)
      .toBe(ACCEPTED);
    await expect.poll(() => api.outcome(brief), SOON).toBe("401 The token has expired");
  });

  test("made-up key ids do not cause a fetch each", async () => {
    const [token, before] = [await api.newToken(), api.wire.count("jwks.json")];
    for (let count = 0; count < 30; count++)
      expect(await api.outcome(signAgain(token, {}, { kid: randomUUID() }))).toBe(NOT_SIGNED);
    expect(api.wire.count("jwks.json") - before).toBeLessThan(5);
  });

  test("it compares audiences as the server does", async () => {
    const token = await api.newToken();
    const { identifier } = api.resource;
    const { host } = new URL(identifier);
    for (const aud of [`${identifier}/`, `HTTPS://${host.toUpperCase()}:443/api`, ["urn:other", identifier]])
      expect.soft(await api.outcome(signAgain(token, { aud })), aud).toBe(ACCEPTED);
    const others = ["/x", "x", "?t=a"].map((end) => identifier + end);
    for (const aud of [...others, `https://${host}`, `https://${host}/API`, `http://${host}/api`, ["urn:other"]])
      expect.soft(await api.outcome(signAgain(token, { aud })), aud).toBe("401 The token is for another resource");
  });

  test("it takes both issuers of its organization, and no token of another that has the same identifier", async () => {
    const other = await server.newOrganization();
    await other.newResource({ identifier: api.resource.identifier });
    const theirs = await api.newToken({}, { ...(await other.newAgent(["files:read"])), issuer: other.issuer });
    const ours = await api.newToken({}, { ...api.agent, issuer: api.org.issuer });
    expect([await api.outcome(api.newToken()), await api.outcome(ours)]).toEqual([ACCEPTED, ACCEPTED]);
    for (const token of [theirs, signAgain(ours, { iss: other.issuer })])
      expect(await api.outcome(token)).toBe("401 The token has the wrong iss");
    expect(await api.outcome(signAgain(theirs, { iss: server.url }))).toBe("401 The token is another organization's");
  });

  test("a route needs all of its scopes, by their whole names", async () => {
    const reader = await api.newToken({ scope: "files:read" });
    expect(await api.outcome(reader, "/read")).toBe(ACCEPTED);
    expect(await api.outcome(api.newToken(), "/write")).toBe(ACCEPTED);
    expect(await api.outcome(reader, "/write")).toBe("403 The token lacks the scope files:write");
    expect(await api.outcome(signAgain(reader, { scope: "files:reader files" }), "/write")).toBe(
      "403 The token lacks the scope files:read files:write",
    );
  });

  test("the header may have 48 KiB, and its scheme any case", async () => {
    const token = await api.newToken();
    const ofLength = (length) => api.call("/", { Authorization: "bEARER".padEnd(length - token.length) + token });
    expect(outcomeOf(await ofLength(49_152))).toBe(ACCEPTED);
    expect(outcomeOf(await ofLength(49_153))).toBe("401 The token is longer than 49152 characters");
    expect(await api.outcome(signAgain(token, { padding: "a".repeat(30_000) }))).toBe(ACCEPTED);
    const nested = Buffer.from("[".repeat(15_000)).toString("base64url");
    expect(await api.outcome(`${nested}.${nested}.abcd`)).toBe(NOT_SIGNED);
    expect((await api.call(`/?access_token=${token}`)).body.error).toBe("missing_token");
  });

  test("a delegator that names others stays the caller, until one of them authenticates", async () => {
    const { agent, org } = api;
    const [middle, last] = await inParallel(2, () => org.newAgent([]));
    const first = await delegate(await server.token(agent), middle, "tokens:delegate files:read", {});
    const token = await delegate(first, last);
    const chain = [agent.agentId, middle.agentId, last.agentId];
    const named = { provenAgentId: chain[0], clientId: chain[0], agentId: chain[2], unprovenActors: chain.slice(1) };
    expect(await api.caller(token)).toMatchObject({ ...named, subject: chain[0], chain });
    expect(await api.caller(signAgain(token, { unproven_actors: undefined })), "an older token").toMatchObject(named);

    await must(200, org.admin.patch(`agents/${agent.agentId}`, { mayDelegateTo: [last.agentId] }));
    const exchanged = await must(200, server.exchange(last, await api.newToken()));
    expect(await api.caller(exchanged.access_token)).toMatchObject({
      provenAgentId: last.agentId,
      subject: agent.agentId,
      unprovenActors: [],
    });
  });

  test("a partner's user is the subject, and never the caller", async () => {
    await using issuer = await startIssuer();
    const partner = issuer.asPartner({ audience: "us", allowed_scopes: ["files:read"] });
    await must(201, api.org.admin.post("federation/partners", partner));
    const forUser = server.exchange(api.agent, await issuer.sign({ aud: "us" }), { resource: api.resource.identifier });
    const token = (await must(200, forUser)).access_token;
    for (const each of [token, signAgain(token, { unproven_actors: undefined })])
      expect(await api.caller(each)).toMatchObject({
        subject: expect.stringMatching(/^partner:/),
        provenAgentId: api.agent.agentId,
        personId: null,
        unprovenActors: [],
      });
  });

  test("it names a person and their client, and ending the grant ends the token", async () => {
    const person = await newPerson(api.org, "member", { scopes: FILE_SCOPES });
    const client = await OAuthClient.register(api.org, api.resource);
    const token = (await client.login(person)).access_token;
    expect(await api.caller(token)).toMatchObject({
      provenAgentId: person.party,
      personId: person.personId,
      clientId: client.clientId,
      chain: [person.party],
    });
    const [{ grantId }] = (await must(200, person.api.get("grants"))).data;
    await must(204, person.api.delete(`grants/${grantId}`));
    await expect.poll(() => api.outcome(token), SOON).toBe(REVOKED);
  });

  test("a person who names an agent is the caller until it authenticates, and suspending them ends both tokens", async () => {
    const { agentId } = api.agent;
    const { personId, party, path, api: session } = await newPerson(api.org, "admin", { scopes: ["files:read"] });
    const token = await delegate(session.token, api.agent);
    const exchanged = (await must(200, server.exchange(api.agent, token))).access_token;
    const common = { personId, subject: party, agentId };
    expect(await api.caller(token)).toMatchObject({ ...common, provenAgentId: party, clientId: party });
    expect(await api.caller(exchanged)).toMatchObject({ ...common, provenAgentId: agentId, clientId: agentId });

    const bystander = await api.newToken();
    await must(200, api.org.admin.patch(path, { status: "suspended" }));
    // With no ancestors, only the feed's entry for the person can match, and not the one for their session.
    const sessionless = await signAgain(token, { jti: randomUUID(), ancestors: undefined });
    for (const each of [token, exchanged, sessionless]) await expect.poll(() => api.outcome(each), SOON).toBe(REVOKED);
    expect((await api.call("/", bearer(bystander))).status).toBe(200);
  });
});
