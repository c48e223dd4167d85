import { profileRound } from "../profile.ts";
import { atLeast, figure, printTable, progress } from "../report.ts";
import { Contender, printRounds, runRounds } from "../rounds.ts";
import { throughputRows } from "../rows.ts";

async function setUp(run, rows) {
  const servers = new Map();
  const contenders = [];
  for (const row of rows) {
    progress(`Setting up ${row.name}`);
    if (!servers.has(row.start)) servers.set(row.start, await row.start(run));
    const server = servers.get(row.start);
    contenders.push(new Contender(run, row, server, await row.prepare(server)));
    await server.shipJournals?.();
  }
  await Promise.all(contenders.map((contender) => contender.freeze()));
  return contenders;
}

function compare(rows, results) {
  const resultOf = (name) => results.find((result) => result.name === name);
  return rows.flatMap(({ name, versus = [] }) =>
    versus
      .filter(({ row }) => resultOf(row))
      .map(({ row, atLeast }) => {
        const [ours, theirs] = [resultOf(name), resultOf(row)];
        const byRound = ours.rounds.map((round, index) => round.rate / theirs.rounds[index].rate);
        return { name: `${name} ÷ ${row}`, ratio: ours.rate.median / theirs.rate.median, byRound, goal: atLeast };
      }),
  );
}

export async function throughput(run) {
  const rows = throughputRows(run.options).filter(({ name }) => run.options.rows.test(name));
  if (rows.length === 0) return undefined;
  const contenders = await setUp(run, rows);
  const results = await runRounds(run, contenders);
  const ratios = compare(rows, results);

  printRounds("Throughput", run.sizes, results);
  printTable("Ratios", ratios, {
    Rows: ({ name }) => name,
    "Of medians": ({ ratio }) => figure(ratio, 2),
    "By round": ({ byRound }) => `${figure(Math.min(...byRound), 2)}–${figure(Math.max(...byRound), 2)}`,
  });
  const versioned = contenders.find(({ server }) => server.version);
  if (versioned) console.log(`\n${versioned.server.version}`);

  const profiles = [];
  for (const contender of contenders) {
    if (contender.server.inspectorPort) profiles.push(await profileRound(run, contender));
  }
  return {
    rows: results,
    ratios,
    profiles,
    optionalPeer: versioned?.server.version,
    targets: ratios.filter(({ goal }) => goal).map(({ name, ratio, goal }) => atLeast(name, ratio, goal, "×")),
    problems: results.flatMap((result) => result.problems),
  };
}
