import { CommanderError } from "commander";
import { AgentIdPError, isTransient } from "../sdk/typescript/src/index.ts";
import { jsonLine, plain } from "./output.ts";

export const EXIT = {
  failed: 1,
  badInput: 2,
  notAllowed: 3,
  notFound: 4,
  conflict: 5,
  tryLater: 6,
  checkFailed: 7,
  notConfirmed: 8,
} as const;

/** A failure that the user can act on. */
export class CliError extends Error {
  readonly exitCode: number;
  /** One line each. */
  readonly problems: string[];

  constructor(message: string, exitCode: number = EXIT.badInput, problems: string[] = []) {
    super(message);
    this.exitCode = exitCode;
    this.problems = problems;
  }
}

/** A read can be refused for these reasons where stopping the same thing is not. */
export function mayNotRead(error: unknown): error is AgentIdPError {
  if (!(error instanceof AgentIdPError)) return false;
  return ["INSUFFICIENT_SCOPE", "TIMEOUT"].includes(error.code) || error.httpStatus === 429 || error.httpStatus >= 500;
}

const BY_STATUS: Record<number, number> = {
  400: EXIT.badInput,
  401: EXIT.notAllowed,
  403: EXIT.notAllowed,
  404: EXIT.notFound,
  409: EXIT.conflict,
  410: EXIT.conflict,
  413: EXIT.badInput,
};

/** The system's codes, and those of the API and the SDK whose status says something else. */
const BY_CODE: Record<string, number> = {
  ENOENT: EXIT.badInput,
  ENOTDIR: EXIT.badInput,
  EISDIR: EXIT.badInput,
  EEXIST: EXIT.conflict,
  INVALID_ARGUMENT: EXIT.badInput,
  AGENT_DECOMMISSIONED: EXIT.conflict,
  AGENT_NOT_ACTIVE: EXIT.conflict,
};

function exitCodeOf(error: Error): number {
  if (error instanceof CliError) return error.exitCode;
  const byCode = BY_CODE[(error as NodeJS.ErrnoException).code ?? ""];
  if (byCode !== undefined || !(error instanceof AgentIdPError)) return byCode ?? EXIT.failed;
  return isTransient(error) ? EXIT.tryLater : (BY_STATUS[error.httpStatus] ?? EXIT.failed);
}

/** On stderr: as text, or with --json as one object. Only a bug gets a stack trace. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
    return;
  }
  const isExpected =
    error instanceof CliError || error instanceof AgentIdPError || (error instanceof Error && "syscall" in error);
  if (!isExpected) throw error;
  process.exitCode = exitCodeOf(error);
  const { message } = error;
  const { code, httpStatus, details, requestId } = error as Partial<AgentIdPError>;
  const problems = error instanceof CliError && error.problems.length > 0 ? error.problems : undefined;
  if (process.argv.includes("--json")) {
    console.error(jsonLine({ code: code ?? "CLI_ERROR", message, httpStatus, details, requestId, problems }));
    return;
  }
  const facts = error instanceof AgentIdPError ? ` (${code}${requestId ? `, request ${requestId}` : ""})` : "";
  console.error([`Error: ${message}${facts}`, ...(problems ?? []).map((line) => `  ${line}`)].map(plain).join("\n"));
}
