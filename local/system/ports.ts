import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { codeOf, StackError } from "../errors.ts";

export const LOOPBACK = "127.0.0.1";

export interface Reservation {
  port: number;
  release(): void;
}

/** Holds a port (0 for any free one) until the process that will listen on it is about to start. */
export async function reservePort(port: number): Promise<Reservation> {
  const server = createServer((socket) => socket.destroy()).listen(port, LOOPBACK);
  try {
    await once(server, "listening");
  } catch (error) {
    const problem = codeOf(error) === "EADDRINUSE" ? "is already in use" : `cannot be opened (${codeOf(error)})`;
    throw new StackError(`Port ${port} ${problem}. Set PORT to another one.`);
  }
  return { port: (server.address() as AddressInfo).port, release: () => void server.close() };
}
