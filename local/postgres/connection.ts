import pg from "pg";
import { causeOf, explain, type Cause } from "../../core/database/causes.ts";
import { messageOf, StackError } from "../errors.ts";

/** Leaves a database that sleeps the time to wake. */
const CONNECT_TIMEOUT_MS = 15_000;

/** The database did not answer, as opposed to answering no. */
export class DatabaseDownError extends StackError {}

/** Whether Postgres is shutting down, starting up or out of connections. */
export function isOutage(error: pg.DatabaseError): boolean {
  return /^(57P|53300|080)/.test(error.code ?? "");
}

/** An unescaped `/`, `?` or `#` ends a password early, and the rest of it is then read as the host or the path. */
function mayShowPassword({ pathname, search, hash }: URL): boolean {
  return (pathname + hash).includes("@") || (pathname === "" && search.includes("@"));
}

/** Names a database without giving away its password. */
export function describeDatabase(databaseUrl: string): string {
  const url = new URL(databaseUrl);
  return mayShowPassword(url) ? "DATABASE_URL" : url.host + url.pathname;
}

function knownCause(error: unknown): Cause | undefined {
  return error instanceof pg.DatabaseError ? causeOf(error.code, error.message) : undefined;
}

/** The error's own words and then, if the cause is a known one, what to do. */
export function describeFailure(error: unknown): string {
  const cause = knownCause(error);
  const message = messageOf(error).replace(/\.$/, "");
  return cause ? `${message}. ${explain(cause)}` : `${message}.`;
}

function connectionError(databaseUrl: string, error: unknown): StackError {
  const failure = mayShowPassword(new URL(databaseUrl))
    ? "if its password has any of / ? # @, percent-encode them."
    : describeFailure(error);
  const message = `Cannot connect to the database at ${describeDatabase(databaseUrl)}: ${failure}`;
  const wasRefused = error instanceof pg.DatabaseError && !isOutage(error) && !knownCause(error)?.isOutage;
  return wasRefused ? new StackError(message) : new DatabaseDownError(message);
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
      throw connectionError(databaseUrl, error);
    });
    return await work(client);
  } finally {
    await client.end();
    signal?.removeEventListener("abort", cut);
  }
}
