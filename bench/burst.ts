import { generateLoad } from "./generator.ts";
import { watchJournal } from "./journal.ts";
import { cpuSeconds, watchCore } from "./machine.ts";

/** One stretch of load on one server, with the drain of its journal and every check of its answers. */
export async function runBurst(cores, server, workload, load) {
  const drainJournal = server.shipJournals && workload.audited && (await watchJournal(server, workload.audited));
  const eventsBefore = await server.countEvents?.();
  const [serverCore, generatorCore] = [watchCore(cores.server), watchCore(cores.generator)];
  const cpuBefore = cpuSeconds(server.pid);
  const { samples, firstError, ...result } = await generateLoad({
    port: server.port,
    accepts: workload.accepts,
    ...load,
  });
  const usage = {
    cpuSeconds: cpuSeconds(server.pid) - cpuBefore,
    serverCore: serverCore(),
    generatorCore: generatorCore(),
  };
  const drain = drainJournal ? await drainJournal(result) : undefined;

  const problems = [drain?.problem, result.answered === 0 && "No request succeeded"].filter(Boolean);
  if (server.countEvents && (await server.countEvents()) - eventsBefore < result.answered)
    problems.push("The peer did not store an event for every answer");
  try {
    await workload.verify?.(samples);
  } catch (error) {
    problems.push(`A sampled answer is wrong: ${error.message}`);
  }
  return { ...result, ...usage, drain, firstError, problems };
}
