// Besides the shared issuer, OIDC_ISSUER, each organization has one of its own.
import { publicUrl, type Config } from "../config.ts";
import { identifierKey } from "./resource-identifiers.ts";

export function organizationIssuer(config: Config, organizationId: string): string {
  return publicUrl(config, `/o/${organizationId}`);
}

/** The `iss` of a token. */
export function issuerOf(
  config: Config,
  token: { organizationId: string; hasOwnIssuer?: boolean | undefined },
): string {
  return token.hasOwnIssuer ? organizationIssuer(config, token.organizationId) : config.OIDC_ISSUER;
}

/** Whether the URL is, in any spelling, the shared issuer or has the form of an organization's. */
export function isOurIssuer(config: Config, url: string): boolean {
  const [key = "", shared] = [identifierKey(url), identifierKey(config.OIDC_ISSUER)];
  const prefix = `${shared}/o/`;
  return key === shared || (key.startsWith(prefix) && !key.includes("/", prefix.length));
}
