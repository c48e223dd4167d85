import { randomUUID } from "node:crypto";
import { calculateJwkThumbprint, decodeJwt } from "jose";
import { expect, test } from "vitest";
import { must } from "../support/client.ts";
import { startIssuer } from "../support/issuer.ts";
import { dpopProof, newKey, registerKey } from "../support/keys.ts";
import { newPerson } from "../support/people.ts";
import { signAgain, server } from "../support/shared.ts";
import { withVerifier } from "./support.ts";

async function withVictim() {
  const world = await withVerifier();
  const { org, agent, resource, verifier } = world;
  const victim = await org.newAgent([]);
  const url = resource.identifier;
  return {
    ...world,
    victim,
    async delegate(fields, from) {
      const link = server.delegate(from ?? (await server.token(agent)), victim, "files:read", {
        resource: url,
        ...fields,
      });
      return (await must(201, link)).token;
    },
    async present(token, key) {
      const headers = new Headers({
        Authorization: `DPoP ${token}`,
        DPoP: await dpopProof(key, "GET", url, { token }),
      });
      return verifier.verify({ method: "GET", url, headers });
    },
  };
}

test("an agent that delegates to a victim and keeps the token is still the caller, also with its own DPoP key", async () => {
  const { agent, victim, verifier, delegate, present } = await withVictim();
  const expected = { provenAgentId: agent.agentId, agentId: victim.agentId, unprovenActors: [victim.agentId] };
  expect(await verifier.verifyToken(await delegate())).toMatchObject(expected);

  const ownKey = newKey();
  const bound = await delegate({ dpop_jkt: await calculateJwkThumbprint(ownKey.jwk) });
  expect(await present(bound, ownKey)).toMatchObject(expected);

  const inVictimsName = await must(
    201,
    server.delegate(await server.token(agent), victim, "tokens:delegate files:read"),
  );
  expect(await verifier.verifyToken(await delegate({}, inVictimsName.token)), "named twice").toMatchObject(expected);
});

test("an agent is proven by its own login, by an exchange, and by a key that it has registered", async () => {
  const { org, agent, victim: helper, verifier, newToken, delegate, present } = await withVictim();
  expect(await verifier.verifyToken(await newToken())).toMatchObject({
    provenAgentId: agent.agentId,
    personId: undefined,
    unprovenActors: [],
  });

  const expected = { provenAgentId: helper.agentId, subject: agent.agentId, unprovenActors: [] };
  await must(200, org.admin.patch(`agents/${agent.agentId}`, { mayDelegateTo: [helper.agentId] }));
  const exchanged = await must(200, server.exchange(helper, await newToken()));
  expect(await verifier.verifyToken(exchanged.access_token)).toMatchObject(expected);

  const key = await registerKey(org, helper);
  expect(await present(await delegate({ dpop_jkt: await calculateJwkThumbprint(key.jwk) }), key)).toMatchObject(
    expected,
  );
});

test("where a token does not say who is unproven, only its first agent is proven", async () => {
  const { org, agent, victim, resource, verifier, delegate } = await withVictim();
  const asReleased = async (token) => {
    const older = await signAgain(token, { unproven_actors: undefined });
    expect(decodeJwt(older)).not.toHaveProperty("unproven_actors");
    return verifier.verifyToken(older);
  };
  expect(await asReleased(await delegate())).toMatchObject({
    provenAgentId: agent.agentId,
    unprovenActors: [victim.agentId],
  });

  await using issuer = await startIssuer();
  const partner = issuer.asPartner({ audience: "us", allowed_scopes: ["files:read"] });
  await must(201, org.admin.post("federation/partners", partner));
  const forUser = server.exchange(agent, await issuer.sign({ aud: "us" }), { resource: resource.identifier });
  expect(await asReleased((await must(200, forUser)).access_token), "a partner's user is no agent").toMatchObject({
    subject: expect.stringMatching(/^partner:/),
    provenAgentId: agent.agentId,
    unprovenActors: [],
  });
});

test("a person who names an agent is the caller until it authenticates, and suspending them ends both tokens", async () => {
  const { org, agent, resource, verifier, outcome } = await withVerifier();
  const { personId, party, path, api } = await newPerson(org, "admin", { scopes: ["files:read"] });
  const { token } = await must(201, server.delegate(api.token, agent, "files:read", { resource: resource.identifier }));
  const common = { personId, subject: party, agentId: agent.agentId };
  const named = { ...common, provenAgentId: party, unprovenActors: [agent.agentId] };
  expect(await verifier.verifyToken(token)).toMatchObject(named);
  expect(await verifier.verifyToken(await signAgain(token, { unproven_actors: undefined }))).toMatchObject(named);

  const exchanged = (await must(200, server.exchange(agent, token))).access_token;
  expect(await verifier.verifyToken(exchanged)).toMatchObject({ ...common, provenAgentId: agent.agentId });

  await must(200, org.admin.patch(path, { status: "suspended" }));
  // With no ancestors, only the feed's entry for the person can match, and not the one for their session.
  const sessionless = await signAgain(token, { jti: randomUUID(), ancestors: undefined });
  for (const each of [token, exchanged, sessionless])
    await expect.poll(() => outcome(each), { timeout: 8_000 }).toBe("401 The token has been revoked");
});

test("with a person's token that has no actor, the caller is the person and never the client", async () => {
  const { agent, verifier, newToken } = await withVerifier();
  const personId = randomUUID();
  const sub = `person:${personId}`;
  for (const client_id of ["https://client.example.com/metadata.json", agent.agentId]) {
    expect(await verifier.verifyToken(await signAgain(await newToken(), { sub, client_id }))).toMatchObject({
      provenAgentId: sub,
      personId,
      agentId: client_id,
      unprovenActors: [],
    });
  }
});
