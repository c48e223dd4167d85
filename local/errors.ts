import { ConfigError } from "../core/config.ts";

/** A failure that the user can act on, so it is shown without a stack trace. */
export class StackError extends Error {
  override name = "StackError";
}

/** The system's or Postgres's code for an error, such as `EADDRINUSE`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

export function messageOf(error: unknown): string {
  // A refused connection to a name with several addresses has a code and no message.
  return error instanceof Error ? error.message || (codeOf(error) ?? error.name) : String(error);
}

/** Prints why a command failed and makes it exit non-zero. Only a bug gets a stack trace. */
export function reportFailure(error: unknown): void {
  const isSystemError = error instanceof Error && "syscall" in error;
  console.error(error instanceof StackError || error instanceof ConfigError || isSystemError ? error.message : error);
  process.exitCode = 1;
}
