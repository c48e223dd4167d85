/** When the prices were copied from the vendors' documentation. docs/operating/cost.md names the pages. */
export const PRICES_DATE = "2026-12-20";

/** US dollars per million on Workers Paid, beyond what the plan includes. */
export const CLOUDFLARE = {
  workerRequests: { label: "Worker requests", price: 0.3 },
  objectRequests: { label: "Object requests", price: 0.15 },
  alarms: { label: "Alarms", price: 0.15 },
  rowsWritten: { label: "Rows written", price: 1 },
  rowsRead: { label: "Rows read", price: 0.001 },
  cpuMs: { label: "Worker CPU, ms (assumed)", price: 0.02 },
  gbSeconds: { label: "Object duration, GB-s (assumed)", price: 12.5 },
};

export const NEON_PER_GB_MONTH = 0.35;

/** What only a run on Cloudflare could measure. */
const ASSUMED = { warmCpuMs: 2, coldCpuMs: 20, secondsPerRequest: 0.02, secondsPerAlarm: 0.1 };
const OBJECT_GB = 0.128;

/** An object is billed for the time in which it is active, however many requests share that time. */
export function assumedUse({ objectRequests, alarms }, { tokens, seconds, isCold }) {
  const active = {};
  for (const [counts, each] of [
    [objectRequests, ASSUMED.secondsPerRequest],
    [alarms, ASSUMED.secondsPerAlarm],
  ]) {
    for (const [cause, count] of Object.entries(counts)) {
      const [object] = cause.split(":");
      active[object] = Math.min(seconds, (active[object] ?? 0) + count * each);
    }
  }
  return { cpuMs: { assumed: tokens * (isCold ? ASSUMED.coldCpuMs : ASSUMED.warmCpuMs) }, gbSeconds: scale(active) };
}

function scale(activeSeconds) {
  return Object.fromEntries(Object.entries(activeSeconds).map(([object, seconds]) => [object, seconds * OBJECT_GB]));
}
