import { plain } from "../system/terminal.ts";

const textOf = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));

function entryIn(line: string): Record<string, unknown> | undefined {
  try {
    const entry = JSON.parse(line) as Record<string, unknown> | null;
    return typeof entry?.event === "string" ? entry : undefined;
  } catch {
    return undefined;
  }
}

function wordsOf({ level, event, ...fields }: Record<string, unknown>): unknown[] {
  if (event !== "request")
    return [level, event, ...Object.entries(fields).map(([name, value]) => `${name}=${textOf(value)}`)];
  const { status, method, route, durationMs, reason, agentId, requestId } = fields;
  return [
    status,
    `${textOf(method)} ${textOf(route)}`,
    `${textOf(durationMs)} ms`,
    reason,
    agentId && `by ${textOf(agentId)}`,
    // A client's error names the request by this id.
    reason && `request ${textOf(requestId)}`,
  ];
}

/** A line of the Worker's log, for a person at a terminal. */
export function readableLine(line: string, now = new Date()): string {
  const entry = entryIn(line);
  if (!entry) return plain(line);
  const words = wordsOf(entry).filter((word) => word !== undefined && word !== null);
  return plain([now.toTimeString().slice(0, 8), ...words.map(textOf)].join("  "));
}
