import * as z from "zod";
import type { Config } from "../../../../core/config.ts";
import type { ApiError } from "../../../../core/errors.ts";
import { described, EXAMPLE } from "../../../../core/input/described.ts";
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
import { oauthRefusal } from "../../../http/refusals/index.ts";

export const ACCESS_TOKEN = "urn:ietf:params:oauth:token-type:access_token";

const audiences = z.array(z.string()).optional();
const optional = z.string().optional();

export const tokenRequestForm = clientFields.extend({
  grant_type: described(
    z.string(),
    "How the token is earned: `client_credentials`, or another of the issuer's `grant_types_supported`",
    "client_credentials",
  ),
  scope: described(
    optional,
    "The scopes to grant, separated by spaces. The default is all that the agent may have. `openid` adds an ID token",
    "agents:read",
  ),
  resource: described(
    audiences,
    "The identifier of each API that the token is for, up to 10 (RFC 8707). The default is this one",
    [EXAMPLE.resource],
  ),
  audience: described(audiences, "Another name for `resource`. The two lists are joined", [EXAMPLE.resource]),
  assertion: described(
    optional,
    "For jwt-bearer: a workload's token, which must match one of the agent's trust rules, or a partner's ID-JAG",
    EXAMPLE.jwt,
  ),
  code: described(
    optional,
    "For authorization_code, at an organization's own issuer: the code that the redirect brought",
    "example-code",
  ),
  code_verifier: described(
    optional,
    "For authorization_code: the PKCE secret whose hash was sent as `code_challenge`",
    "example-verifier-of-at-least-43-characters-0",
  ),
  redirect_uri: described(
    optional,
    "For authorization_code: the redirect URI that the code was sent to",
    EXAMPLE.redirectUri,
  ),
  refresh_token: described(
    optional,
    "For refresh_token, at an organization's own issuer: the newest refresh token that the client was given",
    "example-refresh-token",
  ),
  auth_req_id: described(
    optional,
    "For CIBA, at an organization's own issuer: what its backchannel endpoint gave",
    EXAMPLE.secret,
  ),
  subject_token: described(
    optional,
    "For token exchange: the token of the party that the client is to act for",
    EXAMPLE.jwt,
  ),
  subject_token_type: described(
    optional,
    "For token exchange: what kind of token `subject_token` is (RFC 8693 §3)",
    ACCESS_TOKEN,
  ),
  actor_token: described(
    optional,
    "For token exchange. It is not needed, since the client is the actor. If given, it must be the client's own",
    EXAMPLE.jwt,
  ),
  actor_token_type: described(optional, "What kind of token `actor_token` is. Send it only with that", ACCESS_TOKEN),
  requested_token_type: described(
    optional,
    "For token exchange: the kind of token to issue. The default is an access token",
    ACCESS_TOKEN,
  ),
  id_token_signed_response_alg: described(
    optional,
    "`RS256` gets an ID token with that algorithm, whichever one signs access tokens. Any other value gets the latter",
    "RS256",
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
