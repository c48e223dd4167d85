import { connect } from "node:net";
import { LOOPBACK } from "../local/system/ports.ts";

const TIMEOUT_MS = 10_000;

/** A POST as it goes on the wire, so that sending it again costs the generator nothing. */
export function encodeRequest(port, { path, headers, body }) {
  const all = { Host: `${LOOPBACK}:${port}`, "User-Agent": "agentidp-bench", ...headers };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.from(
    `POST ${path} HTTP/1.1\r\n${lines.join("")}Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
  );
}

function readChunks(text, start) {
  let body = "";
  for (let at = start; ;) {
    const sizeEnd = text.indexOf("\r\n", at);
    if (sizeEnd < 0) return undefined;
    const size = Number.parseInt(text.slice(at, sizeEnd), 16);
    at = sizeEnd + size + 4;
    if (!(at <= text.length)) return undefined;
    if (size === 0) return body;
    body += text.slice(sizeEnd + 2, at - 2);
  }
}

/** Undefined until the whole answer is there. */
function parseAnswer(text) {
  const headEnd = text.indexOf("\r\n\r\n");
  if (headEnd < 0) return undefined;
  const start = headEnd + 4;
  const length = /\r\ncontent-length: *(\d+)/i.exec(text.slice(0, headEnd))?.[1];
  if (text.length < start + Number(length ?? 0)) return undefined;
  const body = length === undefined ? readChunks(text, start) : text.slice(start);
  return body === undefined ? undefined : { status: Number(text.slice(9, 12)), body };
}

/** One keep-alive connection to loopback, with one request under way at a time. */
export class Connection {
  #port;
  #socket;
  #received = "";
  #resolve;

  constructor(port) {
    this.#port = port;
  }

  /** Never rejects: a broken connection or a timeout is an answer with status 0. */
  send(bytes) {
    this.#socket ??= this.#open();
    this.#received = "";
    this.#socket.write(bytes);
    return new Promise((resolve) => (this.#resolve = resolve));
  }

  close() {
    this.#socket?.destroy();
  }

  #open() {
    const socket = connect({ host: LOOPBACK, port: this.#port, noDelay: true, timeout: TIMEOUT_MS });
    let reason = "The server closed the connection";
    socket.on("data", (chunk) => {
      // One character for each byte, so that lengths agree with Content-Length.
      this.#received += chunk.latin1Slice();
      const answer = parseAnswer(this.#received);
      if (answer) this.#resolve(answer);
    });
    socket.on("timeout", () => socket.destroy(new Error(`No answer within ${TIMEOUT_MS} ms`)));
    socket.on("error", (error) => (reason = error.message));
    socket.on("close", () => {
      this.#socket = undefined;
      this.#resolve({ status: 0, body: reason });
    });
    return socket;
  }
}
