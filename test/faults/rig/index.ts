import { must } from "../../support/client.ts";
import { loadContract } from "../../support/contract.ts";
import { startOwnStack } from "../../support/own-stack.ts";
import { startDatabaseProxy } from "./database-proxy.ts";
import { Ledger } from "./ledger.ts";
import { deleteObjectStorage } from "./object-storage.ts";
import { Tenant } from "./tenant.ts";

export const ALWAYS_GATHERED = { GATHER_ABOVE_CALLS_PER_SECOND: "0" };

/** With FAULT_GATHERING=1, every admission of every scenario goes in a batch and through a gatherer. */
const forced = process.env.FAULT_GATHERING ? ALWAYS_GATHERED : {};

/** A stack of its own with the proxy in front of Postgres, a ledger and one organization. */
export async function startRig(edits, settings) {
  await using starting = new AsyncDisposableStack();
  const editBundle = (built) => edits.reduce((source, edit) => edit(source), built);
  // A trust rule's issuer is on loopback.
  const stack = starting.use(await startOwnStack({ ALLOW_PRIVATE_URLS: "true", ...forced, ...settings }, editBundle));
  const { server, postgres, objectsDir, operatorToken } = stack;
  const proxy = starting.use(await startDatabaseProxy(stack.gatewayUrl));

  const kill = () => stack.worker.kill();
  const start = (settings) => stack.worker.start({ DATABASE_HTTP_ENDPOINT: proxy.url, ...settings });
  async function restart(settings) {
    await kill();
    await start(settings);
  }
  await restart();

  const ledger = new Ledger(stack.url, await loadContract(stack.url));
  const newTenant = () => Tenant.create(ledger, operatorToken);
  const tenant = await newTenant();

  /** Kills the Worker and deletes one object's storage. The caller starts the Worker again. */
  async function killAndWipe({ id }) {
    await kill();
    await proxy.idle();
    const rows = await server.sql("select hash from audit_events where organization_id = $1 order by sequence", [id]);
    ledger.wipes.push({ organizationId: id, at: ledger.now(), shippedHashes: rows.map((row) => row.hash) });
    ledger.rebuilds.push({ organizationId: id, at: ledger.now() });
    deleteObjectStorage(objectsDir, id);
  }

  /** The operator's rebuild, in which the object keeps its journal. */
  async function rebuild({ id }) {
    ledger.rebuilds.push({ organizationId: id, at: ledger.now() });
    const answer = await server.operator.post(`organizations/${id}/rebuild`);
    if (answer.status !== 202) await must(204, answer);
  }

  const cleanup = starting.move();
  return {
    ...{ server, postgres, objectsDir, proxy, ledger, tenant, cleanup },
    ...{ newTenant, kill, start, restart, killAndWipe, rebuild },
    [Symbol.asyncDispose]: () => cleanup.disposeAsync(),
  };
}
