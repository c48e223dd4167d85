import { randomUUID } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { readBundle } from "../../local/workerd/bundle.ts";
import { makeProbes, placesReached, withProbes } from "./instrument.ts";

/** Makes a copy of the bundle that has probes. `save` writes the lines that were reached to `coverageDir`. */
export function startCollecting(builtDir: string, scratch: string, coverageDir: string) {
  const { mainModule } = readBundle(builtDir);
  const source = readFileSync(path.join(builtDir, mainModule), "utf8");
  const probes = makeProbes(source, readFileSync(path.join(builtDir, `${mainModule}.map`), "utf8"));
  const bundleDir = path.join(scratch, "probed-bundle");
  cpSync(builtDir, bundleDir, { recursive: true });
  writeFileSync(path.join(bundleDir, mainModule), withProbes(source, probes));

  const shared = { probesFile: path.join(scratch, "probes.json"), ownStacksLog: path.join(scratch, "own-stacks.log") };
  writeFileSync(shared.probesFile, JSON.stringify(probes));
  writeFileSync(shared.ownStacksLog, "");
  return {
    bundleDir,
    shared,
    save(log: string) {
      const reached = [log, shared.ownStacksLog].flatMap((file) => placesReached(readFileSync(file, "utf8"), probes));
      mkdirSync(coverageDir, { recursive: true });
      writeFileSync(path.join(coverageDir, `${randomUUID()}.reached`), reached.join("\n"));
    },
  };
}
