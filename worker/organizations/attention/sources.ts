// What can need attention. To add a kind, add it here, and give it words in dashboard/src/console/attention.tsx.
import { and, eq, lt } from "drizzle-orm";
import { accessRequests, credentials, webhooks } from "../../../core/database/schema.ts";
import type { RequestStatus } from "../../../core/stored-secrets/moves.ts";
import { DAY } from "../../../core/time.ts";
import { listEvents } from "../../audit/log/index.ts";
import type { AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { askOrganization } from "../../objects/calls.ts";
import { personOf } from "../../people/account/index.ts";

interface Source {
  /** It must be true only for a caller who may list what is counted. */
  isFor: (caller: AgentCaller) => boolean;
  count: (context: Context, caller: AgentCaller) => PromiseLike<number>;
}

function requestsThatAre(status: RequestStatus): Source {
  return {
    isFor: ({ isAdmin, scopes }) => isAdmin || scopes.includes("access:approve"),
    count: ({ db }, { organizationId }) =>
      db.$count(
        accessRequests,
        and(eq(accessRequests.organizationId, organizationId), eq(accessRequests.status, status)),
      ),
  };
}

export const SOURCES: Record<string, Source> = {
  pending_approvals: {
    isFor: ({ person }) => person !== undefined,
    async count(context, caller) {
      const { personId } = personOf(caller);
      const { approvals } = await askOrganization(context, personId, (object) => object.listApprovals(personId), {
        idempotent: true,
      });
      return approvals.length;
    },
  },
  pending_requests: requestsThatAre("PENDING"),
  pending_renewals: requestsThatAre("RENEWAL_PENDING"),
  requests_in_triage: requestsThatAre("REQUIRES_TRIAGE"),
  disabled_webhooks: {
    isFor: ({ isAdmin }) => isAdmin,
    count: ({ db }, { organizationId }) =>
      db.$count(webhooks, and(eq(webhooks.organizationId, organizationId), eq(webhooks.active, false))),
  },
  failed_logins: {
    isFor: ({ scopes }) => scopes.includes("audit:read"),
    async count(context, { organizationId }) {
      const ends = await askOrganization(context, organizationId, (object) => object.shipJournal(), {
        idempotent: true,
      });
      const query = { action: "auth.failed", fromDate: new Date(Date.now() - DAY), page: 1, limit: 1 } as const;
      return (await listEvents(context.db, organizationId, ends, query)).total;
    },
  },
  expiring_credentials: {
    isFor: ({ isAdmin }) => isAdmin,
    count: ({ db }, { organizationId }) =>
      db.$count(
        credentials,
        and(
          eq(credentials.organizationId, organizationId),
          eq(credentials.status, "active"),
          lt(credentials.expiresAt, new Date(Date.now() + 7 * DAY)),
        ),
      ),
  },
};
