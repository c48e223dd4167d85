import pg from "pg";
import { messageOf, StackError } from "../errors.ts";

const CONNECT_TIMEOUT_MS = 5000;

/** The database did not answer, as opposed to answering no. */
export class DatabaseDownError extends StackError {}

/** Whether Postgres is shutting down, starting up or out of connections. */
export function isOutage(error: pg.DatabaseError): boolean {
  return /^(57P|53300|080)/.test(error.code ?? "");
}

/** Names a database without giving away its password. */
export function describeDatabase(databaseUrl: string): string {
  const { host, pathname } = new URL(databaseUrl);
  return host + pathname;
}

/** Runs `work` on a connection of its own, which `signal` cuts. */
export async function withConnection<T>(
  databaseUrl: string,
  work: (client: pg.Client) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  signal?.throwIfAborted();
  const client = new pg.Client({ connectionString: databaseUrl, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  // A lost connection also fails the query under way, which is where it is handled.
  client.on("error", () => {});
  const cut = (): void => void client.connection.stream.destroy();
  signal?.addEventListener("abort", cut);
  try {
    await client.connect().catch((error: unknown) => {
      const message = `Cannot connect to the database at ${describeDatabase(databaseUrl)}: ${messageOf(error)}.`;
      const wasRefused = error instanceof pg.DatabaseError && !isOutage(error);
      throw wasRefused ? new StackError(message) : new DatabaseDownError(message);
    });
    return await work(client);
  } finally {
    await client.end();
    signal?.removeEventListener("abort", cut);
  }
}
