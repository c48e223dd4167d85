export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** By nearest rank. */
export function percentile(values, rank) {
  return Float64Array.from(values).sort()[Math.max(0, Math.ceil((values.length * rank) / 100) - 1)];
}

export function median(values) {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function timed(work) {
  const startedAt = performance.now();
  const result = await work();
  return { ms: performance.now() - startedAt, result };
}
