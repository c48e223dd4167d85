import { NeonDbError } from "@neondatabase/serverless";
import { DrizzleQueryError } from "drizzle-orm";
import { causeOf, type Cause } from "./causes.ts";

/** SQLSTATE classes that say "not now" rather than "not this": connection, login, rollback, resources, shutdown. */
const TRANSIENT_STATE = /^(08|28|3D|40|53|55|57|58|25006)/;

export interface DatabaseFault {
  /** Safe to log: Postgres's and drizzle's messages can quote a query's values, so they are left out. */
  summary: string;
  known?: Cause | undefined;
  transient: boolean;
  /** Postgres itself refused the statement, or its proxy the connection, so nothing was committed. */
  rolledBack: boolean;
  constraint: string | undefined;
}

const HTTP_FAILURE = /^Server error \(HTTP status (\d{3})\): /;

/** The driver reads the body of a 400 only. With any other status, it puts the body into its message. */
function refusalOf({ code, message }: NeonDbError): { code: string | undefined; status: string | undefined } {
  const status = HTTP_FAILURE.exec(message)?.[1];
  return { status, code: status ? /"code": ?"([0-9A-Z]{5})"/.exec(message)?.[1] : code };
}

/** Undefined if the error did not come from the database. */
export function databaseFault(error: unknown): DatabaseFault | undefined {
  const cause = error instanceof DrizzleQueryError ? error.cause : error;
  if (!(cause instanceof NeonDbError)) {
    if (cause === error) return undefined;
    return { summary: "database reply unreadable", transient: true, rolledBack: false, constraint: undefined };
  }
  const { constraint } = cause;
  const { code, status } = refusalOf(cause);
  const known = causeOf(code, cause.message.replaceAll('\\"', '"'));
  if (!cause.code) {
    const hasTimedOut = cause.sourceError?.name === "AbortError";
    const failure = hasTimedOut ? "did not answer in time" : `unreachable${status ? ` (HTTP ${status})` : ""}`;
    const summary = `database ${known ? `refused: ${known.text}` : failure}`;
    return { summary, known, transient: true, rolledBack: known?.barsConnections ?? false, constraint };
  }
  return {
    summary: `database error ${cause.code}${constraint ? ` (${constraint})` : ""}${known ? `: ${known.text}` : ""}`,
    known,
    transient: TRANSIENT_STATE.test(cause.code) || (known?.barsConnections ?? known?.isOutage ?? false),
    rolledBack: !/^(08|57|58|XX|40003)/.test(cause.code),
    constraint,
  };
}
