import * as z from "zod";
import type { Config } from "../../../../core/config.ts";
import type { ApiError } from "../../../../core/errors.ts";
import { isHeldBy } from "../../../../core/tokens/foreign-tokens.ts";
import type {
  ClientProof,
  GrantRequest,
  LoginRequest,
  Possession,
  TokenFacts,
} from "../../../../durable-objects/organization/index.ts";
import { clientFields } from "../../../auth/client-methods/index.ts";
import type { Context } from "../../../http/context.ts";
import { oauthRefusal } from "../../../http/refusals.ts";

const audiences = z.array(z.string()).optional();
const optional = z.string().optional();

export const tokenRequestForm = clientFields.extend({
  grant_type: z.string(),
  scope: optional.describe(
    "Separated by spaces. The default is all that the agent may have. `openid` adds an ID token",
  ),
  resource: audiences.describe(
    "The identifier of each API that the token is for, up to 10 (RFC 8707). The default is this one",
  ),
  audience: audiences.describe("The same as `resource`"),
  assertion: optional.describe(
    "For jwt-bearer: a workload's token, which must match one of the agent's trust rules, or a partner's ID-JAG",
  ),
  code: optional.describe("For authorization_code, at an organization's own issuer"),
  code_verifier: optional,
  redirect_uri: optional,
  refresh_token: optional,
  auth_req_id: optional.describe("For CIBA, at an organization's own issuer"),
  subject_token: optional.describe("For token exchange"),
  subject_token_type: optional,
  actor_token: optional.describe("Not needed, since the client is the actor. If given, it must be the client's own"),
  actor_token_type: optional,
  requested_token_type: optional,
  id_token_signed_response_alg: optional.describe(
    "`RS256` gets an ID token with that algorithm, whichever one signs access tokens. Any other value gets the latter",
  ),
});
export type TokenRequestForm = z.output<typeof tokenRequestForm>;

/** One `grant_type`. It checks what can be checked without the organization's object, which then decides. */
export interface Grant {
  type: string;
  /** It is offered only at an organization's own issuer, where people are. */
  needsOwnIssuer?: true;
  isEnabled?(config: Config): boolean;
  /** For a grant that is its own client authentication. */
  readProof?(context: Context, form: TokenRequestForm): ClientProof;
  prepare(context: Context, form: TokenRequestForm, login: LoginRequest): GrantRequest | Promise<GrantRequest>;
  issuedTokenType?: string;
}

/** The client brought a token that is not its to use. If it then proves itself, that is recorded against it. */
export class MisusedToken extends Error {
  readonly answer: ApiError;
  readonly denial: { reason: string; presented: TokenFacts | undefined };

  constructor(answer: ApiError, reason: string, presented?: TokenFacts) {
    super(answer.message);
    this.answer = answer;
    this.denial = { reason, presented };
  }
}

/** A token that is bound to a key needs that key's proof, or a grant would turn a stolen one into one that works. */
export function checkHolder(field: string, cnf: unknown, possession: Possession | undefined, token?: TokenFacts): void {
  if (isHeldBy(cnf, possession)) return;
  const message = `${field} is bound to a key: send a DPoP proof that is signed by it`;
  throw new MisusedToken(oauthRefusal("invalid_dpop_proof", message), "token_without_its_key", token);
}
