import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { openInspector } from "./devtools.ts";
import { figure, percent, printTable } from "./report.ts";
import { sum } from "./statistics.ts";

const SAMPLE_MICROS = 250;
const SHOWN = 25;

function selfTimes({ nodes, samples }) {
  const places = new Map(
    nodes.map(({ id, callFrame: { functionName, url, lineNumber } }) => [
      id,
      `${functionName || "(anonymous)"}${url && ` ${url}:${lineNumber + 1}`}`,
    ]),
  );
  // By count and not by time: the pause between two samples may be time in which the isolate did not run.
  const counts = new Map();
  for (const id of samples) counts.set(places.get(id), (counts.get(places.get(id)) ?? 0) + 1);
  const total = sum([...counts.values()]);
  return [...counts]
    .map(([place, count]) => ({ place, count, share: count / total }))
    .sort((a, b) => b.count - a.count);
}

/** Profiles one more round, which is not scored because sampling slows it. Chrome's DevTools open the file. */
export async function profileRound({ sizes, options }, contender) {
  contender.thaw();
  if (sizes.leadInSeconds > 0) await contender.burst(sizes.leadInSeconds);
  using inspector = await openInspector(contender.server.inspectorPort);
  await inspector.send("Profiler.enable");
  await inspector.send("Profiler.setSamplingInterval", { interval: SAMPLE_MICROS });
  await inspector.send("Profiler.start");
  const { answered } = await contender.burst(sizes.seconds);
  const { profile } = await inspector.send("Profiler.stop");
  await contender.freeze();

  const file = path.join(options.profile, `${contender.name.toLowerCase().replace(/\W+/g, "-")}.cpuprofile`);
  mkdirSync(options.profile, { recursive: true });
  writeFileSync(file, JSON.stringify(profile));
  const top = selfTimes(profile).slice(0, SHOWN);
  printTable(`Self time over ${figure(answered)} requests: ${file}`, top, {
    Function: ({ place }) => place,
    Share: ({ share }) => percent(share, 1),
    Samples: ({ count }) => figure(count),
  });
  return { name: contender.name, file, answered, top };
}
