import type { RefreshToken } from "../../../../core/clients/grant-secrets.ts";
import type { PersonGrantRequest, Possession } from "../../../../durable-objects/organization/index.ts";
import type { Context } from "../../../http/context.ts";
import type { OutsideClient } from "../../clients/index.ts";
import type { TokenRequestForm } from "./grant.ts";

export interface PersonTokenRequest {
  organizationId: string;
  form: TokenRequestForm;
  clientId: string;
  /** Undefined if the client is an agent. */
  outsider: OutsideClient | undefined;
  possession: Possession | undefined;
}

/** A grant with which a client gets a person's token, at an organization's own issuer. */
export interface PersonGrantType {
  type: string;
  /** Where the `grant_type` alone does not say that the request is this grant's. */
  takes?(form: TokenRequestForm): boolean;
  prepare(context: Context, request: PersonTokenRequest): { grant: PersonGrantRequest; refreshToken?: RefreshToken };
}
