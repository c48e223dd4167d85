import { type Body, type Query, Section } from "../api.ts";
import { type Authority, joinScopes } from "../authority.ts";
import { type Caller, tokenOf } from "../caller-tokens.ts";
import { AgentIdPError, asArgument, isTransient } from "../error.ts";
import type { Approval, ApprovalPolicy, BackchannelResponse, TokenResponse } from "../generated/models.ts";
import { listing, type Listing } from "../listing.ts";
import { sleep } from "../waiting.ts";
import { exchangeForm } from "./tokens.ts";

/** One action, as RFC 9396 describes it. The API defines the types and their fields. */
export type AuthorizationDetail = { type: string } & Record<string, unknown>;

export interface OnwardOptions {
  /** It must be in `mayCall` of the resource that the caller's token is for. */
  resource: string;
  scopes?: string[] | undefined;
}

export interface ApprovalOptions {
  details: AuthorizationDetail[];
  /** The default is the only resource that has the scopes or, without scopes, the details' types. */
  resource?: string | undefined;
  scopes?: string[] | undefined;
  /** One line for the person. */
  message?: string | undefined;
  /** How long the person has. The default is 600. */
  expiresInSeconds?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface AccountToken {
  /** The provider's own. It lives until the provider ends it. */
  access_token: string;
  token_type: string;
  expires_in?: number;
  scope?: string;
}

/** CIBA §11. */
const SLOW_DOWN_SECONDS = 5;

/** What an agent does for a person. Give a token from here to `client.fetch`, which adds any DPoP proofs that it needs. */
export class Acting {
  readonly #authority: Authority;

  constructor(authority: Authority) {
    this.#authority = authority;
  }

  /** A token for another API, for the person who called this agent's server. None is cached. */
  async callOnward(caller: Caller, options: OnwardOptions): Promise<TokenResponse> {
    const form = exchangeForm({ ...options, subjectToken: tokenOf(caller) });
    return this.#authority.request(form, { isRepeatable: true });
  }

  /**
   * Asks a person, by id or email, to approve one action, and waits for the token that carries it. It fails
   * with `access_denied` or `expired_token`.
   */
  async askApproval(person: string, options: ApprovalOptions): Promise<TokenResponse> {
    const { details, resource, scopes, message, expiresInSeconds, signal } = options;
    const form = {
      ...{ login_hint: person, resource, scope: joinScopes(scopes), binding_message: message },
      authorization_details: asArgument("details", () => JSON.stringify(details)),
      requested_expiry: expiresInSeconds?.toString(),
    };
    const sending = { ownIssuer: await this.#authority.ownIssuer(), isRepeatable: false, signal };
    const asked = (await this.#authority.send("backchannel", form, sending)) as BackchannelResponse;
    const poll = { grant_type: "urn:openid:params:grant-type:ciba", auth_req_id: asked.auth_req_id };
    const deadline = Date.now() + asked.expires_in * 1000;
    for (let pause = asked.interval; ;) {
      await sleep(pause * 1000, signal);
      try {
        return await this.#authority.request(poll, sending);
      } catch (error) {
        const code = error instanceof AgentIdPError && error.code;
        const isUndecided = code === "authorization_pending" || code === "slow_down";
        // The request outlasts an outage, so the wait does too.
        if (!isUndecided && !(isTransient(error) && Date.now() < deadline)) throw error;
        if (code === "slow_down") pause += SLOW_DOWN_SECONDS;
      }
    }
  }

  /**
   * The access token of the caller's account at a provider. If they have none, it fails with `interaction_required`,
   * and `details.interactionUri` is the page at which they connect one.
   */
  async connectedAccount(caller: Caller, provider: string): Promise<AccountToken> {
    const form = exchangeForm({ subjectToken: tokenOf(caller), resource: provider });
    return (await this.#authority.send("token", form, { isRepeatable: true })) as AccountToken;
  }
}

export class Approvals extends Section {
  /** The actions that wait for the signed-in person. They decide in the dashboard. */
  list(query: Query<"listApprovals"> = {}): Listing<Approval> {
    return listing("approvalId", query, (query) => this.api.call("listApprovals", { query }));
  }

  getPolicy(): Promise<ApprovalPolicy> {
    return this.api.call("getApprovalPolicy");
  }

  replacePolicy(policy: Body<"replaceApprovalPolicy">): Promise<ApprovalPolicy> {
    return this.api.call("replaceApprovalPolicy", { body: policy });
  }
}
