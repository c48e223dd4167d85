import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { startStack } from "../../local/index.ts";
import { buildBundle, readBundle } from "../../local/workerd/bundle.ts";
import { Server } from "../../test/support/client.ts";

function replaceOrThrow(text, pattern, replacement) {
  if (!text.match(pattern)) throw new Error(`The bundle no longer has ${pattern}`);
  return text.replace(pattern, replacement);
}

function withMeter(bundle) {
  const meter = readFileSync(path.join(import.meta.dirname, "meter.js"), "utf8").replace(/^export /gm, "");
  const objects = replaceOrThrow(bundle, /class extends DurableObject\d* /g, "class extends MeteredObject ");
  const exports = /^(export \{[^}]*?\s)(\w+) as default/m;
  return meter + replaceOrThrow(objects, exports, "const meterEntry = meteredWorker($2);\n$1meterEntry as default");
}

/** The production bundle, with default settings, behind meter.js. */
export async function startMeteredStack() {
  const cleanup = new AsyncDisposableStack();
  try {
    const scratch = mkdtempSync(path.join(tmpdir(), "agentidp-cost-"));
    cleanup.defer(() => rmSync(scratch, { recursive: true, force: true }));
    const bundleDir = path.join(scratch, "bundle");
    await buildBundle(bundleDir);
    const main = path.join(bundleDir, readBundle(bundleDir).mainModule);
    writeFileSync(main, withMeter(readFileSync(main, "utf8")));

    const log = path.join(scratch, "worker.log");
    const stack = await startStack({ stateDir: path.join(scratch, "state"), port: 0, log, bundleDir });
    cleanup.defer(stack.stop);

    let clockOffset = 0;
    return {
      ...stack,
      server: new Server({ ...stack, log }),
      /** By unit, then by cause: what was used since the last reading. It then moves the clock on by `skipMs`. */
      async readMeter(skipMs = 0) {
        clockOffset += skipMs;
        // A kept connection would outlive a restart.
        const headers = { Connection: "close" };
        return (await fetch(`${stack.url}/meter?clockOffset=${clockOffset}`, { headers })).json();
      },
      [Symbol.asyncDispose]: () => cleanup.disposeAsync(),
    };
  } catch (error) {
    await cleanup.disposeAsync();
    throw error;
  }
}
