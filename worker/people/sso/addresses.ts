import type { Config } from "../../../core/config.ts";
import { sha256Hex } from "../../../core/crypto/secrets.ts";
import { organizationIssuer } from "../../../core/tokens/issuers.ts";

/** Each provider is given addresses of its own, so that one cannot answer in another's place (RFC 9700 §4.4.2.2). */
export function providerIdOf(issuer: string): string {
  return sha256Hex(issuer).slice(0, 32);
}

export function addressesOf(
  config: Config,
  organizationId: string,
  issuer: string,
): { redirectUri: string; backchannelLogoutUri: string } {
  const base = `${organizationIssuer(config, organizationId)}/sso/${providerIdOf(issuer)}`;
  return { redirectUri: `${base}/callback`, backchannelLogoutUri: `${base}/logout` };
}
