import { and, asc, desc, eq, lt } from "drizzle-orm";
import type * as z from "zod";
import type { Database } from "../../../core/database/client.ts";
import {
  agents,
  credentials,
  credentialUses,
  type AgentRow,
  type CredentialRow,
} from "../../../core/database/schema.ts";
import { notFound } from "../../../core/errors.ts";
import { readPage, type Page, type PageQuery } from "../../http/paging.ts";
import { presentCredential, type credentialSchema } from "./schemas.ts";

const withLastUse = { credential: credentials, lastUsedAt: credentialUses.lastUsedAt };
const itsUse = eq(credentialUses.credentialId, credentials.credentialId);

/** The agent and, if it is that agent's, the credential. */
export async function loadWithAgent(
  db: Database,
  organizationId: string,
  { id, credentialId }: { id: string; credentialId: string },
): Promise<{ agent: AgentRow; credential: CredentialRow | null; lastUsedAt: Date | null }> {
  const [row] = await db
    .select({ agent: agents, ...withLastUse })
    .from(agents)
    .leftJoin(credentials, and(eq(credentials.agentId, agents.agentId), eq(credentials.credentialId, credentialId)))
    .leftJoin(credentialUses, itsUse)
    .where(and(eq(agents.organizationId, organizationId), eq(agents.agentId, id)));
  if (!row) throw notFound("agent");
  return row;
}

export function listCredentials(
  db: Database,
  agentId: string,
  query: PageQuery & { status?: CredentialRow["status"] | undefined },
): Promise<Page<z.output<typeof credentialSchema>>> {
  const where = and(eq(credentials.agentId, agentId), query.status && eq(credentials.status, query.status));
  const rows = db
    .select(withLastUse)
    .from(credentials)
    .leftJoin(credentialUses, itsUse)
    .orderBy(desc(credentials.createdAt), desc(credentials.position))
    .$dynamic();
  return readPage(db, query, { table: credentials, rows, where }, presentCredential);
}

export function listExpiring(
  db: Database,
  organizationId: string,
  query: PageQuery & { expiresBefore: Date },
): Promise<Page<z.output<typeof credentialSchema>>> {
  const where = and(
    eq(credentials.organizationId, organizationId),
    eq(credentials.status, "active"),
    lt(credentials.expiresAt, query.expiresBefore),
  );
  const rows = db
    .select(withLastUse)
    .from(credentials)
    .leftJoin(credentialUses, itsUse)
    .orderBy(asc(credentials.expiresAt), asc(credentials.position))
    .$dynamic();
  return readPage(db, query, { table: credentials, rows, where }, presentCredential);
}

export async function countActiveCredentials(db: Database, agentId: string): Promise<number> {
  return db.$count(credentials, and(eq(credentials.agentId, agentId), eq(credentials.status, "active")));
}
