import pg from "pg";
import { isOutage } from "./connection.ts";

export interface Statement {
  query: string;
  params?: unknown[];
}

export interface Work {
  statements: Statement[];
  /** The statement that opens the transaction, for a batch. */
  begin: string | undefined;
  arrayMode: boolean;
  isAbandoned(): boolean;
}

export type Result = Pick<pg.QueryResult, "command" | "rowCount" | "fields" | "rows"> & { rowAsArray: boolean };

export interface Timeouts {
  /** Includes the wait for a free connection. */
  connectMs: number;
  statementMs: number;
}

/** Postgres refused a statement, and the connection is still good. */
export class SqlError extends Error {
  readonly fields: object;

  constructor(error: pg.DatabaseError) {
    super(error.message);
    this.fields = { ...error, message: error.message };
  }
}

const RAW_TEXT = { getTypeParser: () => (text: string) => text };

export function openPool(databaseUrl: string, { connectMs, statementMs }: Timeouts): pg.Pool {
  const pool = new pg.Pool({
    connectionString: databaseUrl,
    max: 20,
    idleTimeoutMillis: 60_000,
    connectionTimeoutMillis: connectMs,
    // A frozen server cannot enforce its own timeout.
    query_timeout: statementMs + connectMs,
    types: RAW_TEXT,
    // Not start-up parameters, which poolers refuse. The formats are Neon's.
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits this hook
    onConnect: async (client) => {
      // A lost connection also fails the query under way, which is where it is handled.
      client.on("error", () => {});
      await client.query(`set statement_timeout = ${statementMs}; set timezone = 'UTC'; set datestyle = 'ISO'`);
    },
  });
  // The pool has already dropped the idle connection that failed.
  return pool.on("error", () => {});
}

async function runStatements(client: pg.PoolClient, work: Work): Promise<Result[]> {
  const results: Result[] = [];
  if (work.begin) await client.query(work.begin);
  for (const { query, params } of work.statements) {
    if (work.isAbandoned()) throw new Error("The caller has gone.");
    // The extended protocol takes one statement at a time, as Neon does.
    const config = {
      text: query,
      values: params,
      queryMode: "extended",
      rowMode: work.arrayMode ? "array" : undefined,
    };
    const { command, rowCount, fields, rows } = await client.query(config);
    results.push({ command, rowCount, fields, rows, rowAsArray: work.arrayMode });
  }
  if (work.begin) await client.query("commit");
  return results;
}

/** Throws a `SqlError` for what Postgres refused. Any other error is a fault of the connection. */
export async function execute(pool: pg.Pool, work: Work): Promise<Result[]> {
  const client = await pool.connect();
  let isReusable = false;
  try {
    const results = await runStatements(client, work);
    // A lone `begin` must not leave the next caller inside its transaction.
    isReusable = client.getTransactionStatus() === "I";
    return results;
  } catch (error) {
    if (!(error instanceof pg.DatabaseError) || isOutage(error)) throw error;
    if (work.begin) await client.query("rollback");
    isReusable = true;
    throw new SqlError(error);
  } finally {
    client.release(!isReusable);
  }
}
