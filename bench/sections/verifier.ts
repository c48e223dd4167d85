import assert from "node:assert/strict";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { calculateJwkThumbprint } from "jose";
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { dpopProof, newKey } from "../../test/support/keys.ts";
import { getToken, makeMany } from "../calls.ts";
import { below, figure, printTable, progress } from "../report.ts";
import { startAgentIdp } from "../servers/agentidp.ts";
import { median, percentile, timed } from "../statistics.ts";

const RESOURCE = "https://files.example.com";
const SCOPES = ["files:read"];
const CHECKS_PER_KNOWN_TOKEN = 50;

const requestWith = (headers) => ({ method: "GET", url: "/reports", headers: new Headers(headers) });

async function setUp(run, algorithm) {
  const server = await startAgentIdp(run, { algorithm });
  const organization = await server.newOrganization();
  const clientOf = ({ clientId, clientSecret }) => new AgentIdPClient({ baseUrl: server.url, clientId, clientSecret });
  const admin = clientOf(organization.admin);
  await admin.resources.create({ identifier: RESOURCE, name: "Files", scopes: SCOPES });
  const agent = await server.newAgent(organization, { scopes: [...SCOPES, "tokens:read", "tokens:delegate"] });
  const client = clientOf(agent);
  return {
    admin,
    newToken: () => getToken(server, agent, { resource: RESOURCE }),
    async boundToken(key) {
      const link = { delegatee_id: organization.admin.clientId, scope: SCOPES[0], resource: RESOURCE };
      return (await client.delegations.delegate({ ...link, dpop_jkt: await calculateJwkThumbprint(key.jwk) })).token;
    },
    async withVerifier(work) {
      const verifier = new Verifier({ resource: RESOURCE, client });
      return work(verifier).finally(() => verifier.close());
    },
  };
}

/** Each round has a new verifier, which has read the keys and the feed before the clock starts. */
async function checksPerSecond(run, algorithm) {
  const { liveTokens, rounds } = run.sizes;
  const { newToken, boundToken, withVerifier } = await setUp(run, algorithm);
  const bearers = await makeMany(liveTokens, async () => requestWith({ Authorization: `Bearer ${await newToken()}` }));
  const key = newKey();
  const token = await boundToken(key);
  const rates = { "first sight": [], "seen before": [], "with a DPoP proof": [] };
  for (let round = 0; round < rounds; round++) {
    const proofs = await makeMany(liveTokens, async () =>
      requestWith({
        Authorization: `DPoP ${token}`,
        DPoP: await dpopProof(key, "GET", `${RESOURCE}/reports`, { token }),
      }),
    );
    const cases = [bearers, Array(CHECKS_PER_KNOWN_TOKEN).fill(bearers).flat(), proofs];
    await withVerifier(async (verifier) => {
      await verifier.verifyToken(await newToken());
      for (const [index, samples] of Object.values(rates).entries()) {
        const requests = cases[index];
        const { ms } = await timed(() => makeMany(requests.length, (each) => verifier.verify(requests[each], SCOPES)));
        samples.push((requests.length / ms) * 1000);
      }
    });
  }
  return Object.entries(rates).map(([name, samples]) => ({
    name: `${algorithm}, ${name}`,
    perSecond: median(samples),
  }));
}

/** From sending the revocation, not from its answer: the verifier often hears first. */
async function revocationDelays(run) {
  const { admin, newToken, withVerifier } = await setUp({ ...run, sharedServers: new Map() }, "ES256");
  return withVerifier(async (verifier) => {
    const delays = [];
    await admin.tokens.get();
    while (delays.length < run.sizes.revocations) {
      const token = await newToken();
      await verifier.verifyToken(token);
      await sleep(10);
      const sentAt = performance.now();
      const revoking = admin.tokens.revoke(token);
      let refusal;
      while (!refusal && performance.now() - sentAt < 10_000) {
        await nextTurn();
        await verifier.verifyToken(token).catch((error) => (refusal = error));
      }
      delays.push(performance.now() - sentAt);
      await revoking;
      assert.equal(refusal?.code, "invalid_token");
    }
    return delays;
  });
}

export async function verifier(run) {
  progress("Checking tokens in this process");
  const rows = [...(await checksPerSecond(run, "ES256")), ...(await checksPerSecond(run, "RS256"))];
  printTable("The SDK's verifier, on one core", rows, {
    Token: ({ name }) => name,
    "Checks/s": ({ perSecond }) => figure(perSecond),
  });

  const delays = await revocationDelays(run);
  const delay = {
    count: delays.length,
    medianMs: median(delays),
    p99Ms: percentile(delays, 99),
    maxMs: Math.max(...delays),
  };
  printTable("From revocation to refusal", [delay], {
    Revocations: ({ count }) => figure(count),
    "Median ms": ({ medianMs }) => figure(medianMs, 1),
    "p99 ms": ({ p99Ms }) => figure(p99Ms, 1),
    "Max ms": ({ maxMs }) => figure(maxMs, 1),
  });
  return { rows, delay, targets: [below("Verifier, slowest refusal", delay.maxMs, 1000, " ms")] };
}
