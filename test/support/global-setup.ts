import { generateKeyPairSync } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { startStack } from "../../local/index.ts";
import { buildBundle } from "../../local/workerd/bundle.ts";
import { buildCli, buildSdk } from "../../scripts/build/clients.ts";
import { startCollecting } from "../coverage/collect.ts";

/** One stack for all the tests that break nothing. Each of them makes its own organization. */
export async function startSharedStack(coverageDir = undefined) {
  const scratch = mkdtempSync(path.join(tmpdir(), "agentidp-test-"));
  const bundleDir = path.join(scratch, "bundle");
  await buildBundle(bundleDir);
  const coverage = coverageDir ? startCollecting(bundleDir, scratch, coverageDir) : undefined;

  // Tests hold the signing key, so that they can make tokens that are wrong in exactly one way.
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const signingKey = privateKey.export({ type: "pkcs8", format: "pem" });
  const log = path.join(scratch, "worker.log");
  const settings = { JWT_PRIVATE_KEY: signingKey, ALLOW_PRIVATE_URLS: "true", CLIENT_ADDRESS_HEADER: "X-Test-Address" };
  const stateDir = path.join(scratch, "state");
  const stack = await startStack({ stateDir, port: 0, log, bundleDir: coverage?.bundleDir ?? bundleDir, settings });

  const { url, operatorToken, databaseUrl, objectsDir } = stack;
  const shared = {
    url,
    operatorToken,
    databaseUrl,
    objectsDir,
    log,
    bundleDir,
    signingKey,
    encryptionKey: stack.settings.ENCRYPTION_KEY,
    ...coverage?.shared,
  };
  async function stop() {
    await stack.stop();
    coverage?.save(log);
    rmSync(scratch, { recursive: true, force: true });
  }
  return { shared, worker: stack.worker, stop, [Symbol.asyncDispose]: stop };
}

export default async function setup({ provide, name }) {
  const [{ shared, stop }] = await Promise.all([
    startSharedStack(process.env.COVERAGE_DIR),
    ...(name === "main" ? [buildCli(), buildSdk()] : []),
  ]);
  provide("shared", shared);
  return stop;
}
