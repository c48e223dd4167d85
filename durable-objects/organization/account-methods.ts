import type { Flow } from "../../core/providers/client.ts";
import { beginConnecting, finishConnecting, reviewConnecting } from "./accounts/connecting.ts";
import { disconnect } from "./accounts/disconnecting.ts";
import { resealAccounts } from "./accounts/resealing.ts";
import { listAccounts, offerOf } from "./accounts/standing.ts";
import { PeopleMethods } from "./people-methods.ts";
import type * as protocol from "./protocol/index.ts";
import type { Answer } from "./protocol/index.ts";

/** The object's methods for people's accounts at providers. A hand-over is a token request like any other. */
export abstract class AccountMethods extends PeopleMethods {
  listOffers(): Promise<Answer<{ offers: protocol.ProviderOffer[] }>> {
    return this.lifecycle.use((state) => ({
      ok: true,
      offers: state.providers.all().map((provider) => offerOf(state, provider)),
    }));
  }

  reviewConnecting(organizationId: string, request: protocol.ConnectRequest): Promise<Answer<protocol.ConnectReview>> {
    return this.lifecycle.useAs(organizationId, (state) => reviewConnecting(state, request));
  }

  beginConnecting(
    organizationId: string,
    request: protocol.ConnectRequest,
    flow: Flow,
  ): Promise<Answer<{ url: string }>> {
    return this.lifecycle.useAs(organizationId, (state) => beginConnecting(state, request, flow));
  }

  finishConnecting(
    organizationId: string,
    answer: protocol.ConnectAnswer,
  ): Promise<Answer<{ account: protocol.AccountSummary }>> {
    return this.lifecycle.useAs(organizationId, (state) => finishConnecting(state, answer));
  }

  listConnectedAccounts(
    query: protocol.AccountQuery,
  ): Promise<Answer<{ accounts: protocol.AccountSummary[]; total: number }>> {
    return this.lifecycle.use((state) => ({ ok: true, ...listAccounts(state, query) }));
  }

  findAccountOwner(accountId: string): Promise<Answer<{ personId: string | undefined }>> {
    return this.lifecycle.use(({ accounts }) => ({ ok: true, personId: accounts.find(accountId)?.personId }));
  }

  disconnectAccount(accountId: string, actor: protocol.Actor): Promise<Answer> {
    return this.lifecycle.run((state) =>
      state.commit.now(() => disconnect(state, [state.accounts.find(accountId) ?? []].flat(), "disconnected", actor)),
    );
  }

  resealAccounts(): Promise<Answer<{ resealed: number; remaining: number }>> {
    return this.lifecycle.use(resealAccounts);
  }
}
