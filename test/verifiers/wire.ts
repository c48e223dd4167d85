import { once } from "node:events";
import { createServer, request as forward } from "node:http";
import { text } from "node:stream/consumers";
import WebSocket, { WebSocketServer } from "ws";

function kindOf({ url, headers }) {
  if (!url.startsWith("/api/v1/revocations")) return url.split("/").at(-1);
  if (headers.upgrade) return "socket";
  return /wait=[1-9]/.test(url) ? "wait" : "read";
}

/** Stands between a verifier and AgentIdP. It notes what is asked, and makes the faults that its fields say. */
export async function startWire(target, faults) {
  const self = {
    /** "socket", "wait" or "read" for the feed, and otherwise the path's last part. */
    asked: [],
    pings: 0,
    count: (kind) => self.asked.filter((each) => each === kind).length,
    upgrades: true,
    /** Calls get a proxy's error page, and open sockets stay open and say nothing. */
    isDown: false,
    /** Calls of this kind reach AgentIdP, and their answers do not come back. */
    loses: undefined,
    /** Gives the messages that the verifier gets in place of one from the socket. */
    editMessage: (message) => [message],
    /** Applies to the feed's entries, however they travel. */
    editEntry: (entry) => entry,
    dropSockets: () => sockets.clients.forEach((socket) => socket.terminate()),
    ...faults,
  };
  const withEntries = (page) => (page.data ? { ...page, data: page.data.map(self.editEntry) } : page);

  const http = createServer((request, response) => {
    const kind = kindOf(request);
    self.asked.push(kind);
    const refuse = () => response.writeHead(502).end("<html>Bad gateway</html>");
    if (self.isDown) return refuse();
    const options = { method: request.method, headers: { ...request.headers, "accept-encoding": "identity" } };
    const outgoing = forward(target + request.url, { ...options, agent: false }, async (answer) => {
      const body = await text(answer).catch(() => undefined);
      if (self.isDown || body === undefined) return refuse();
      if (kind === self.loses) return response.destroy();
      const isPage = answer.statusCode === 200 && ["wait", "read"].includes(kind);
      response.writeHead(answer.statusCode, { "Content-Type": "application/json" });
      response.end(isPage ? JSON.stringify(withEntries(JSON.parse(body))) : body);
    });
    request.pipe(outgoing.on("error", () => response.destroy()));
    response.on("close", () => outgoing.destroy());
  });

  const sockets = new WebSocketServer({ noServer: true });
  http.on("upgrade", (request, connection, head) => {
    self.asked.push("socket");
    const refuse = (status) =>
      connection.end(`HTTP/1.1 ${status} No\r\nContent-Length: 0\r\nConnection: close\r\n\r\n`);
    connection.on("error", () => {});
    if (self.isDown || !self.upgrades) return refuse(502);
    const { authorization, dpop } = request.headers;
    const far = new WebSocket(target.replace("http", "ws") + request.url, {
      headers: { authorization, ...(dpop && { dpop }) },
    });
    connection.on("close", () => far.terminate());
    far.on("error", () => connection.destroy());
    far.on("unexpected-response", (_, { statusCode }) => refuse(statusCode));
    far.on("open", () =>
      sockets.handleUpgrade(request, connection, head, (near) => {
        near.on("error", () => {});
        near.on("message", (data) => {
          self.pings++;
          far.send(String(data));
        });
        far.on("message", (data) => {
          if (self.isDown) return;
          for (const message of self.editMessage(withEntries(JSON.parse(data)))) near.send(JSON.stringify(message));
        });
        far.on("close", () => self.isDown || near.close());
      }),
    );
  });

  await once(http.listen(0, "127.0.0.1"), "listening");
  return Object.assign(self, {
    url: `http://127.0.0.1:${http.address().port}`,
    close() {
      self.dropSockets();
      http.close();
      http.closeAllConnections();
    },
  });
}
