import { startDatabaseProxy } from "../faults/rig/database-proxy.ts";

/** A proxy that counts the bytes of the database's answers, which is what Neon meters. */
export async function startCountingProxy(gatewayUrl) {
  const proxy = await startDatabaseProxy(gatewayUrl);
  /** Counts the answers to those queries of `work` that match. */
  async function bytesOf(work, matches = () => true) {
    let bytes = 0;
    const trap = proxy.trap(matches, async (query) => {
      const { status, body } = await query.deliver();
      bytes += Buffer.byteLength(body);
      query.answer(status, body);
    });
    await work().finally(trap.lift);
    return bytes;
  }
  return Object.assign(proxy, { bytesOf });
}
