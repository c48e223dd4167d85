import type { Config } from "../config.ts";
import { organizationIssuer } from "../tokens/issuers.ts";

const baseOf = (config: Config, organizationId: string, providerId: string): string =>
  `${organizationIssuer(config, organizationId)}/providers/${providerId}`;

/** Each provider has its own, so that one cannot answer in another's place (RFC 9700 §4.4.2.2). */
export function redirectUriOf(config: Config, organizationId: string, providerId: string): string {
  return `${baseOf(config, organizationId, providerId)}/callback`;
}

/** It holds no secret, and is of use only with that person's session. */
export function connectUrlOf(config: Config, organizationId: string, providerId: string, personId: string): string {
  return `${baseOf(config, organizationId, providerId)}/connect?person=${personId}`;
}
