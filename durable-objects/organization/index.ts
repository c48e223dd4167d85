import { QUERY_TIMEOUT_MS } from "../../core/database/client.ts";
import type { ChangeOutcome } from "../../core/database/object-records.ts";
import type { Writer } from "../../core/database/writer.ts";
import type { Signed } from "../../core/tokens/foreign-tokens.ts";
import type { Source } from "../../core/tokens/key-sources.ts";
import { AccountMethods } from "./account-methods.ts";
import { findPublicAgent } from "./admission/public-agents.ts";
import { recordDenial } from "./admission/refusal-events.ts";
import { beginChange, endChange, settleChange } from "./changes/write-path.ts";
import { confirm, refund } from "./limits/metering.ts";
import type * as protocol from "./protocol/index.ts";
import type { Answer } from "./protocol/index.ts";
import * as queries from "./queries.ts";
import { saveStops, stopOne, suspendMany } from "./stops/stops.ts";
import { revokeAgentTokens, revokeToken } from "./stops/token-revocation.ts";
import { upgradeResponse } from "./store/feed-sockets.ts";
import { doUpkeep, shipForReader } from "./upkeep/upkeep.ts";

export { refuseGuess } from "./admission/guesses.ts";
export * from "./protocol/index.ts";

/** One organization's authority: who may have a token, which tokens are live, and the head of its audit chain. */
export class Organization extends AccountMethods {
  admitTokenRequest(
    request: protocol.TokenRequest,
  ): Promise<Answer<protocol.TokenGrant | protocol.HandOver> & protocol.Heat> {
    return this.entrance.admitOne({ kind: "token", request });
  }

  admitCall(request: protocol.CallRequest): Promise<Answer<protocol.AdmittedCall> & protocol.Heat> {
    return this.entrance.admitOne({ kind: "call", request });
  }

  admitClientRequest(
    organizationId: string,
    request: protocol.ClientTokenRequest,
  ): Promise<Answer<protocol.TokenGrant> & protocol.Heat> {
    return this.entrance.admitOne({ kind: "client", request: { ...request, organizationId } });
  }

  admitMany(batch: protocol.Admitting[], calls = 1): Promise<protocol.BatchAnswer> {
    return this.entrance.admitMany(batch, calls);
  }

  collect(ticket: string): Promise<Answer> {
    return this.entrance.batches.collect(ticket);
  }

  /** For an isolate that is refusing wrong secrets by itself. `shed` counts those since it last asked, by client id. */
  readSecretFilter(shed: Map<string, number>): Promise<Answer<{ filter: Uint32Array | undefined }>> {
    return this.lifecycle.use((state) => queries.readSecretFilter(state, shed));
  }

  /** For a call that was admitted here and then failed in the Worker. */
  noteFailedCall(
    actor: protocol.Actor,
    charge: protocol.Charge | undefined,
    denial: protocol.Denial | undefined,
  ): Promise<Answer> {
    return this.lifecycle.run((state) => {
      if (charge) refund(state, charge);
      if (denial) recordDenial(state, actor, denial);
      return state.commit.soon();
    });
  }

  confirmCharge(charge: protocol.Charge): Promise<Answer> {
    return this.lifecycle.run((state) => {
      confirm(state, charge);
      return state.commit.soon();
    });
  }

  stop(stop: protocol.Stop, author: protocol.StopAuthor): Promise<Answer<protocol.StopResult>> {
    return this.lifecycle.use((state) => stopOne(state, stop, author));
  }

  suspendAgents(
    selector: protocol.AgentSelector,
    author: protocol.StopAuthor,
  ): Promise<Answer<{ suspended: number; unknownAgentIds: string[] }>> {
    return this.lifecycle.use((state) => suspendMany(state, selector, author));
  }

  /** For a reader of Postgres. If it fails, what is read is a little old. */
  saveStops(): Promise<Answer> {
    return this.lifecycle.run(async (state) => void (await saveStops(state, state.unsavedStops.lastSequence())));
  }

  revokeToken(
    token: protocol.TokenFacts,
    actor: protocol.Actor,
    action: "token.revoked" | "delegation.revoked",
  ): Promise<Answer> {
    return this.lifecycle.run((state) => revokeToken(state, token, actor, action));
  }

  revokeAgentTokens(agentId: string, actor: protocol.Actor): Promise<Answer> {
    return this.lifecycle.run((state) => revokeAgentTokens(state, agentId, actor));
  }

  listDelegations(query: protocol.DelegationQuery): Promise<Answer<protocol.DelegationPage>> {
    return this.lifecycle.use((state) => ({ ok: true, ...state.delegations.list(query, Date.now()) }));
  }

  findDelegation(chainId: string): Promise<Answer<{ delegation: protocol.Delegation | undefined }>> {
    return this.lifecycle.use((state) => ({ ok: true, delegation: state.delegations.find(chainId) }));
  }

  endedDelegations(chainIds: string[]): Promise<Answer<{ ended: string[] }>> {
    return this.lifecycle.use((state) => ({ ok: true, ended: queries.endedDelegations(state, chainIds) }));
  }

  /** With the keys that a login would use now. */
  checkSignature(source: Source, token: Signed): Promise<Answer<{ refusal: protocol.ForeignRefusal | undefined }>> {
    return this.lifecycle.use((state) => queries.checkSignature(state, source, token));
  }

  findPublicAgent(agentId: string): Promise<Answer<{ agent: protocol.PublicAgent | undefined }>> {
    return this.lifecycle.use((state) => findPublicAgent(state, agentId));
  }

  readFeed(reader: protocol.TokenFacts, cursor: string, waitMs: number): Promise<Answer<protocol.FeedPage>> {
    return this.lifecycle.use((state) => state.feed.read(reader, cursor, waitMs));
  }

  override async fetch(request: Request): Promise<Response> {
    return upgradeResponse(await this.lifecycle.use((state) => state.feedSockets.open(request)));
  }

  standing(): Promise<Answer<protocol.TierStatus>> {
    return this.lifecycle.use((state) => ({ ok: true, ...queries.readStanding(state) }));
  }

  /** The compliance report is kept here, so that every isolate finds it. */
  cachedReport(): Promise<Answer<{ text: string | undefined }>> {
    return this.lifecycle.use(() => ({ ok: true, text: this.ctx.storage.kv.get<string>("report") }));
  }

  cacheReport(text: string): Promise<Answer> {
    return this.lifecycle.run(() => this.ctx.storage.kv.put("report", text));
  }

  async beginChange(change: protocol.ChangeRequest): Promise<Answer<{ writerId: string }>> {
    if (change.founds) {
      const owned = await this.lifecycle.run(() => undefined, QUERY_TIMEOUT_MS);
      if (!owned.ok && owned.reason !== "unknown_organization") return owned;
      this.lifecycle.create(change.founds);
    }
    return this.lifecycle.use((state) => beginChange(state, change));
  }

  endChange(change: protocol.ChangeRequest, outcome: ChangeOutcome | null): Promise<Answer> {
    return this.lifecycle.run(async (state) => {
      endChange(state, change, outcome);
      await this.lifecycle.eraseIfCreationFailed();
    });
  }

  /** For a Worker that cannot tell whether its commit went through. */
  settleChange(change: protocol.ChangeRequest): Promise<Answer<{ committed: boolean }>> {
    return this.lifecycle.use((state) => settleChange(state, change));
  }

  /** The chain's ends, once Postgres has every event up to the head. */
  shipJournal(): Promise<Answer<protocol.ChainEnds>> {
    return this.lifecycle.use(shipForReader);
  }

  chainEnds(): Promise<Answer<protocol.ChainEnds>> {
    return this.lifecycle.use(queries.readChainEnds);
  }

  writer(): Promise<Answer<Writer>> {
    return this.lifecycle.use((state) => ({ ok: true, ...state.writer }));
  }

  /** Never answers: it resets the object, which then rebuilds itself on the next call. */
  resetForRebuild(): Promise<Answer> {
    return this.lifecycle.run(() => this.lifecycle.resetForRebuild());
  }

  override async alarm(): Promise<void> {
    this.host.alarm.rang();
    if (this.lifecycle.state) await doUpkeep(this.lifecycle.state);
    await this.lifecycle.eraseIfCreationFailed();
  }
}
