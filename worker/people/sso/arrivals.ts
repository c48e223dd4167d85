// Who has come back from the provider. People are known by issuer and `sub`, and never by email.
import { isDeepStrictEqual } from "node:util";
import type { SsoRecord } from "../../../core/database/people-records.ts";
import { ApiError } from "../../../core/errors.ts";
import { newPersonId } from "../../../core/ids.ts";
import { email } from "../../../core/input/fields.ts";
import { personParty } from "../../../core/people/parties.ts";
import { MINUTE } from "../../../core/time.ts";
import { isClaimedName } from "../../../core/tokens/foreign-tokens.ts";
import { PEOPLE_SUBJECT, type Person, type SsoArrival } from "../../../durable-objects/organization/index.ts";
import type { Context } from "../../http/context.ts";
import { refusalError, oauthRefusal } from "../../http/refusals/index.ts";
import { askOrganization } from "../../objects/calls.ts";
import { applyChange } from "../../objects/write-path.ts";
import {
  checkRoomForPerson,
  loadPerson,
  loadSso,
  planPerson,
  planPersonUpdate,
  type PersonUpdate,
} from "../registry/index.ts";
import { readSignInOptions } from "../sign-in/index.ts";

type Claims = Record<string, unknown> & { sub: string };

const conflicts = (): Record<string, ApiError> => ({
  people_identity: refusalError({ ok: false, reason: "identity_taken" }),
});

/** Only those that the setting names are kept, since a company can have thousands. */
function groupsIn(claims: Claims, { groupsClaim, groups }: SsoRecord): string[] {
  const claimed = groupsClaim === null ? [] : [claims[groupsClaim]].flat();
  return Object.keys(groups).filter((name) => claimed.includes(name));
}

/** It is only shown. Entra often has it in `preferred_username`, and some providers give none. */
function emailIn(claims: Claims, personId: string): string {
  const given = [claims["email"], claims["preferred_username"]].map(
    (claim) => email.safeParse(isClaimedName(claim) && claim).data,
  );
  return given.find(Boolean) ?? `${personId}@agentidp.invalid`;
}

function join(context: Context, organizationId: string, sso: SsoRecord, claims: Claims): Promise<unknown> | undefined {
  const { autoJoin, issuer } = sso;
  if (!autoJoin) return undefined;
  const personId = newPersonId(organizationId);
  const name = (isClaimedName(claims["name"]) && claims["name"].trim().slice(0, 128).toWellFormed()) || undefined;
  const fields = { personId, email: emailIn(claims, personId), name, ssoIssuer: issuer, ssoSubject: claims.sub };
  context.actorId = personParty(personId);
  return applyChange(context, {
    organizationId,
    subject: PEOPLE_SUBJECT,
    conflicts: conflicts(),
    async plan(db) {
      await checkRoomForPerson(db, organizationId, true);
      return planPerson(db, organizationId, { ...fields, ...autoJoin, groups: groupsIn(claims, sso) });
    },
  });
}

function update(
  context: Context,
  organizationId: string,
  { personId }: Person,
  changes: PersonUpdate,
): Promise<unknown> {
  context.actorId = personParty(personId);
  return applyChange(context, {
    organizationId,
    subject: context.actorId,
    conflicts: conflicts(),
    async plan(db) {
      const [before, sso] = await Promise.all([loadPerson(db, organizationId, personId), loadSso(db, organizationId)]);
      return planPersonUpdate(db, before, changes, sso);
    },
  });
}

/**
 * Replacing an identity is a recovery, so that whoever had the earlier one is left with nothing. The link or session was
 * good at `epoch`, and counts as a token from then: a recovery or a suspension while the change waits must end it.
 */
async function bind(
  context: Context,
  organizationId: string,
  person: Person,
  epoch: number,
  changes: PersonUpdate,
): Promise<void> {
  const party = personParty(person.personId);
  const authority = { jti: crypto.randomUUID(), agentId: party, epoch, expiresAt: Date.now() + MINUTE };
  try {
    if (person.ssoSubject !== null) {
      const author = { actorId: party, origin: context.origin, isAdmin: false, authority };
      const stopped = await askOrganization(context, organizationId, (object) =>
        object.stop({ type: "person", agentId: party, recovers: true }, author),
      );
      authority.epoch = stopped.epoch;
    }
    context.authority = authority;
    await update(context, organizationId, person, changes);
  } catch (error) {
    const hasEnded = error instanceof ApiError && error.options.reason === "token_revoked";
    throw hasEnded ? refusalError({ ok: false, reason: "sign_in_failed" }) : error;
  }
}

/** Binds, admits or updates the person, as the case is. Whether they then get a session is for the object to say. */
export async function receive(
  context: Context,
  organizationId: string,
  sso: SsoRecord,
  arrival: SsoArrival,
  claims: Claims,
): Promise<void> {
  const { owner, claimant, epoch } = await askOrganization(context, organizationId, (object) =>
    object.resolveArrival(arrival),
  );
  const groups = groupsIn(claims, sso);
  if (claimant && claimant.personId !== owner?.personId)
    await bind(context, organizationId, claimant, epoch, { ssoIssuer: sso.issuer, ssoSubject: claims.sub, groups });
  else if (!owner) await join(context, organizationId, sso, claims);
  else if (owner.status === "active" && !isDeepStrictEqual(owner.groups, groups))
    await update(context, organizationId, owner, { groups });
}

/** For a person whom the provider's ID-JAG names first. Two such requests can come at once, and either may win. */
export async function joinByAssertion(
  context: Context,
  organizationId: string,
  claims: Claims & { iss: string },
): Promise<void> {
  const { sso } = await readSignInOptions(context, organizationId);
  if (sso?.issuer !== claims.iss) return;
  await join(context, organizationId, sso, claims)?.catch((error: unknown) => {
    if (!(error instanceof ApiError) || error.status !== 409) throw error;
    if (error.code !== "IDENTITY_TAKEN") throw oauthRefusal("invalid_grant", error.message);
  });
}
