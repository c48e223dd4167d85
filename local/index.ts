import { mkdirSync } from "node:fs";
import path from "node:path";
import type pg from "pg";
import { readConfig } from "../core/config.ts";
import { organizationIssuer } from "../core/tokens/issuers.ts";
import { type Admin, createOrganization, findAdmin, lockOutWarnings, readAdmin, writeAdmin } from "./admin.ts";
import { StackError } from "./errors.ts";
import { DatabaseDownError, describeDatabase, withConnection } from "./postgres/connection.ts";
import { startGateway } from "./postgres/gateway.ts";
import { migrate } from "./postgres/migrations.ts";
import { localDatabaseUrl, LocalPostgres, type PostgresControl } from "./postgres/server.ts";
import { keptSecret, pickSettings, type Settings } from "./settings.ts";
import { LOOPBACK, reservePort } from "./system/ports.ts";
import { readIfPresent, writePrivateFile } from "./system/private-files.ts";
import { lockStateDir } from "./system/state-lock.ts";
import { Supervisor } from "./system/supervisor.ts";
import { buildBundle } from "./workerd/bundle.ts";
import { WorkerProcess } from "./workerd/process.ts";

export interface StackOptions {
  stateDir: string;
  /** 0 for any free port. */
  port: number;
  /** The Worker's settings. None is read from the environment. */
  settings?: Settings;
  /** "inherit", or a file to which workerd appends its output. A terminal gets readable lines in place of JSON. */
  log: string;
  /** The output of `buildBundle`, to save building it again. */
  bundleDir?: string;
  /** Pins workerd to these processors, in taskset's notation. */
  cpu?: number | string;
  inspectorPort?: number;
  /** Calls off the start, leaving no process. */
  signal?: AbortSignal;
  /** Called when workerd ends without being asked to. */
  onCrash?: (outcome: string) => void;
}

export interface Stack {
  url: string;
  operatorToken: string;
  admin: Admin;
  databaseUrl: string;
  /** What the Worker was started with, defaults and generated secrets included. */
  settings: Settings;
  /** The gateway's whole endpoint, path included. Neon needs none. */
  gatewayUrl: string | undefined;
  objectsDir: string;
  /** What went wrong without stopping the start. */
  warnings: string[];
  worker: Pick<WorkerProcess, "pid" | "kill" | "start">;
  postgres: PostgresControl;
  stop(): Promise<void>;
}

function refuseControl(): never {
  throw new StackError("The stack does not control the database that DATABASE_URL names.");
}

const EXTERNAL_POSTGRES: PostgresControl = {
  pid: undefined,
  start: refuseControl,
  stop: refuseControl,
  pause: refuseControl,
  resume: refuseControl,
};

/** Migrates the database, and finds the admin that an earlier start made in it. */
async function prepareDatabase(
  stateDir: string,
  databaseUrl: string,
  signal: AbortSignal | undefined,
): Promise<{ admin: Admin | undefined; warnings: string[] }> {
  const lastDatabaseFile = path.join(stateDir, "last-database");
  try {
    const prepare = async (client: pg.Client): ReturnType<typeof prepareDatabase> => {
      await migrate(client);
      const admin = await findAdmin(stateDir, client);
      return { admin, warnings: admin ? await lockOutWarnings(admin, client) : [] };
    };
    const { admin, warnings } = await withConnection(databaseUrl, prepare, signal);
    writePrivateFile(lastDatabaseFile, describeDatabase(databaseUrl));
    return { admin, warnings };
  } catch (error) {
    // Tokens need no database, but the admin is known to exist only in the one that was used last.
    const admin = readIfPresent(lastDatabaseFile) === describeDatabase(databaseUrl) && readAdmin(stateDir);
    if (!(error instanceof DatabaseDownError) || !admin) throw error;
    return {
      admin,
      warnings: [`${error.message} Migrations were skipped. Tokens work; calls that need it answer 503.`],
    };
  }
}

async function assemble(options: StackOptions, cleanup: AsyncDisposableStack): Promise<Omit<Stack, "stop">> {
  const { signal } = options;
  const stateDir = path.resolve(options.stateDir);
  const given = pickSettings(options.settings ?? {});
  mkdirSync(stateDir, { recursive: true, mode: 0o700 });
  cleanup.use(lockStateDir(stateDir));

  const supervisor = new Supervisor(path.join(stateDir, "processes.json"));
  await supervisor.endLeftovers();
  cleanup.defer(() => supervisor.close());

  const workerPort = cleanup.adopt(await reservePort(options.port), (held) => held.release());
  const postgresPort = cleanup.adopt(await reservePort(0), (held) => held.release());
  const url = `http://${LOOPBACK}:${workerPort.port}`;
  const local = { stateDir, port: postgresPort.port, password: keptSecret(stateDir, "postgres-password") };
  const databaseUrl = given.DATABASE_URL ?? localDatabaseUrl(local);
  const operatorToken = given.OPERATOR_TOKEN ?? keptSecret(stateDir, "operator-token");
  const settings: Settings = {
    OIDC_ISSUER: url,
    // Here all requests meet in one isolate, and share calls there.
    GATHER_ABOVE_CALLS_PER_SECOND: "1000000",
    ...given,
    DATABASE_URL: databaseUrl,
    OPERATOR_TOKEN: operatorToken,
    ENCRYPTION_KEY: given.ENCRYPTION_KEY ?? keptSecret(stateDir, "encryption-key"),
  };
  const config = readConfig({ ...settings });

  const postgres = given.DATABASE_URL ? undefined : new LocalPostgres(supervisor, local);
  cleanup.defer(() => postgres?.close());

  // Ending the processes fails whichever step is waiting for one.
  const callOff = (): void => void supervisor.close();
  signal?.throwIfAborted();
  signal?.addEventListener("abort", callOff);
  using starting = new DisposableStack();
  starting.defer(() => signal?.removeEventListener("abort", callOff));

  const bundleDir = path.resolve(options.bundleDir ?? path.join(stateDir, "bundle"));
  postgresPort.release();
  const slowSteps = [options.bundleDir ? undefined : buildBundle(bundleDir, supervisor), postgres?.start()];
  // Both steps end first, so that neither is still at work when a failure of the other starts the clean-up.
  await Promise.allSettled(slowSteps.filter((step) => step !== undefined));
  for (const step of slowSteps) await step;
  const { admin: keptAdmin, warnings } = await prepareDatabase(stateDir, databaseUrl, signal);

  const gateway = new URL(databaseUrl).hostname.endsWith(".neon.tech") ? undefined : await startGateway(databaseUrl);
  if (gateway) {
    cleanup.defer(() => gateway.close());
    settings.DATABASE_HTTP_ENDPOINT ??= gateway.url;
    settings.DATABASE_URL = gateway.connectionString;
  }

  const objectsDir = path.join(stateDir, "objects");
  const { port } = workerPort;
  const worker = new WorkerProcess(supervisor, { ...options, stateDir, bundleDir, objectsDir, port, settings });
  cleanup.defer(() => worker.stop());
  workerPort.release();
  await worker.start();

  const admin = keptAdmin ?? (await createOrganization(url, operatorToken, signal));
  writeAdmin(
    stateDir,
    url,
    admin.organizationId && organizationIssuer(config, admin.organizationId),
    admin,
    operatorToken,
  );
  signal?.throwIfAborted();

  return {
    url,
    operatorToken,
    admin,
    databaseUrl,
    settings,
    gatewayUrl: gateway?.url,
    objectsDir,
    warnings,
    worker,
    postgres: postgres ?? EXTERNAL_POSTGRES,
  };
}

/** Starts Postgres, the gateway and the Worker on loopback, with one organization ready to use. */
export async function startStack(options: StackOptions): Promise<Stack> {
  const cleanup = new AsyncDisposableStack();
  let stopped: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopped ??= cleanup.disposeAsync());
  try {
    return { ...(await assemble(options, cleanup)), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
