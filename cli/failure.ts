import { CommanderError } from "commander";
import { StackError } from "../local/errors.ts";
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
  if (error instanceof StackError) return EXIT.badInput;
  const byCode = BY_CODE[(error as NodeJS.ErrnoException).code ?? ""];
  if (byCode !== undefined || !(error instanceof AgentIdPError)) return byCode ?? EXIT.failed;
  return isTransient(error) ? EXIT.tryLater : (BY_STATUS[error.httpStatus] ?? EXIT.failed);
}

export const WAYS_BACK_IN = [
  "Another admin can restore this login's access, or give you a new login. If none is left, the operator can run:",
  "  agentidp dashboard                 for a link that signs in an admin (with --email, off the local stack)",
  "  agentidp organizations new-admin   for a new admin agent",
];

/** Whether the login itself was refused, or is no admin where one is needed. */
function mayBeLockedOut(error: Error): boolean {
  if (!(error instanceof AgentIdPError)) return false;
  if (error.code === "unauthorized_client") return /^The agent is (suspended|decommissioned)/.test(error.message);
  return error.code === "invalid_client" || (error.httpStatus === 403 && error.message.includes("org:admin"));
}

/** On stderr: as text, or with --json as one object. Only a bug gets a stack trace. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
    return;
  }
  const isExpected =
    error instanceof CliError ||
    error instanceof StackError ||
    error instanceof AgentIdPError ||
    (error instanceof Error && "syscall" in error);
  if (!isExpected) throw error;
  process.exitCode = exitCodeOf(error);
  const { message } = error;
  const { code, httpStatus, details, requestId } = error as Partial<AgentIdPError>;
  const problems = error instanceof CliError && error.problems.length > 0 ? error.problems : undefined;
  const advice = mayBeLockedOut(error) ? WAYS_BACK_IN : undefined;
  if (process.argv.includes("--json")) {
    console.error(jsonLine({ code: code ?? "CLI_ERROR", message, httpStatus, details, requestId, problems, advice }));
    return;
  }
  const facts = error instanceof AgentIdPError ? ` (${code}${requestId ? `, request ${requestId}` : ""})` : "";
  const lines = [`Error: ${message}${facts}`, ...(problems ?? []).map((line) => `  ${line}`), ...(advice ?? [])];
  console.error(lines.map(plain).join("\n"));
}
