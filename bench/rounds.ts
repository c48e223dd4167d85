import { runBurst } from "./burst.ts";
import { makeMany } from "./calls.ts";
import { encodeRequest } from "./connection.ts";
import { untilIdle } from "./journal.ts";
import { cpuSeconds } from "./machine.ts";
import { figure, percent, printTable, progress } from "./report.ts";
import { median, percentile, sum } from "./statistics.ts";

const FIRST_GUESS_PER_SECOND = 2_000;
const MINTED_HEADROOM = 1.5;

/** One row's server and workload. Between its turns the server is frozen, so that it takes nothing from the others. */
export class Contender {
  #run;
  #encoded;
  #sent = 0;
  #bestRate = 0;

  constructor(run, { name, note, warmUpFactor = 1 }, server, workload) {
    Object.assign(this, { name, note, warmUpFactor, server, workload });
    this.#run = run;
    this.#encoded = workload.requests?.map((request) => encodeRequest(server.port, request));
  }

  async freeze() {
    await untilIdle(this.server);
    process.kill(this.server.pid, "SIGSTOP");
  }

  thaw() {
    process.kill(this.server.pid, "SIGCONT");
  }

  async burst(seconds) {
    const { cores, sizes } = this.#run;
    const load = { connections: sizes.connections, seconds, next: await this.#supply(seconds) };
    const burst = await runBurst(cores, this.server, this.workload, load);
    this.#bestRate = Math.max(this.#bestRate, burst.answered / burst.seconds);
    return burst;
  }

  /** If single-use requests run out, the burst ends early, and its rate is still right. */
  async #supply(seconds) {
    if (this.#encoded) return () => this.#encoded[this.#sent++ % this.#encoded.length];
    if (this.workload.follow) return (connection) => encodeRequest(this.server.port, this.workload.follow(connection));
    const count = Math.ceil((this.#bestRate || FIRST_GUESS_PER_SECOND) * seconds * MINTED_HEADROOM);
    const minted = await makeMany(count, async () => encodeRequest(this.server.port, await this.workload.mint()));
    return () => minted.pop();
  }
}

/** An idle Durable Object loses its memory, so an untimed lead-in comes first. Its CPU time still counts. */
async function takeTurn(contender, seconds, leadInSeconds) {
  const cpuBefore = cpuSeconds(contender.server.pid);
  contender.thaw();
  const leadIn = leadInSeconds > 0 ? [await contender.burst(leadInSeconds)] : [];
  const timed = await contender.burst(seconds);
  await contender.freeze();
  return { timed, bursts: [...leadIn, timed], cpuSeconds: cpuSeconds(contender.server.pid) - cpuBefore };
}

function describeRound({ timed, bursts, cpuSeconds }) {
  const { answered, seconds, drain, serverCore, generatorCore } = timed;
  return {
    // Shipping that is left for after the load is charged as if it had been done during it.
    rate: answered / (seconds + (drain?.cpuSeconds ?? 0)),
    rateBeforeDrain: answered / seconds,
    answered,
    seconds,
    cpuMicrosPerRequest: (cpuSeconds * 1e6) / sum(bursts.map((burst) => burst.answered)),
    serverShareOfCore: timed.cpuSeconds / seconds,
    serverCore,
    generatorCore,
    drain,
  };
}

function summarize({ name, note }, warmUps, turns) {
  const rounds = turns.map(describeRound);
  const rates = rounds.map((round) => round.rate);
  const latencies = turns.flatMap((turn) => turn.timed.latenciesMs);
  const bursts = [...warmUps, ...turns].flatMap((turn) => turn.bursts);
  const errors = sum(bursts.map((burst) => burst.errors));
  const problems = bursts.flatMap((burst) => burst.problems);
  if (errors > 0) problems.push(`${errors} errors, the first: ${bursts.find((burst) => burst.errors).firstError}`);
  return {
    name,
    note,
    rate: { median: median(rates), min: Math.min(...rates), max: Math.max(...rates) },
    p50Ms: percentile(latencies, 50),
    p99Ms: percentile(latencies, 99),
    errors,
    cpuMicrosPerRequest: median(rounds.map((round) => round.cpuMicrosPerRequest)),
    serverShareOfCore: median(rounds.map((round) => round.serverShareOfCore)),
    generatorCoreBusy: median(rounds.map((round) => round.generatorCore.busy)),
    drainSeconds: median(rounds.map((round) => round.drain?.seconds)),
    drainCpuSeconds: median(rounds.map((round) => round.drain?.cpuSeconds)),
    rounds,
    problems: problems.map((problem) => `${name}: ${problem}`),
  };
}

/** Takes frozen contenders, warms each up, and then gives each one turn in every round. */
export async function runRounds({ sizes }, contenders) {
  const records = contenders.map((contender) => ({ contender, warmUps: [], turns: [] }));
  if (sizes.warmUpSeconds > 0) {
    progress("Warming up");
    for (const { contender, warmUps } of records) {
      warmUps.push(await takeTurn(contender, sizes.warmUpSeconds * contender.warmUpFactor, 0));
    }
  }
  for (let round = 1; round <= sizes.rounds; round++) {
    progress(`Round ${round} of ${sizes.rounds}`);
    // Back and forth, so that a drift in the machine's speed favours no row.
    for (const { contender, turns } of round % 2 === 1 ? records : records.toReversed()) {
      turns.push(await takeTurn(contender, sizes.seconds, sizes.leadInSeconds));
    }
  }
  return records.map(({ contender, warmUps, turns }) => summarize(contender, warmUps, turns));
}

export function printRounds(title, { rounds, seconds, connections }, rows) {
  printTable(`${title}: ${rounds} × ${seconds} s, ${connections} connections`, rows, {
    Row: (row) => row.name,
    "Median /s": ({ rate }) => figure(rate.median),
    "Min–max": ({ rate }) => `${figure(rate.min)}–${figure(rate.max)}`,
    "p99 ms": (row) => figure(row.p99Ms, 1),
    Errors: (row) => row.errors,
    "CPU µs/req": (row) => figure(row.cpuMicrosPerRequest),
    "Server core": (row) => percent(row.serverShareOfCore),
    "Other core": (row) => percent(row.generatorCoreBusy),
    "Drain s": (row) => figure(row.drainSeconds, 2),
    "Drain CPU s": (row) => figure(row.drainCpuSeconds, 2),
  });
  for (const { name, note } of rows) if (note) console.log(`\n${name}: ${note}`);
}
