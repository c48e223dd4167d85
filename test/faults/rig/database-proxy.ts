import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { exchange } from "./http.ts";
import { until } from "./until.ts";

function purposeOf(body) {
  const { query, queries } = JSON.parse(body);
  const statements = query ?? queries.map((statement) => statement.query).join(";");
  if (/insert into "?audit_events/.test(statements)) return "shipment";
  if (/insert into "?pending_changes/.test(statements)) return queries ? "commit" : "settlement";
  return "read";
}

/** Stands between the Worker and the gateway. Like a real network, it may deliver a query whose sender has died. */
export async function startDatabaseProxy(gatewayUrl) {
  const traps = new Set();
  let deliveries = 0;

  function queryFrom(request, response, body) {
    const headers = Object.fromEntries(Object.entries(request.headers).filter(([name]) => name.startsWith("neon-")));
    const query = {
      body,
      purpose: purposeOf(body),
      /** Runs it in Postgres, and gives the reply without passing it on. */
      async deliver(sent = body) {
        deliveries++;
        try {
          return await exchange(gatewayUrl, { method: "POST", headers, body: sent });
        } finally {
          deliveries--;
        }
      },
      pass: () => query.deliver().then((reply) => response.writeHead(reply.status).end(reply.body), query.cut),
      answer: (status, reply) => response.writeHead(status).end(reply),
      cut: () => response.destroy(),
    };
    return query;
  }

  async function receive(request, response) {
    const query = queryFrom(request, response, await text(request));
    const trap = [...traps].find(({ matches }) => matches(query));
    trap?.caught.push(query);
    await (trap ? trap.handle(query) : query.pass());
  }

  // Never closes an idle connection: workerd could be sending a query on it at that moment.
  const server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    receive(request, response).catch(() => response.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    url: `http://127.0.0.1:${server.address().port}/sql`,
    /** Catches the queries that match, until it is lifted. Without `handle` they are held. */
    trap(matches, handle = () => {}) {
      const trap = {
        matches,
        handle,
        caught: [],
        filled: (count = 1) => until(`${count} queries are caught`, () => trap.caught.length >= count),
        lift: () => traps.delete(trap),
      };
      traps.add(trap);
      return trap;
    },
    idle: () => until("no query is on its way", () => deliveries === 0),
    async [Symbol.asyncDispose]() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

export const isCommit = (query) => query.purpose === "commit";

export const isShipmentOf = (tenant) => (query) => query.purpose === "shipment" && query.body.includes(tenant.id);
