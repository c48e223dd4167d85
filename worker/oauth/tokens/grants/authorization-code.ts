import { hash } from "node:crypto";
import { newRefreshToken } from "../../../../core/clients/grant-secrets.ts";
import { sha256Hex } from "../../../../core/crypto/secrets.ts";
import { oauthRefusal } from "../../../http/refusals/index.ts";
import type { PersonGrantType } from "./person-grant.ts";

/** OAuth 2.1 §4.1.3. */
export const authorizationCode: PersonGrantType = {
  type: "authorization_code",
  prepare(_context, { organizationId, form: { code, code_verifier: verifier, redirect_uri: redirectUri } }) {
    if (code === undefined) throw oauthRefusal("invalid_request", "code is required");
    // RFC 7636 §4.1 and §4.6
    if (!/^[\w.~-]{43,128}$/.test(verifier ?? ""))
      throw oauthRefusal("invalid_grant", "code_verifier is required, with 43 to 128 unreserved characters");
    const refreshToken = newRefreshToken(organizationId);
    const { familyDigest, digest } = refreshToken;
    const codeChallenge = hash("sha256", verifier ?? "", "base64url");
    return {
      grant: {
        type: "authorization_code",
        digest: sha256Hex(code),
        codeChallenge,
        redirectUri,
        next: { familyDigest, digest },
      },
      refreshToken,
    };
  },
};
