// A workload has:
//   requests  sent in turn, over and over; or
//   mint()    makes one single-use request, which is done ahead of each round; or
//   follow(n) makes connection n's next request, from its last answer
//   accepts   judges every answer, with its connection's number, so it must be cheap
//   verify    checks the bodies of a sample, after the round
//   audited   the action that AgentIdP must log once for each accepted answer
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { createLocalJWKSet, jwtVerify } from "jose";
import { assertionForm, dpopProof } from "../test/support/keys.ts";
import { asClient, call, formRequest, getToken, jsonRequest, makeMany, post, tokenRequest } from "./calls.ts";

export const SCOPE = "agents:read";
/** What people let a client use, in the rows that refresh. */
export const RESOURCE = { identifier: "https://files.example.com/api", scope: "files:read" };

/** The part of a workload that judges answers from a token endpoint. */
function expectTokens(server, algorithm, { identifier: audience, scope } = { scope: SCOPE }) {
  return {
    audited: "token.issued",
    accepts: ({ status, body }) => status === 200 && body.includes('"access_token":"ey'),
    async verify(bodies) {
      const keys = createLocalJWKSet(await call(server.url + server.paths.keys));
      const ids = new Set();
      for (const body of bodies) {
        const expected = { issuer: server.issuer, audience, algorithms: [algorithm], requiredClaims: ["exp", "jti"] };
        const { payload } = await jwtVerify(JSON.parse(body).access_token, keys, expected);
        assert.ok(payload.scope.split(" ").includes(scope), `A token lacks the scope ${scope}`);
        ids.add(payload.jti);
      }
      assert.equal(ids.size, bodies.length, "The same token was issued twice");
    },
  };
}

export function issuance(server, algorithm, clients) {
  const requests = clients.map((client) => tokenRequest(server, client, { scope: SCOPE }));
  return { requests, ...expectTokens(server, algorithm) };
}

/** It is in the generator's process, and does not keep it running. */
async function startReceiver() {
  const receiver = createServer((request, response) => {
    request.resume().on("end", () => response.writeHead(204).end());
  }).on("connection", (socket) => socket.unref());
  await once(receiver.listen(0, "127.0.0.1").unref(), "listening");
  return { receiver, url: `http://127.0.0.1:${receiver.address().port}` };
}

/** Each form tells the sign-only Worker what to do besides signing. */
function signingWith(server, algorithm, forms) {
  const requests = forms.map((form) => tokenRequest(server, server.client, { scope: SCOPE, ...form }));
  return { requests, ...expectTokens(server, algorithm) };
}

export function signingAndStoring(server, algorithm, objects) {
  return signingWith(
    server,
    algorithm,
    Array.from({ length: objects }, (_, object) => ({ object })),
  );
}

export async function signingAndPosting(server, algorithm) {
  return signingWith(server, algorithm, [{ webhook: (await startReceiver()).url }]);
}

export async function issuanceWithWebhook(server, algorithm) {
  const { receiver, url } = await startReceiver();
  const firstDelivery = once(receiver, "request", { signal: AbortSignal.timeout(30_000) });
  const organization = await server.newOrganization();
  const fields = { name: "Benchmark", url, events: ["*"] };
  await post(server, jsonRequest("/api/v1/webhooks", organization.token, fields));
  const workload = issuance(server, algorithm, [await server.newAgent(organization)]);
  await firstDelivery;
  return workload;
}

/** Each request has an assertion and a DPoP proof of its own. */
export function boundIssuance(server, algorithm, clientId, key) {
  const expected = expectTokens(server, algorithm);
  return {
    ...expected,
    accepts: (answer) => expected.accepts(answer) && answer.body.includes('"token_type":"DPoP"'),
    async mint() {
      const form = {
        grant_type: "client_credentials",
        scope: SCOPE,
        ...(await assertionForm(key, clientId, server.issuer)),
      };
      return formRequest(server.paths.token, form, {
        DPoP: await dpopProof(key, "POST", server.url + server.paths.token),
      });
    },
  };
}

/** Each connection spends the refresh token of its last answer, starting with its own of `refreshTokens`. */
export function refreshing(issuer, algorithm, { clientId, refreshTokens }) {
  const expected = expectTokens(issuer, algorithm, RESOURCE);
  const newest = [...refreshTokens];
  const form = { grant_type: "refresh_token", client_id: clientId, resource: RESOURCE.identifier };
  return {
    ...expected,
    follow: (connection) => formRequest(issuer.paths.token, { ...form, refresh_token: newest[connection] }),
    accepts(answer, connection) {
      const successor = /"refresh_token":"([^"]+)"/.exec(answer.body)?.[1];
      if (!expected.accepts(answer) || !successor || successor === newest[connection]) return false;
      newest[connection] = successor;
      return true;
    },
  };
}

export function introspection(server, client, tokens) {
  assert.equal(new Set(tokens).size, tokens.length, "The tokens to introspect are not distinct");
  return {
    requests: tokens.map((token) => formRequest(server.paths.introspection, { token }, asClient(client))),
    audited: "token.introspected",
    accepts: ({ status, body }) => status === 200 && body.includes('"active":true'),
    verify(bodies) {
      for (const { active, exp } of bodies.map((body) => JSON.parse(body))) {
        assert.ok(active === true && exp * 1000 > Date.now(), "An introspected token is not live");
      }
    },
  };
}

export async function introspectionOfOwnTokens(server, client, count) {
  return introspection(server, client, await makeMany(count, () => getToken(server, client, { scope: SCOPE })));
}
