import assert from "node:assert/strict";
import { agentFields } from "../../test/support/client.ts";
import { runBurst } from "../burst.ts";
import { jsonRequest, makeMany } from "../calls.ts";
import { encodeRequest } from "../connection.ts";
import { below, figure, percent, printTable, progress } from "../report.ts";
import { API, startAgentIdp } from "../servers/agentidp.ts";
import { percentile } from "../statistics.ts";
import { issuance } from "../workloads.ts";

const P95_GOAL_MS = 500;
const ERROR_GOAL_PERCENT = 1;

async function gettingTokens(server, { clients, algorithm }) {
  const { requests, ...workload } = issuance(server, algorithm, await server.newClients(clients));
  return { ...workload, requestOf: (client) => requests[client] };
}

async function registering(server) {
  const { token } = await server.newOrganization();
  return {
    requestOf: () => jsonRequest(`${API}/agents`, token, agentFields()),
    audited: "agent.created",
    accepts: ({ status, body }) => status === 201 && body.includes('"agentId"'),
  };
}

async function rotating(server, { clients }) {
  const organization = await server.newOrganization();
  const requests = await makeMany(clients, async () => {
    const { agentId, credentialId } = await server.newAgent(organization);
    return jsonRequest(`${API}/agents/${agentId}/credentials/${credentialId}/rotate`, organization.token, {});
  });
  return {
    requestOf: (client) => requests[client],
    audited: "credential.rotated",
    accepts: ({ status, body }) => status === 200 && body.includes('"clientSecret"'),
    verify(bodies) {
      const secrets = new Set(bodies.map((body) => JSON.parse(body).clientSecret));
      assert.equal(secrets.size, bodies.length, "Two rotations gave the same secret");
    },
  };
}

function scenarios({ tokenClients, registeringClients, rotatingClients, thinkMs }) {
  const tokens = ["RS256", "ES256"].map((algorithm) => ({
    name: `${figure(tokenClients)} clients getting ${algorithm} tokens`,
    algorithm,
    clients: tokenClients,
    prepare: gettingTokens,
    // With no pause each waits for all the others, and one core cannot make that many RS256 signatures in the time.
    hasDelayGoal: algorithm !== "RS256",
  }));
  const thinking = tokens.map((scenario) => ({
    ...scenario,
    name: `${scenario.name}, ${thinkMs} ms apart`,
    thinkMs,
    hasDelayGoal: true,
  }));
  return [
    ...tokens,
    ...(thinkMs ? thinking : []),
    { name: `${registeringClients} clients registering agents`, clients: registeringClients, prepare: registering },
    { name: `${rotatingClients} clients rotating credentials`, clients: rotatingClients, prepare: rotating },
  ];
}

async function runScenario(run, scenario) {
  const { name, algorithm = "RS256", clients, thinkMs, hasDelayGoal = true } = scenario;
  progress(name);
  const server = await startAgentIdp(run, { algorithm, inspect: false });
  const workload = await scenario.prepare(server, scenario);
  await server.shipJournals();
  const burst = await runBurst(run.cores, server, workload, {
    connections: clients,
    seconds: run.sizes.loadSeconds,
    thinkMs,
    next: (client) => encodeRequest(server.port, workload.requestOf(client)),
  });
  const { answered, errors, firstError, seconds, latenciesMs, drain, problems } = burst;
  // A full run allows a share of errors; a quick one has no other test than this.
  if (run.options.quick && errors > 0) problems.push(`${errors} errors, the first: ${firstError}`);
  return {
    name,
    hasDelayGoal,
    answered,
    rate: answered / seconds,
    p50Ms: percentile(latenciesMs, 50),
    p95Ms: percentile(latenciesMs, 95),
    p99Ms: percentile(latenciesMs, 99),
    errors,
    errorPercent: (100 * errors) / (answered + errors),
    firstError,
    serverShareOfCore: burst.cpuSeconds / seconds,
    generatorCoreBusy: burst.generatorCore.busy,
    drain,
    problems: problems.map((problem) => `${name}: ${problem}`),
  };
}

export async function load(run) {
  const rows = [];
  for (const scenario of scenarios(run.sizes).filter(({ name }) => run.options.rows.test(name))) {
    rows.push(await runScenario(run, scenario));
    // An earlier server's upkeep and vacuuming must not weigh on the next.
    if (!run.sizes.sharesServers) await run.workspace.stopServers();
  }
  if (rows.length === 0) return undefined;

  printTable(`Load: ${run.sizes.loadSeconds} s each, closed loop, one organization`, rows, {
    Test: ({ name }) => name,
    "Per second": ({ rate }) => figure(rate),
    "p50 ms": ({ p50Ms }) => figure(p50Ms),
    "p95 ms": ({ p95Ms }) => figure(p95Ms),
    "p99 ms": ({ p99Ms }) => figure(p99Ms),
    Errors: ({ errors }) => figure(errors),
    "Server core": (row) => percent(row.serverShareOfCore),
    "Other core": (row) => percent(row.generatorCoreBusy),
    "Drain s": ({ drain }) => figure(drain.seconds, 2),
  });
  for (const { name, firstError } of rows) if (firstError) console.log(`\n${name}, first error: ${firstError}`);
  const targets = rows.flatMap(({ name, hasDelayGoal, p95Ms, errorPercent }) => [
    ...(hasDelayGoal ? [below(`${name}: p95`, p95Ms, P95_GOAL_MS, " ms")] : []),
    below(`${name}: errors`, errorPercent, ERROR_GOAL_PERCENT, "%"),
  ]);
  return {
    rows,
    targets: targets.map((target) => ({ ...target, required: true })),
    problems: rows.flatMap((row) => row.problems),
  };
}
