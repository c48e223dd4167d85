// One organization's object and its gatherers, without the signing, which two cores could not keep up with.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { verifierOf } from "../../core/crypto/secrets.ts";
import { handleOf } from "../../core/ids.ts";
import { readBundle } from "../../local/workerd/bundle.ts";
import { watchJournal } from "../journal.ts";
import { cpuSeconds } from "../machine.ts";
import { atLeast, below, figure, printTable, progress } from "../report.ts";
import { startOwnAgentIdp } from "../servers/agentidp.ts";
import { percentile } from "../statistics.ts";
import { SCOPE } from "../workloads.ts";

/** At 10,000 requests a second there are 20 gatherers, and each sends 17 requests at a time. */
const ROWS = [
  { name: "The object alone, 17 to a call", perCall: 17, lanes: 20, gatherers: 0 },
  { name: "Through 20 gatherers, 1 to a call", perCall: 1, lanes: 600, gatherers: 20 },
  { name: "Through 20 gatherers, 4 to a call", perCall: 4, lanes: 150, gatherers: 20 },
];

function bundleWithDriver({ workspace, bundleDir }) {
  const copy = workspace.directory("driven");
  cpSync(bundleDir, copy, { recursive: true });
  const main = path.join(copy, readBundle(copy).mainModule);
  const driver = readFileSync(path.join(import.meta.dirname, "../gathering-driver.js"), "utf8").replace(
    /^export /gm,
    "",
  );
  const [bundle, exports] = [readFileSync(main, "utf8"), /^(export \{[^}]*?\s)(\w+) as default/m];
  if (!exports.test(bundle)) throw new Error(`The bundle no longer has ${exports}`);
  writeFileSync(
    main,
    driver + bundle.replace(exports, "const entry = drivenWorker($2, Organization);\n$1entry as default"),
  );
  return copy;
}

async function measure(server, { agentId, clientSecret }, row, seconds) {
  const request = {
    proof: { type: "secret", agentId, verifier: verifierOf(clientSecret) },
    origin: { ipAddress: "192.0.2.1", userAgent: "benchmark" },
    grant: { type: "client_credentials" },
    scopes: [SCOPE],
  };
  const drain = await watchJournal(server, "token.issued");
  const cpuBefore = cpuSeconds(server.pid);
  const body = JSON.stringify({ ...row, handle: handleOf(agentId), request, seconds });
  const load = await (await fetch(`${server.url}/drive`, { method: "POST", body })).json();
  const drained = await drain(load);
  return {
    name: row.name,
    rate: load.answered / load.seconds,
    objectCalls: load.objectCalls / load.seconds,
    p95: percentile(load.delays, 95),
    cpuMicros: ((cpuSeconds(server.pid) - cpuBefore) / load.answered) * 1e6,
    drainSeconds: drained.seconds,
    shippedRate: load.answered / (load.seconds + drained.seconds),
    problem: load.errors > 0 ? `${load.errors} admissions failed` : drained.problem,
  };
}

export async function gathering(run) {
  const server = await startOwnAgentIdp(run, { algorithm: "ES256", bundleDir: bundleWithDriver(run) });
  const [client] = await server.newClients(1);
  await server.shipJournals();
  const { warmUpSeconds, gatheringSeconds } = run.sizes;
  if (warmUpSeconds > 0) await measure(server, client, ROWS[2], warmUpSeconds / 2);
  const rows = [];
  for (const row of ROWS) {
    progress(row.name);
    rows.push(await measure(server, client, row, gatheringSeconds));
  }
  printTable(`One hot organization, for ${gatheringSeconds} s, with the driver on the same core`, rows, {
    Row: ({ name }) => name,
    "Admissions /s": ({ rate }) => figure(rate),
    "Calls to the object /s": ({ objectCalls }) => figure(objectCalls),
    "p95 ms": ({ p95 }) => figure(p95),
    "CPU µs each": ({ cpuMicros }) => figure(cpuMicros),
    "Drain s": ({ drainSeconds }) => figure(drainSeconds, 1),
    "Shipped /s": ({ shippedRate }) => figure(shippedRate),
  });
  return {
    rows,
    targets: [
      atLeast("Admissions by one organization's object", rows[0].rate, 10_000, "/s"),
      below("Calls to it from its gatherers", Math.max(rows[1].objectCalls, rows[2].objectCalls), 1_000, "/s"),
    ],
    problems: rows.flatMap(({ name, problem }) => (problem ? `${name}: ${problem}` : [])),
  };
}
