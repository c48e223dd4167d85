// What a way of getting a token has decided, for issuance.ts to hold to the limits and record.
import type { Approval, TokenFacts, PersonGrant, PersonIdentity } from "../protocol/index.ts";
import type { Target } from "./targets.ts";

export interface Terms {
  holderId: string;
  scopes: string[];
  target: Target;
  jkt: string | undefined;
  /** Where it was asked for. A token that is derived from one of ours has that one's issuer instead. */
  hasOwnIssuer?: boolean;
  /** The token that this one is derived from. */
  parent?: Omit<TokenFacts, "epoch">;
  notAfter?: number | undefined;
  /** For a person's token: their session, or their grant and its family of refresh tokens. Ending any of them ends it. */
  ancestors?: string[];
  grant?: PersonGrant;
  approval?: Approval;
  identity?: PersonIdentity | undefined;
  /** It is for the dashboard or the CLI, which agents must not be able to keep people out of. */
  isOutsideQuotas?: boolean;
  /** Uses up the code, the refresh token or the approval, once nothing can refuse the token any more. */
  spend?(): void;
  /** Nothing shows that the holder, and not its delegator, will be the one who presents it. */
  isHolderOnlyNamed?: boolean;
}
