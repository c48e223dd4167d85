import type { Origin } from "../../../core/audit/events.ts";
import { redirectHostOf } from "../../../core/clients/redirect-uris.ts";
import { personParty } from "../../../core/people/parties.ts";
import { MINUTE } from "../../../core/time.ts";
import { sessionLogin } from "../admission/login.ts";
import { refuseOverBacklog } from "../limits/backlog.ts";
import { metered } from "../limits/metering.ts";
import { sessionRate } from "../limits/rates.ts";
import { findSignedIn } from "../people/sessions.ts";
import {
  onwardCallsOf,
  type Authorizer,
  type Consent,
  type Answer,
  type Authorization,
  type ConsentOffer,
} from "../protocol/index.ts";
import type { State } from "../state.ts";
import {
  chooseResource,
  extendGrant,
  findGrant,
  isAllowedClient,
  offerScopes,
  saveGrant,
  showResource,
} from "./offers.ts";
import { isWithin, reachableCalls } from "./onward-consent.ts";
import { signedInAt } from "../people/sign-in-age.ts";

/** A person may have to answer a browser's question before the code reaches an app. RFC 6749 §4.1.2 allows ten minutes. */
const CODE_LIFETIME_MS = 2 * MINUTE;

/** Who is signed in. The Worker fetches nothing for a client before it knows that, and only as often as the person's rate allows. */
export async function readAuthorizer(
  state: State,
  sessionDigest: string,
  agentId: string | undefined,
  origin: Origin,
): Promise<Answer<Authorizer>> {
  const signedIn = findSignedIn(state, sessionDigest);
  if (!signedIn) return { ok: false, reason: "not_signed_in" };
  const { person, session } = signedIn;
  const record = agentId === undefined ? undefined : state.directory.agent(agentId)?.record;
  const agent =
    record?.status === "active"
      ? { name: record.profile.name ?? record.profile.email, redirectUris: record.redirectUris ?? [] }
      : undefined;
  const answer = metered<Authorizer>(
    state,
    sessionLogin(person, session.sessionId, origin),
    (now) => sessionRate(state, `${person.personId} consents`, now),
    () => ({
      ok: true,
      person,
      signedInAt: signedInAt(session),
      organizationName: state.directory.organization?.name,
      agent,
    }),
  );
  await state.commit.soon();
  return answer;
}

export function offerConsent(state: State, sessionDigest: string, authorization: Authorization): Answer<ConsentOffer> {
  const { client, redirectUri, scopes: asked } = authorization;
  const person = findSignedIn(state, sessionDigest)?.person;
  if (!person) return { ok: false, reason: "not_signed_in" };
  const host = redirectHostOf(redirectUri);
  if (!isAllowedClient(state, client, [host])) return { ok: false, reason: "client_blocked" };
  const chosen = chooseResource(state, authorization.resource, asked);
  if (!chosen.ok) return chosen;
  const { resource } = chosen;
  // Any local program can pose as the CLI, which is outside the client policy and the quotas.
  if (resource && client.kind === "cli")
    return { ok: false, reason: "resource_not_granted", resource: resource.identifier };
  const offer = offerScopes(person, client, resource, asked);
  if (!offer.ok) return offer;

  const earlier = findGrant(state, { personId: person.personId, client, resource: resource?.identifier ?? null });
  const given = earlier?.redirectHosts.includes(host) ? earlier : undefined;
  return {
    ...offer,
    resource: resource ? showResource(state, resource.identifier) : null,
    onward: (resource ? reachableCalls(state, person, resource) : []).map((call) => ({
      from: showResource(state, call.from),
      resource: showResource(state, call.resource),
      scopes: call.scopes,
      isNew: !isWithin(given?.onward, call),
    })),
    given: given?.scopes,
  };
}

export async function giveConsent(
  state: State,
  { sessionDigest, authorization, shown, isRemembered, codeDigest, origin }: Consent,
): Promise<Answer> {
  const signedIn = findSignedIn(state, sessionDigest);
  const offer = offerConsent(state, sessionDigest, authorization);
  if (!offer.ok || !signedIn) return offer;
  const allowed = isRemembered ? (offer.given ?? []) : offer.scopes;
  const resource = offer.resource?.identifier ?? null;
  const { scopes, onward = [] } = shown;
  const offeredCalls = onwardCallsOf(offer.onward?.filter(({ isNew }) => !(isRemembered && isNew)));
  const isStillOffered =
    scopes.every((scope) => allowed.includes(scope)) && onward.every((call) => isWithin(offeredCalls, call));
  if (resource !== shown.resource || !isStillOffered) return { ok: false, reason: "consent_outdated" };

  const { person, session } = signedIn;
  const { client, redirectUri, codeChallenge, nonce, jkt } = authorization;
  const answer = metered<object>(
    state,
    sessionLogin(person, session.sessionId, origin),
    (now) => sessionRate(state, `${person.personId} codes`, now),
    ({ now }) => {
      const refusal = refuseOverBacklog(state);
      if (refusal) return refusal;
      const grant = extendGrant(state, { personId: person.personId, client, resource }, scopes, [
        redirectHostOf(redirectUri),
      ]);
      const usableUntil = now + CODE_LIFETIME_MS;
      const code = {
        grantId: grant.grantId,
        redirectUri,
        scopes,
        codeChallenge,
        nonce,
        jkt,
        signedInAt: signedInAt(session),
        usableUntil,
      };
      state.commit.now(() => {
        saveGrant(state, { ...grant, onward }, { actorId: personParty(person.personId), origin });
        state.grants.putCode(codeDigest, code, usableUntil);
      });
      return { ok: true };
    },
  );
  await state.commit.soon();
  return answer;
}
