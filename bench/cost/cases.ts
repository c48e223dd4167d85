// Each case sends its tokens, waits for the work that they leave behind, and gives the meter's readings.
import { Agent, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { REPORT_INTERVAL_MS } from "../../core/metrics.ts";
import { MINUTE, SECOND } from "../../core/time.ts";
import { basic, inParallel } from "../../test/support/client.ts";

export const AGENTS = 150;

/** The counters are folded this often, so a run of this length with one fold is a fair sample. */
const RUN_MS = 15 * SECOND;

/** The alarm and the isolate's report come after the answer. */
const settle = () => sleep(REPORT_INTERVAL_MS + 1.5 * SECOND);

/** Not fetch, which is too slow to keep the server busy. */
function getToken(stack, { clientId, clientSecret }, agent = false) {
  const headers = {
    Authorization: basic(clientId, clientSecret),
    "Content-Type": "application/x-www-form-urlencoded",
    "User-Agent": "example-agent/1.0 (cost measurement)",
  };
  return new Promise((resolve, reject) => {
    request(`${stack.url}/api/v1/token`, { method: "POST", headers, agent }, (response) => {
      const { statusCode } = response.resume();
      if (statusCode === 200) resolve();
      else reject(new Error(`A token request answered ${statusCode}`));
    })
      .on("error", reject)
      .end("grant_type=client_credentials");
  });
}

/** Skips ahead and sends one token, whose alarm folds all that came before. */
async function foldCounters(stack, client) {
  const before = await stack.readMeter(2 * MINUTE);
  await getToken(stack, client);
  await settle();
  return [before, await stack.readMeter()];
}

export async function leaveSetupBehind(stack, [client]) {
  await settle();
  await foldCounters(stack, client);
}

export async function sparse(stack, clients) {
  const readings = [];
  for (const client of clients.slice(0, 3)) {
    await stack.worker.kill();
    await stack.worker.start();
    await stack.readMeter(10 * MINUTE);
    await getToken(stack, client);
    await settle();
    readings.push(await stack.readMeter());
  }
  return { tokens: readings.length, readings, seconds: (readings.length * 10 * MINUTE) / SECOND };
}

export async function steady(stack, clients) {
  const start = Date.now();
  for (const [index, client] of clients.entries()) {
    await getToken(stack, client);
    await sleep(Math.max(0, start + ((index + 1) * RUN_MS) / clients.length - Date.now()));
  }
  const seconds = (Date.now() - start) / SECOND;
  await sleep(2 * SECOND);
  return { tokens: clients.length + 1, readings: await foldCounters(stack, clients[0]), seconds };
}

export async function busy(stack, clients) {
  const connections = new Agent({ keepAlive: true });
  const end = Date.now() + RUN_MS;
  let tokens = 0;
  await inParallel(64, async () => {
    while (Date.now() < end) await getToken(stack, clients[tokens++ % clients.length], connections);
  }).finally(() => connections.destroy());
  await settle();
  return { tokens: tokens + 1, readings: await foldCounters(stack, clients[0]), seconds: RUN_MS / SECOND };
}
