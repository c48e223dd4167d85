import { newRefreshToken, readRefreshToken } from "../../../../core/clients/grant-secrets.ts";
import { oauthRefusal } from "../../../http/refusals/index.ts";
import type { PersonGrantType } from "./person-grant.ts";

/** OAuth 2.1 §4.3. */
export const refreshTokenGrant: PersonGrantType = {
  type: "refresh_token",
  prepare(_context, { organizationId, form }) {
    if (form.refresh_token === undefined) throw oauthRefusal("invalid_request", "refresh_token is required");
    const given = readRefreshToken(form.refresh_token);
    if (!given) throw oauthRefusal("invalid_grant", "refresh_token is not one that this server gave");
    const refreshToken = newRefreshToken(organizationId, given);
    const { familyDigest, digest } = refreshToken;
    return { grant: { type: "refresh_token", digest: given.digest, next: { familyDigest, digest } }, refreshToken };
  },
};
