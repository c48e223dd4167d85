import { appendFileSync, cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { inject } from "vitest";
import { startStack } from "../../local/index.ts";
import { readBundle } from "../../local/workerd/bundle.ts";
import { withProbes } from "../coverage/instrument.ts";
import { Server } from "./client.ts";

/** The production bundle with its clock moved, and its alarms kept in step with that clock. */
export function withClockShift(bundle, offset) {
  const shift = `
    import { DurableObject as RealDurableObject } from "cloudflare:workers";
    const RealDate = globalThis.Date;
    globalThis.Date = class extends RealDate {
      constructor(...args) { super(...(args.length ? args : [RealDate.now() + ${offset}])); }
      static now() { return RealDate.now() + ${offset}; }
    };
    class ShiftedDurableObject extends RealDurableObject {
      constructor(ctx, env) {
        super(ctx, env);
        const [setAlarm, getAlarm] = [ctx.storage.setAlarm, ctx.storage.getAlarm].map((method) => method.bind(ctx.storage));
        ctx.storage.setAlarm = (time) => setAlarm(time - ${offset});
        ctx.storage.getAlarm = () => getAlarm().then((time) => time && time + ${offset});
      }
    }
  `;
  return shift + bundle.replace(/class extends DurableObject\d* /g, "class extends ShiftedDurableObject ");
}

/** A stack for tests that stop its parts, change its settings, edit its bundle or move its clock. */
export async function startOwnStack(settings = {}, editBundle = (source) => source, fillState = undefined) {
  const { bundleDir: builtDir, probesFile, ownStacksLog } = inject("shared");
  const { mainModule } = readBundle(builtDir);
  const edited = editBundle(readFileSync(path.join(builtDir, mainModule), "utf8"));
  const source = probesFile ? withProbes(edited, JSON.parse(readFileSync(probesFile, "utf8"))) : edited;
  const scratch = mkdtempSync(path.join(tmpdir(), "agentidp-test-"));
  const bundleDir = path.join(scratch, "bundle");
  cpSync(builtDir, bundleDir, { recursive: true });
  const main = path.join(bundleDir, mainModule);
  writeFileSync(main, source);
  const log = path.join(scratch, "worker.log");
  fillState?.(path.join(scratch, "state"));
  const stack = await startStack({
    stateDir: path.join(scratch, "state"),
    port: 0,
    log,
    bundleDir,
    settings: { JWT_ALGORITHM: "ES256", ...settings },
  });

  async function restart(overrides) {
    await stack.worker.kill();
    await stack.worker.start(overrides);
  }
  async function stop() {
    await stack.stop();
    if (ownStacksLog) appendFileSync(ownStacksLog, readFileSync(log));
    rmSync(scratch, { recursive: true, force: true });
  }
  return {
    ...stack,
    server: new Server({ ...stack, log }),
    /** With kill -9. */
    restart,
    /** Restarts the Worker with its clock at `time`, from where it runs on. */
    async travelTo(time, overrides) {
      writeFileSync(main, withClockShift(source, new Date(time).getTime() - Date.now()));
      await restart(overrides);
    },
    /** Restarts the Worker without any organization's storage. */
    async wipeOrganizations() {
      await stack.worker.kill();
      renameSync(path.join(stack.objectsDir, "Organization"), mkdtempSync(path.join(scratch, "wiped-")));
      await stack.worker.start();
    },
    stop,
    [Symbol.asyncDispose]: stop,
  };
}
