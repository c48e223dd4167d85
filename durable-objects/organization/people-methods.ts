import type { Origin } from "../../core/audit/events.ts";
import type { PasskeyRecord, SignInLinkRecord } from "../../core/database/people-records.ts";
import { decideApproval, listApprovals } from "./approvals/deciding.ts";
import { OrganizationBase } from "./base.ts";
import { giveConsent, offerConsent, readAuthorizer } from "./grants/consent.ts";
import { endGrants, revokeRefreshToken } from "./grants/ending.ts";
import { addSignInLink, signInOptions, type NewLink } from "./people/links.ts";
import { admitSession, endOwnSession, signOut } from "./people/sessions.ts";
import { signIn } from "./people/sign-in.ts";
import { logOutByProvider, resolveArrival } from "./people/sso.ts";
import type * as protocol from "./protocol/index.ts";
import type { Answer } from "./protocol/index.ts";
import * as queries from "./queries.ts";

/** The object's methods for people: their sign-ins, their consent and their approvals. */
export abstract class PeopleMethods extends OrganizationBase {
  listPeople(
    query: protocol.PeopleQuery,
    organizationId?: string,
  ): Promise<Answer<{ people: protocol.Person[]; total: number }>> {
    return this.lifecycle.useAs(organizationId, ({ people }) => ({ ok: true, ...people.list(query) }));
  }

  addSignInLink(link: NewLink, author: protocol.StopAuthor): Promise<Answer<Pick<SignInLinkRecord, "kind">>> {
    return this.lifecycle.use((state) => addSignInLink(state, link, author));
  }

  signInOptions(organizationId: string, linkDigest: string | undefined): Promise<Answer<protocol.SignInOptions>> {
    return this.lifecycle.useAs(organizationId, (state) => ({ ok: true, ...signInOptions(state, linkDigest) }));
  }

  findPasskey(organizationId: string, id: string): Promise<Answer<{ passkey: PasskeyRecord | undefined }>> {
    return this.lifecycle.useAs(organizationId, ({ people }) => ({ ok: true, passkey: people.findPasskey(id) }));
  }

  resolveArrival(arrival: protocol.SsoArrival): Promise<ReturnType<typeof resolveArrival>> {
    return this.lifecycle.use((state) => resolveArrival(state, arrival));
  }

  signIn(organizationId: string, request: protocol.SignInRequest): Promise<Answer<{ session: protocol.Session }>> {
    return this.lifecycle.useAs(organizationId, (state) => signIn(state, request));
  }

  admitSession(organizationId: string, digest: string, origin: Origin): Promise<Answer<protocol.TokenGrant>> {
    return this.lifecycle.useAs(organizationId, (state) => admitSession(state, digest, origin));
  }

  readAccount(personId: string): Promise<Answer<protocol.Account>> {
    return this.lifecycle.use((state) => ({ ok: true, ...queries.readAccount(state, personId) }));
  }

  signOut(digest: string, origin: Origin): Promise<Answer> {
    return this.lifecycle.run((state) => signOut(state, digest, origin));
  }

  endSession(personId: string, sessionId: string, actor: protocol.Actor): Promise<Answer<{ hasEnded: boolean }>> {
    return this.lifecycle.use((state) => ({ ok: true, hasEnded: endOwnSession(state, personId, sessionId, actor) }));
  }

  logOutByProvider(organizationId: string, logout: protocol.ProviderLogout, origin: Origin): Promise<Answer> {
    return this.lifecycle.useAs(organizationId, (state) => logOutByProvider(state, logout, origin));
  }

  readAuthorizer(
    organizationId: string,
    sessionDigest: string,
    agentId: string | undefined,
    origin: Origin,
  ): Promise<Answer<protocol.Authorizer>> {
    return this.lifecycle.useAs(organizationId, (state) => readAuthorizer(state, sessionDigest, agentId, origin));
  }

  offerConsent(sessionDigest: string, authorization: protocol.Authorization): Promise<Answer<protocol.ConsentOffer>> {
    return this.lifecycle.use((state) => offerConsent(state, sessionDigest, authorization));
  }

  giveConsent(consent: protocol.Consent): Promise<Answer> {
    return this.lifecycle.use((state) => giveConsent(state, consent));
  }

  listGrants(query: protocol.GrantQuery): Promise<Answer<{ grants: protocol.PersonGrant[]; total: number }>> {
    return this.lifecycle.use((state) => ({ ok: true, ...queries.listGrants(state, query) }));
  }

  findGrant(grantId: string): Promise<Answer<{ grant: protocol.PersonGrant | undefined }>> {
    return this.lifecycle.use(({ grants }) => ({ ok: true, grant: grants.find(grantId) }));
  }

  revokeGrant(grantId: string, actor: protocol.Actor): Promise<Answer> {
    return this.lifecycle.run((state) =>
      state.commit.now(() => endGrants(state, [state.grants.find(grantId) ?? []].flat(), "revoked", actor)),
    );
  }

  revokeRefreshToken(
    familyDigest: string,
    owner: string | undefined,
    actor: { actorId?: string; origin: Origin },
  ): Promise<Answer> {
    return this.lifecycle.use((state) => revokeRefreshToken(state, familyDigest, owner, actor));
  }

  listApprovals(personId: string): Promise<Answer<{ approvals: protocol.ShownApproval[] }>> {
    return this.lifecycle.use((state) => ({ ok: true, approvals: listApprovals(state, personId) }));
  }

  decideApproval(organizationId: string, decision: protocol.ApprovalDecision): Promise<Answer> {
    return this.lifecycle.useAs(organizationId, (state) => decideApproval(state, decision));
  }
}
