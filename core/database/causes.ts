// Why a database refuses work, in fixed words. Its own message is never passed on, since it can quote a query's values
// or name the user and the address.

export interface Cause {
  text: string;
  remedy: string;
  /** The connection itself was refused, and will be until someone acts. So the statement never ran. */
  barsConnections?: true;
  /** Reads still work, so only a write can find it. */
  barsWritesOnly?: true;
  /** The settings are right, and the database is out of service. */
  isOutage?: true;
}

const QUOTA = {
  remedy: "Raise the quota or the plan in Neon, or wait for the next billing period",
  barsConnections: true,
  isOutage: true,
} as const;

export const READ_ONLY: Cause = { text: "it is read-only", remedy: "Point DATABASE_URL at the primary, not a replica" };

/** The first that fits counts. `words` are from Neon's proxy, from PgBouncer and from the local gateway. */
const CAUSES: (Cause & { codes?: string[]; words: string[] })[] = [
  { text: "its data transfer quota is used up", ...QUOTA, words: ["data transfer quota"] },
  { text: "its compute time quota is used up", ...QUOTA, words: ["compute time", "active time quota"] },
  {
    text: "its storage is full",
    remedy: "Give it more storage, or shorten the retention of events",
    barsWritesOnly: true,
    codes: ["53100"],
    words: ["size limit", "size quota", "storage quota"],
  },
  { text: "a quota is used up", ...QUOTA, words: ["quota", "http status 402"] },
  {
    text: "the user or password is wrong",
    remedy: "Correct DATABASE_URL",
    barsConnections: true,
    codes: ["28P01"],
    words: ["password authentication failed", "sasl authentication failed", "wrong connection string"],
  },
  {
    text: "this address is not allowed to connect",
    remedy: "Allow the address in Neon's IP Allow and network settings, or in pg_hba.conf",
    barsConnections: true,
    words: ["not allowed to connect", "blocked network", "pg_hba.conf"],
  },
  {
    text: "its endpoint is disabled",
    remedy: "Enable the endpoint in Neon",
    barsConnections: true,
    isOutage: true,
    words: ["endpoint has been disabled", "endpoint is disabled"],
  },
  {
    text: "its endpoint does not exist",
    remedy: "Correct the host in DATABASE_URL",
    barsConnections: true,
    words: ["endpoint cannot be found", "endpoint could not be found", "endpoint id is not specified"],
  },
  {
    text: "no database has that name",
    remedy: "Create it, or correct DATABASE_URL",
    barsConnections: true,
    codes: ["3D000"],
    words: ["no such database"],
  },
  {
    text: "it has too many connections",
    remedy: "Use the pooled URL, or a larger compute",
    isOutage: true,
    codes: ["53300"],
    words: ["too many connection", "too many database connection", "no more connections allowed", "query_wait_timeout"],
  },
  {
    text: "too many of the project's endpoints are active",
    remedy: "Suspend another branch's compute in Neon",
    isOutage: true,
    words: ["concurrently active endpoints"],
  },
  {
    text: "its compute did not start",
    remedy: "Try again, and see Neon's status page",
    isOutage: true,
    words: ["couldn't connect to compute node", "control plane request failed"],
  },
  { ...READ_ONLY, codes: ["25006"], words: [] },
  {
    text: "a table is missing",
    remedy: "Check that DATABASE_URL names a migrated database",
    codes: ["42P01"],
    words: [],
  },
];

/** Neon's proxy gives no SQLSTATE over HTTP, and one of these over TCP. Any other comes with Postgres's own words. */
const VAGUE_CODES = ["", "XX000", "28000", "08P01"];

export function causeOf(code: string | undefined, message: string): Cause | undefined {
  if (!VAGUE_CODES.includes(code ?? "")) return CAUSES.find(({ codes }) => codes?.includes(code ?? ""));
  // Quoted names are left out, so that a user called "quota" is not taken for a cause.
  const text = message
    .slice(0, 1_000)
    .toLowerCase()
    .replace(/ (["'])[^"']*\1/g, " $1$1")
    .replace('database "" does not exist', "no such database");
  return CAUSES.find(({ words }) => words.some((word) => text.includes(word)));
}

export function explain({ text, remedy }: Cause): string {
  return `The database refused: ${text}. ${remedy}.`;
}
