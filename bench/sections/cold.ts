import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { readBundle } from "../../local/workerd/bundle.ts";
import { makeMany } from "../calls.ts";
import { Connection, encodeRequest } from "../connection.ts";
import { untilIdle } from "../journal.ts";
import { figure, printTable } from "../report.ts";
import { startOwnAgentIdp } from "../servers/agentidp.ts";
import { median, percentile, sum, timed } from "../statistics.ts";
import { issuance } from "../workloads.ts";

const ALGORITHM = "ES256";
/** An alarm follows each event by a second. One still due at a restart would wake its object early. */
const LAST_ALARM_MS = 1_500;

function measureBundle(bundleDir) {
  const { mainModule, wasmModules } = readBundle(bundleDir);
  const modules = [mainModule, ...wasmModules].map((name) => {
    const content = readFileSync(path.join(bundleDir, name));
    return { name: name.replace(/^[0-9a-f]{40}-/, ""), bytes: content.length, gzipBytes: gzipSync(content).length };
  });
  const total = (field) => sum(modules.map((module) => module[field]));
  return [...modules, { name: "total", bytes: total("bytes"), gzipBytes: total("gzipBytes") }];
}

/** One request at a time, so that none waits behind another. */
async function timeTokens(server, clients) {
  const { requests, accepts, verify } = issuance(server, ALGORITHM, clients);
  const connection = new Connection(server.port);
  const answers = [];
  for (const request of requests) answers.push(await timed(() => connection.send(encodeRequest(server.port, request))));
  connection.close();
  for (const { result } of answers) assert.ok(accepts(result), `A token request got ${result.status} ${result.body}`);
  await verify(answers.map(({ result }) => result.body));
  return answers.map(({ ms }) => ms);
}

async function restart(server) {
  await server.worker.kill();
  return (await timed(() => server.worker.start())).ms;
}

export async function cold(run) {
  const { organizations, restarts } = run.sizes;
  const server = await startOwnAgentIdp(run, { algorithm: ALGORITHM, inspect: false });
  const [warmer, ...clients] = (await makeMany(organizations + 1, () => server.newClients(1))).flat();
  await timeTokens(server, clients);
  await server.shipJournals();
  await sleep(LAST_ALARM_MS);
  await untilIdle(server);

  const [startUps, coldIsolate] = [[], []];
  for (let count = 0; count < restarts; count++) {
    startUps.push(await restart(server));
    coldIsolate.push(...(await timeTokens(server, [warmer])));
  }
  await timeTokens(server, Array(organizations).fill(warmer));
  // Each object's second request follows its first at once, so both meet the same shipping in the background.
  const pairs = await timeTokens(
    server,
    clients.flatMap((client) => [client, client]),
  );

  const timings = Object.entries({
    "Start-up: from starting workerd until it listens": startUps,
    "First token after that: cold isolate, keys and object": coldIsolate,
    "Cold object: its first token, in a warm isolate": pairs.filter((_, index) => index % 2 === 0),
    "Warm object: its second token": pairs.filter((_, index) => index % 2 === 1),
  }).map(([name, ms]) => ({
    name,
    count: ms.length,
    medianMs: median(ms),
    p95Ms: percentile(ms, 95),
    maxMs: Math.max(...ms),
  }));
  const bundle = measureBundle(run.bundleDir);

  printTable("Cold starts", timings, {
    What: ({ name }) => name,
    Count: ({ count }) => count,
    "Median ms": ({ medianMs }) => figure(medianMs, 1),
    "p95 ms": ({ p95Ms }) => figure(p95Ms, 1),
    "Max ms": ({ maxMs }) => figure(maxMs, 1),
  });
  console.log("\nA cold object has nothing in memory and its SQLite file closed; the system's file cache is warm.");
  printTable("Bundle", bundle, {
    Module: ({ name }) => name,
    KiB: ({ bytes }) => figure(bytes / 1024),
    "gzip KiB": ({ gzipBytes }) => figure(gzipBytes / 1024),
  });
  return { timings, bundle };
}
