import assert from "node:assert/strict";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { calculateJwkThumbprint } from "jose";
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { Verifier } from "../../sdk/typescript/src/verifier/index.ts";
import { dpopProof, newKey } from "../../test/support/keys.ts";
import { LANGUAGES, startServer } from "../../test/verifiers/servers.ts";
import { getToken, makeMany } from "../calls.ts";
import { below, figure, printTable, progress } from "../report.ts";
import { startAgentIdp } from "../servers/agentidp.ts";
import { median, percentile, timed } from "../statistics.ts";

const RESOURCE = "https://files.example.com";
const SCOPES = ["files:read"];
const CHECKS_PER_KNOWN_TOKEN = 50;
const NAMES = { typescript: "TypeScript", go: "Go", python: "Python" };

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
    login: { ...agent, apiUrl: server.url },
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

/** From sending the revocation, not from its answer: the verifier often hears first. `check` gives a refusal's code. */
async function revocationDelays(run, { admin, newToken }, check) {
  const delays = [];
  await admin.tokens.get();
  while (delays.length < run.sizes.revocations) {
    const token = await newToken();
    assert.equal(await check(token), undefined);
    await sleep(10);
    const sentAt = performance.now();
    const revoking = admin.tokens.revoke(token);
    let refusal;
    while (!refusal && performance.now() - sentAt < 10_000) {
      await nextTurn();
      refusal = await check(token);
    }
    delays.push(performance.now() - sentAt);
    await revoking;
    assert.equal(refusal, "invalid_token");
  }
  return {
    count: delays.length,
    medianMs: median(delays),
    p99Ms: percentile(delays, 99),
    maxMs: Math.max(...delays),
  };
}

function delayInProcess(run, setup) {
  return setup.withVerifier((verifier) =>
    revocationDelays(run, setup, (token) =>
      verifier.verifyToken(token).then(
        () => undefined,
        ({ code }) => code,
      ),
    ),
  );
}

/** The time includes a request or two. The pause leaves the core to Postgres and the server, which share it. */
async function delayOverHttp(run, setup, language) {
  const { url, stop } = await run.workspace.own(() => startServer(language, setup.login, { resource: RESOURCE }));
  const delay = await revocationDelays(run, setup, async (token) => {
    await sleep(2);
    const answer = await fetch(`${url}/read`, { headers: { Authorization: `Bearer ${token}` } });
    return (await answer.json()).error;
  });
  await stop();
  return delay;
}

export async function verifier(run) {
  progress("Checking tokens in this process");
  const rows = [...(await checksPerSecond(run, "ES256")), ...(await checksPerSecond(run, "RS256"))];
  printTable("The SDK's verifier, on one core", rows, {
    Token: ({ name }) => name,
    "Checks/s": ({ perSecond }) => figure(perSecond),
  });

  const setup = await setUp({ ...run, sharedServers: new Map() }, "ES256");
  const delay = await delayInProcess(run, setup);
  const servers = [];
  for (const language of LANGUAGES) {
    progress(`Revoking tokens at the ${NAMES[language]} server`);
    servers.push({ name: `${NAMES[language]} server`, ...(await delayOverHttp(run, setup, language)) });
  }
  printTable("From revocation to refusal", [{ name: "TypeScript, in process", ...delay }, ...servers], {
    Verifier: ({ name }) => name,
    Revocations: ({ count }) => figure(count),
    "Median ms": ({ medianMs }) => figure(medianMs, 1),
    "p99 ms": ({ p99Ms }) => figure(p99Ms, 1),
    "Max ms": ({ maxMs }) => figure(maxMs, 1),
  });
  const targets = [
    below("Verifier, slowest refusal", delay.maxMs, 1000, " ms"),
    ...servers.map(({ name, maxMs }) => below(`${name}, slowest refusal`, maxMs, 100, " ms")),
  ];
  return { rows, delay, servers, targets };
}
