import { writeFileSync } from "node:fs";
import path from "node:path";
import * as esbuild from "esbuild";
import { readBundle } from "../../local/workerd/bundle.ts";
import { WorkerProcess } from "../../local/workerd/process.ts";
import { newAddress, newClient, newSigningKey } from "./peer.ts";

/** On the same workerd, with the same configuration and compatibility date, as the product. */
export async function startSignOnly(run, { algorithm }) {
  const dir = run.workspace.directory("sign-only");
  const manifest = { ...readBundle(run.bundleDir), durableObjects: [{ name: "RECORDERS", className: "Recorder" }] };
  writeFileSync(path.join(dir, "manifest.json"), JSON.stringify(manifest));
  await esbuild.build({
    entryPoints: [path.join(import.meta.dirname, "sign-only-worker.ts")],
    outfile: path.join(dir, manifest.mainModule),
    bundle: true,
    format: "esm",
    external: ["cloudflare:workers"],
    conditions: ["workerd", "worker", "browser"],
  });
  await esbuild.stop();

  const address = await newAddress();
  const worker = new WorkerProcess(run.workspace.supervisor, {
    stateDir: dir,
    bundleDir: dir,
    objectsDir: path.join(dir, "objects"),
    log: path.join(dir, "output.log"),
    port: address.port,
    cpu: run.cores.server,
    settings: {
      OIDC_ISSUER: address.issuer,
      JWT_ALGORITHM: algorithm,
      JWT_PRIVATE_KEY: newSigningKey(algorithm).export({ type: "pkcs8", format: "pem" }),
      // The launcher insists on these two; this Worker reads neither.
      DATABASE_URL: "postgres://localhost/unused",
      ENCRYPTION_KEY: "0".repeat(64),
    },
  });
  await worker.start();
  return { ...address, pid: worker.pid, client: newClient(), paths: { token: "/token", keys: "/jwks" } };
}
