// How the stops of people are written to Postgres. As with agents, a batch may arrive twice, or late.
import { sql, type SQL } from "drizzle-orm";
import { personIdOf } from "../../../core/people/parties.ts";
import type { People } from "../store/people.ts";
import type { UnsavedStop } from "./unsaved-stops.ts";

/**
 * Writes each person as the object has them now, and deletes the passkeys that the stops took. The open requests for
 * stored secrets that were made on their authority are cut, if they are shut out or recovered.
 */
export function updatePeople(organizationId: string, people: People, stops: UnsavedStop[]): SQL | undefined {
  const ofPeople = stops.flatMap(({ stop, sequence }) => (stop.type === "person" ? { ...stop, sequence } : []));
  const rows = [...Map.groupBy(ofPeople, (stop) => stop.agentId)].flatMap(([party, theirs]) => {
    const person = people.find(personIdOf(party) ?? "");
    if (!person) return [];
    const { personId, status, scopes, groups, ssoIssuer, ssoSubject } = person;
    const isRecovered = theirs.some((stop) => stop.recovers === true);
    return {
      ...{ personId, status, scopes, groups, updatedAt: new Date(person.updatedAt), sequence: theirs.at(-1)?.sequence },
      ...{ ssoIssuer, ssoSubject, cutBecause: status === "active" ? (isRecovered ? "recovered" : null) : status },
      passkeyIds: theirs.flatMap(({ passkeyId }) => passkeyId ?? []),
      takesAllPasskeys: isRecovered || status === "removed",
    };
  });
  if (rows.length === 0) return undefined;
  return sql`
    with stopped as (
      update people set
        status = stop.status, scopes = stop.scopes, groups = stop.groups, stop_sequence = stop.sequence,
        sso_issuer = "ssoIssuer", sso_subject = "ssoSubject", updated_at = greatest("updatedAt", updated_at)
      from json_to_recordset(${JSON.stringify(rows)}::json) as stop (
        "personId" uuid, sequence bigint, status text, scopes text[], groups text[], "updatedAt" timestamptz,
        "passkeyIds" uuid[], "takesAllPasskeys" boolean, "ssoIssuer" text, "ssoSubject" text, "cutBecause" text
      )
      where organization_id = ${organizationId} and person_id = "personId" and stop_sequence < stop.sequence
      returning "personId", "passkeyIds", "takesAllPasskeys", "cutBecause"
    ), cut as (
      update access_requests set cut_reason = 'The person on whose authority it was made was ' || "cutBecause"
      from stopped
      where organization_id = ${organizationId} and person_id = "personId" and "cutBecause" is not null
        and due_at is not null and cut_reason is null
    )
    delete from passkeys using stopped
    where person_id = "personId" and ("takesAllPasskeys" or passkey_id = any ("passkeyIds"))`;
}
