import { DurableObject } from "cloudflare:workers";
import type { Origin } from "../../core/audit/events.ts";
import { OPEN_POLICY } from "../../core/clients/policy.ts";
import { readConfig } from "../../core/config.ts";
import type { ChangeOutcome } from "../../core/database/object-records.ts";
import type { PasskeyRecord, SignInLinkRecord } from "../../core/database/people-records.ts";
import type { Writer } from "../../core/database/writer.ts";
import { describeError } from "../../core/log.ts";
import { admit, type Admission } from "./admission/admit.ts";
import { callAdmission } from "./admission/calls.ts";
import { tokenAdmission } from "./admission/issuance.ts";
import { refuseStranger } from "./admission/login.ts";
import { findPublicAgent } from "./admission/public-agents.ts";
import { recordDenial } from "./admission/refusal-events.ts";
import { beginChange, endChange, settle } from "./changes/write-path.ts";
import { admitClientRequest } from "./grants/client-admission.ts";
import { giveConsent, offerConsent, readAuthorizer } from "./grants/consent.ts";
import { endGrants, revokeRefreshToken } from "./grants/ending.ts";
import { prunedLink } from "./journal/retention.ts";
import { Lifecycle } from "./lifecycle.ts";
import { confirm, refund } from "./limits/metering.ts";
import { addSignInLink, signInOptions, type NewLink } from "./people/links.ts";
import { admitSession, endOwnSession, signOut } from "./people/sessions.ts";
import { signIn } from "./people/sign-in.ts";
import { logOutByProvider, resolveArrival } from "./people/sso.ts";
import type * as protocol from "./protocol/index.ts";
import type { Answer } from "./protocol/index.ts";
import type { Env, Host, State } from "./state.ts";
import { saveStops, stopOne, suspendMany } from "./stops/stops.ts";
import { revokeAgentTokens, revokeToken } from "./stops/token-revocation.ts";
import { FailedLogins } from "./store/counters/failed-logins.ts";
import { AlarmClock } from "./upkeep/alarm-clock.ts";
import { doUpkeep, shipForReader } from "./upkeep/upkeep.ts";

export * from "./protocol/index.ts";

/** One organization's authority: who may have a token, which tokens are live, and the head of its audit chain. */
export class Organization extends DurableObject<Env> {
  #host!: Host;
  #lifecycle!: Lifecycle;

  constructor(ctx: DurableObjectState, env: Env) {
    super(ctx, env);
    void ctx.blockConcurrencyWhile(async () => {
      const alarm = new AlarmClock(ctx.storage, await ctx.storage.getAlarm());
      this.#host = { ctx, env, config: readConfig(env), alarm, failedLogins: new FailedLogins() };
      this.#lifecycle = new Lifecycle(this.#host);
    });
  }

  admitTokenRequest(request: protocol.TokenRequest): Promise<Answer<protocol.TokenGrant>> {
    return this.#admit(request, tokenAdmission(request), request.issuerId);
  }

  admitCall(request: protocol.CallRequest): Promise<Answer<protocol.AdmittedCall>> {
    return this.#admit(request, callAdmission(request));
  }

  /** For a call that was admitted here and then failed in the Worker. */
  noteFailedCall(
    actor: protocol.Actor,
    charge: protocol.Charge | undefined,
    denial: protocol.Denial | undefined,
  ): Promise<Answer> {
    return this.#run((state) => {
      if (charge) refund(state, charge);
      if (denial) recordDenial(state, actor, denial);
      return state.commit.soon();
    });
  }

  confirmCharge(charge: protocol.Charge): Promise<Answer> {
    return this.#run((state) => {
      confirm(state, charge);
      return state.commit.soon();
    });
  }

  stop(stop: protocol.Stop, author: protocol.StopAuthor): Promise<Answer<protocol.StopResult>> {
    return this.#use((state) => stopOne(state, stop, author));
  }

  suspendAgents(
    selector: protocol.AgentSelector,
    author: protocol.StopAuthor,
  ): Promise<Answer<{ suspended: number; unknownAgentIds: string[] }>> {
    return this.#use((state) => suspendMany(state, selector, author));
  }

  /** For a reader of Postgres. If it fails, what is read is a little old. */
  saveStops(): Promise<Answer> {
    return this.#run(async (state) => void (await saveStops(state, state.unsavedStops.lastSequence())));
  }

  revokeToken(
    token: protocol.TokenFacts,
    actor: protocol.Actor,
    action: "token.revoked" | "delegation.revoked",
  ): Promise<Answer> {
    return this.#run((state) => revokeToken(state, token, actor, action));
  }

  revokeAgentTokens(agentId: string, actor: protocol.Actor): Promise<Answer> {
    return this.#run((state) => revokeAgentTokens(state, agentId, actor));
  }

  listDelegations(query: protocol.DelegationQuery): Promise<Answer<protocol.DelegationPage>> {
    return this.#use((state) => ({ ok: true, ...state.delegations.list(query, Date.now()) }));
  }

  findDelegation(chainId: string): Promise<Answer<{ delegation: protocol.Delegation | undefined }>> {
    return this.#use((state) => ({ ok: true, delegation: state.delegations.find(chainId) }));
  }

  /** Those of these links that no longer work. One that is not known has been swept, or lost in a rebuild. */
  endedDelegations(chainIds: string[]): Promise<Answer<{ ended: string[] }>> {
    return this.#use(({ delegations, revocations }) => {
      const isLive = (link: protocol.Delegation | undefined): boolean => link !== undefined && revocations.isLive(link);
      return { ok: true, ended: chainIds.filter((chainId) => !isLive(delegations.find(chainId))) };
    });
  }

  findPublicAgent(agentId: string): Promise<Answer<{ agent: protocol.PublicAgent | undefined }>> {
    return this.#use((state) => findPublicAgent(state, agentId));
  }

  listPeople(
    query: protocol.PeopleQuery,
    organizationId?: string,
  ): Promise<Answer<{ people: protocol.Person[]; total: number }>> {
    return this.#useAs(organizationId, ({ people }) => ({ ok: true, ...people.list(query) }));
  }

  addSignInLink(link: NewLink, author: protocol.StopAuthor): Promise<Answer<Pick<SignInLinkRecord, "kind">>> {
    return this.#use((state) => addSignInLink(state, link, author));
  }

  signInOptions(organizationId: string, linkDigest: string | undefined): Promise<Answer<protocol.SignInOptions>> {
    return this.#useAs(organizationId, (state) => ({ ok: true, ...signInOptions(state, linkDigest) }));
  }

  findPasskey(organizationId: string, credentialId: string): Promise<Answer<{ passkey: PasskeyRecord | undefined }>> {
    return this.#useAs(organizationId, ({ people }) => ({ ok: true, passkey: people.findPasskey(credentialId) }));
  }

  resolveArrival(arrival: protocol.SsoArrival): Promise<ReturnType<typeof resolveArrival>> {
    return this.#use((state) => resolveArrival(state, arrival));
  }

  signIn(organizationId: string, request: protocol.SignInRequest): Promise<Answer<{ session: protocol.Session }>> {
    return this.#useAs(organizationId, (state) => signIn(state, request));
  }

  admitSession(organizationId: string, digest: string, origin: Origin): Promise<Answer<protocol.TokenGrant>> {
    return this.#useAs(organizationId, (state) => admitSession(state, digest, origin));
  }

  readAccount(personId: string): Promise<Answer<protocol.Account>> {
    return this.#use(({ directory, sessions, people }) => ({
      ok: true,
      organizationName: directory.organization?.name,
      sessions: sessions.of(personId),
      passkeys: people.passkeysOf(personId),
    }));
  }

  signOut(digest: string, origin: Origin): Promise<Answer> {
    return this.#run((state) => signOut(state, digest, origin));
  }

  endSession(personId: string, sessionId: string, actor: protocol.Actor): Promise<Answer<{ hasEnded: boolean }>> {
    return this.#use((state) => ({ ok: true, hasEnded: endOwnSession(state, personId, sessionId, actor) }));
  }

  logOutByProvider(organizationId: string, logout: protocol.ProviderLogout, origin: Origin): Promise<Answer> {
    return this.#useAs(organizationId, (state) => logOutByProvider(state, logout, origin));
  }

  readAuthorizer(
    organizationId: string,
    sessionDigest: string,
    agentId: string | undefined,
    origin: Origin,
  ): Promise<Answer<protocol.Authorizer>> {
    return this.#useAs(organizationId, (state) => readAuthorizer(state, sessionDigest, agentId, origin));
  }

  offerConsent(sessionDigest: string, authorization: protocol.Authorization): Promise<Answer<protocol.ConsentOffer>> {
    return this.#use((state) => offerConsent(state, sessionDigest, authorization));
  }

  giveConsent(consent: protocol.Consent): Promise<Answer> {
    return this.#use((state) => giveConsent(state, consent));
  }

  async admitClientRequest(
    organizationId: string,
    request: protocol.ClientTokenRequest,
  ): Promise<Answer<protocol.TokenGrant>> {
    const answer = await this.#useAs<protocol.TokenGrant>(organizationId, (state) =>
      admitClientRequest(state, request),
    );
    return !answer.ok && answer.reason === "unknown_organization" ? { ok: false, reason: "unknown_client" } : answer;
  }

  listGrants({
    resource,
    ...query
  }: protocol.GrantQuery): Promise<Answer<{ grants: protocol.PersonGrant[]; total: number }>> {
    return this.#use(({ grants, resources }) => ({
      ok: true,
      ...grants.list({ ...query, resource: resource && (resources.find(resource)?.identifier ?? resource) }),
    }));
  }

  findGrant(grantId: string): Promise<Answer<{ grant: protocol.PersonGrant | undefined }>> {
    return this.#use(({ grants }) => ({ ok: true, grant: grants.find(grantId) }));
  }

  revokeGrant(grantId: string, actor: protocol.Actor): Promise<Answer> {
    return this.#run((state) =>
      state.commit.now(() => endGrants(state, [state.grants.find(grantId) ?? []].flat(), "revoked", actor)),
    );
  }

  revokeRefreshToken(
    familyDigest: string,
    owner: string | undefined,
    actor: { actorId?: string; origin: Origin },
  ): Promise<Answer> {
    return this.#use((state) => revokeRefreshToken(state, familyDigest, owner, actor));
  }

  readFeed(reader: protocol.TokenFacts, cursor: string, waitMs: number): Promise<Answer<protocol.FeedPage>> {
    return this.#use((state) => state.feed.read(reader, cursor, waitMs));
  }

  standing(): Promise<Answer<protocol.TierStatus>> {
    return this.#use(({ plan, usage, directory, writer }) => {
      const { calls, tokens } = usage.today(Date.now());
      const agentLimits = directory.organization?.agentLimits ?? {};
      return {
        ok: true,
        ...plan,
        organizationId: writer.organizationId,
        name: directory.organization?.name,
        agentLimits,
        clientPolicy: directory.organization?.clientPolicy ?? OPEN_POLICY,
        usage: { callsToday: calls, tokensToday: tokens, agentCount: directory.agentCount },
      };
    });
  }

  /** The compliance report is kept here, so that every isolate finds it. */
  cachedReport(): Promise<Answer<{ text: string | undefined }>> {
    return this.#use(() => ({ ok: true, text: this.ctx.storage.kv.get<string>("report") }));
  }

  cacheReport(text: string): Promise<Answer> {
    return this.#run(() => this.ctx.storage.kv.put("report", text));
  }

  async beginChange(change: protocol.ChangeRequest): Promise<Answer<{ writerId: string }>> {
    if (change.founds) {
      const owned = await this.#run(() => undefined);
      if (!owned.ok && owned.reason !== "unknown_organization") return owned;
      this.#lifecycle.create(change.founds);
    }
    return this.#use((state) => beginChange(state, change));
  }

  endChange(change: protocol.ChangeRequest, outcome: ChangeOutcome | null): Promise<Answer> {
    return this.#run(async (state) => {
      endChange(state, change, outcome);
      await this.#lifecycle.eraseIfCreationFailed();
    });
  }

  /** For a Worker that cannot tell whether its commit went through. */
  settleChange(change: protocol.ChangeRequest): Promise<Answer<{ committed: boolean }>> {
    return this.#use<{ committed: boolean }>(async (state) => {
      const lock = state.locks.of(change);
      if (!lock) return { ok: false, reason: "change_in_doubt" };
      return { ok: true, committed: await settle(state, lock) };
    });
  }

  /** The chain's ends, once Postgres has every event up to the head. */
  shipJournal(): Promise<Answer<protocol.ChainEnds>> {
    return this.#use(shipForReader);
  }

  chainEnds(): Promise<Answer<protocol.ChainEnds>> {
    return this.#use((state) => {
      state.commit.now();
      return { ok: true, head: state.journal.head, pruned: prunedLink(state) };
    });
  }

  writer(): Promise<Answer<Writer>> {
    return this.#use((state) => ({ ok: true, ...state.writer }));
  }

  /** Never answers: it resets the object, which then rebuilds itself on the next call. */
  resetForRebuild(): Promise<Answer> {
    return this.#run(() => this.#lifecycle.resetForRebuild());
  }

  override async alarm(): Promise<void> {
    this.#host.alarm.rang();
    if (this.#lifecycle.state) await doUpkeep(this.#lifecycle.state);
    await this.#lifecycle.eraseIfCreationFailed();
  }

  async #admit<T>(
    request: protocol.LoginRequest,
    admission: Admission<T>,
    organizationId?: string,
  ): Promise<Answer<T>> {
    const answer = await this.#useAs<T>(organizationId, (state) => admit(state, request, admission));
    return !answer.ok && answer.reason === "unknown_organization" ? refuseStranger(this.#host, request.proof) : answer;
  }

  /** For an id from a URL. Its handle has led here, and the rest of it may still be wrong. */
  #useAs<T>(
    organizationId: string | undefined,
    work: (state: State) => Answer<T> | Promise<Answer<T>>,
  ): Promise<Answer<T>> {
    return this.#use<T>((state) => {
      const isThis = organizationId === undefined || organizationId === state.directory.organization?.organizationId;
      return isThis ? work(state) : { ok: false, reason: "unknown_organization" };
    });
  }

  #run(work: (state: State) => void | Promise<void>): Promise<Answer> {
    return this.#use<object>(async (state) => {
      await work(state);
      return { ok: true };
    });
  }

  async #use<T>(work: (state: State) => Answer<T> | Promise<Answer<T>>): Promise<Answer<T>> {
    try {
      const state = this.#lifecycle.state ?? (await this.#lifecycle.open());
      if (state === "timeout") return { ok: false, reason: "rebuilding" };
      return state === "unowned" ? { ok: false, reason: "unknown_organization" } : await work(state);
    } catch (error) {
      return { ok: false, reason: "fault", cause: describeError(error) };
    }
  }
}
