import type { AuditEvent } from "../../../../sdk/typescript/src/index.ts";

const ENDINGS = new Map(
  Object.entries({
    revoked: "Its person or an admin revoked it",
    revoked_by_client: "The client gave it up",
    refresh_token_reused: "An old refresh token was used again, so it may have been stolen",
    code_reused: "A code was used twice, so it may have been stolen",
    client_blocked: "The client policy no longer allows the client",
    client_stopped: "The agent that is its client was stopped or changed",
    person_stopped: "Its person was suspended, removed or recovered",
    partner_changed: "The partner that gave it was changed",
    resource_deleted: "Its resource was deleted",
    too_many: "There were too many, and newer ones took its place",
  }),
);

/** Why a grant or a refresh token ended, in words. */
export function endingOf({ action, metadata: { reason } }: AuditEvent): string | undefined {
  const isEnding = action === "grant.revoked" || action === "refresh_token.revoked";
  return isEnding && typeof reason === "string" ? ENDINGS.get(reason) : undefined;
}
