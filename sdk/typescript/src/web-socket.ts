/** What the standard WebSocket and that of the `ws` package have in common. */
export interface Socket {
  addEventListener(type: "message" | "close" | "error", listener: (event: { data?: unknown }) => void): void;
  send(text: string): void;
  close(): void;
  /** Only `ws` can drop a connection without waiting for the other end. */
  terminate?(): void;
}

type SocketClass = new (url: string, options: { headers: Record<string, string> }) => Socket;

/** Not a literal in the `import`, so that a bundler does not insist on a package that is optional. */
const WS_PACKAGE = "ws";

/** Node has a WebSocket that sends headers from version 22. Before that, this throws unless `ws` is installed. */
export async function findSocketClass(): Promise<SocketClass> {
  const { WebSocket: builtIn } = globalThis as { WebSocket?: unknown };
  if (builtIn) return builtIn as SocketClass;
  const found = (await import(/* webpackIgnore: true */ /* @vite-ignore */ WS_PACKAGE)) as { default: SocketClass };
  return found.default;
}
