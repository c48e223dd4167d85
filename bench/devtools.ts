import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { LOOPBACK } from "../local/system/ports.ts";

const HEAP_SAMPLE_MS = 50;

/** A DevTools session with the one isolate that holds the Worker and its Durable Objects. */
export async function openInspector(port) {
  const socket = new WebSocket(`ws://${LOOPBACK}:${port}/main`);
  const waiting = new Map();
  let lastId = 0;
  socket.addEventListener("message", ({ data }) => {
    const { id, result, error } = JSON.parse(data);
    if (error) waiting.get(id)?.reject(new Error(`The inspector refused: ${error.message}`));
    else waiting.get(id)?.resolve(result);
    waiting.delete(id);
  });
  socket.addEventListener("close", () => waiting.forEach(({ reject }) => reject(new Error("The inspector closed"))));
  await once(socket, "open", { signal: AbortSignal.timeout(10_000) });
  return {
    send(method, params) {
      if (socket.readyState !== WebSocket.OPEN) throw new Error("The inspector closed");
      socket.send(JSON.stringify({ id: ++lastId, method, params }));
      return new Promise((resolve, reject) => waiting.set(lastId, { resolve, reject }));
    },
    [Symbol.dispose]: () => socket.close(),
  };
}

/** Samples the heap while `work` runs. Garbage that V8 has not yet collected counts too. */
export async function watchHeap(port, work) {
  using inspector = await openInspector(port);
  async function usedBytes() {
    const { usedSize, backingStorageSize = 0 } = await inspector.send("Runtime.getHeapUsage");
    return usedSize + backingStorageSize;
  }
  const samples = [await usedBytes()];
  let isWorking = true;
  async function sample() {
    while (isWorking) samples.push(await sleep(HEAP_SAMPLE_MS).then(usedBytes));
  }
  const [result] = await Promise.all([work().finally(() => (isWorking = false)), sample()]);
  return { result, heap: { beforeBytes: samples[0], peakBytes: Math.max(...samples), samples: samples.length } };
}
