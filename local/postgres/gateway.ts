import { hash, randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import pg from "pg";
import { z } from "zod";
import { messageOf } from "../errors.ts";
import { LOOPBACK } from "../system/ports.ts";
import { execute, openPool, SqlError, type Timeouts } from "./gateway-queries.ts";

export interface Gateway {
  /** Where the driver posts its queries. */
  url: string;
  /** What callers must present: the database's URL, with any missing part filled in. */
  connectionString: string;
  close(): Promise<void>;
}

const MAX_BODY_BYTES = 64 * 1024 * 1024;
const TIMEOUTS: Timeouts = { connectMs: 10_000, statementMs: 30_000 };
const ISOLATION_LEVELS = new Map([
  ["ReadUncommitted", "read uncommitted"],
  ["ReadCommitted", "read committed"],
  ["RepeatableRead", "repeatable read"],
  ["Serializable", "serializable"],
]);

const statement = z.object({ query: z.string(), params: z.array(z.unknown()).optional() });
const payload = z.union([statement, z.object({ queries: z.array(statement) })]);

class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** The driver needs a user and a database, and without a password the string would be no secret. */
function completeUrl(databaseUrl: string): string {
  const url = new URL(databaseUrl);
  url.username ||= "gateway";
  url.password ||= randomBytes(32).toString("hex");
  if (url.pathname.length <= 1) url.pathname = "/default";
  return url.href;
}

/** Leaves out the query string, to which the driver adds. */
function fingerprint(connectionString: string): Buffer {
  const url = URL.parse(connectionString);
  return hash("sha256", JSON.stringify([url?.username, url?.password, url?.host, url?.pathname]), "buffer");
}

function beginStatement(headers: IncomingHttpHeaders): string {
  const level = ISOLATION_LEVELS.get(String(headers["neon-batch-isolation-level"] ?? "ReadCommitted"));
  if (!level) throw new Refusal(400, "Unknown isolation level.");
  const readOnly = headers["neon-batch-read-only"] === "true" ? " read only" : "";
  const deferrable = headers["neon-batch-deferrable"] === "true" ? " deferrable" : "";
  return `begin isolation level ${level}${readOnly}${deferrable}`;
}

async function readPayload(request: IncomingMessage): Promise<z.output<typeof payload>> {
  const chunks: Buffer[] = [];
  let size = 0;
  // Reads on past the limit, because a caller that is still sending would miss the answer.
  request.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  });
  await once(request, "end");
  if (size > MAX_BODY_BYTES) throw new Refusal(413, "The request is larger than 64 MB.");
  try {
    return payload.parse(JSON.parse(Buffer.concat(chunks).toString()));
  } catch {
    throw new Refusal(400, "The body must be JSON with a query or a list of queries.");
  }
}

function sqlStateOf(error: unknown): string | undefined {
  return error instanceof pg.DatabaseError ? error.code : undefined;
}

function reply(response: ServerResponse, status: number, body: unknown): void {
  const text = JSON.stringify(body);
  response.writeHead(status, { "content-type": "application/json", "content-length": Buffer.byteLength(text) });
  response.end(text);
}

/** Speaks Neon's HTTP protocol for any Postgres, so that the Worker runs the same code here as in production. */
export async function startGateway(databaseUrl: string, timeouts = TIMEOUTS): Promise<Gateway> {
  const connectionString = completeUrl(databaseUrl);
  const expected = fingerprint(connectionString);
  const pool = openPool(databaseUrl, timeouts);

  async function answer(request: IncomingMessage): Promise<unknown> {
    const { headers, socket } = request;
    if (request.method !== "POST" || request.url !== "/sql") throw new Refusal(404, "Queries go to POST /sql.");
    if (!timingSafeEqual(fingerprint(String(headers["neon-connection-string"])), expected)) {
      throw new Refusal(401, "Wrong connection string.");
    }
    const body = await readPayload(request);
    const isBatch = "queries" in body;
    const results = await execute(pool, {
      statements: isBatch ? body.queries : [body],
      begin: isBatch ? beginStatement(headers) : undefined,
      arrayMode: headers["neon-array-mode"] === "true",
      isAbandoned: () => !socket.writable,
    });
    return isBatch ? { results } : results[0];
  }

  // Never closes an idle connection: workerd could be sending a query on it at that moment.
  const server = createServer({ keepAliveTimeout: 0, headersTimeout: 0, requestTimeout: 0 }, (request, response) => {
    answer(request)
      .then((body) => reply(response, 200, body))
      .catch((error: unknown) => {
        if (error instanceof SqlError) reply(response, 400, error.fields);
        else
          reply(response, error instanceof Refusal ? error.status : 503, {
            message: messageOf(error),
            code: sqlStateOf(error),
          });
      });
  });
  await once(server.listen(0, LOOPBACK), "listening");

  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/sql`,
    connectionString,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      // Not awaited: a query to a database that hangs would hold up the shutdown.
      void pool.end();
      await closed;
    },
  };
}
