import { setTimeout as sleep } from "node:timers/promises";
import { Connection } from "./connection.ts";

const SAMPLE_EVERY = 250;

/**
 * A closed loop: each connection sends its next request when it has the answer to the last one. After `seconds`, or
 * when `next` gives nothing, it awaits those under way. autocannon drops them, so its count cannot match an audit log.
 */
export async function generateLoad({ port, connections, seconds, thinkMs, next, accepts }) {
  const result = { answered: 0, errors: 0, firstError: undefined, latenciesMs: [], samples: [] };
  const startedAt = performance.now();
  const endsAt = startedAt + seconds * 1000;

  async function runClient(client) {
    const connection = new Connection(port);
    // Clients that think would otherwise stay in step, and arrive in waves.
    if (thinkMs) await sleep((thinkMs * client) / connections);
    while (performance.now() < endsAt) {
      const request = next(client);
      if (!request) break;
      const sentAt = performance.now();
      const answer = await connection.send(request);
      result.latenciesMs.push(performance.now() - sentAt);
      if (!accepts(answer, client)) {
        result.errors++;
        result.firstError ??= `${answer.status} ${answer.body.slice(0, 300)}`;
      } else if (result.answered++ % SAMPLE_EVERY === 0) {
        result.samples.push(answer.body);
      }
      if (thinkMs) await sleep(Math.max(0, Math.min(thinkMs, endsAt - performance.now())));
    }
    connection.close();
  }

  await Promise.all(Array.from({ length: connections }, (_, client) => runClient(client)));
  return { ...result, seconds: (performance.now() - startedAt) / 1000 };
}
