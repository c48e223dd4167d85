// draft-ietf-oauth-identity-assertion-authz-grant §4.4. The object checks the signature, and who the person is.
import { decodeProtectedHeader } from "jose";
import { FOREIGN_TOKEN_PROBLEMS, isHeldBy, readForeignToken } from "../../../../core/tokens/foreign-tokens.ts";
import { organizationIssuer } from "../../../../core/tokens/issuers.ts";
import { invalidClient, oauthRefusal } from "../../../http/refusals/index.ts";
import type { PersonGrantType } from "./person-grant.ts";

export const ID_JAG_PROFILE = "urn:ietf:params:oauth:grant-profile:id-jag";

const ID_JAG_TYPE = /^(application\/)?oauth-id-jag\+jwt$/i;

const refusal = (problem: string): Error => oauthRefusal("invalid_grant", `assertion ${problem}`);

export const idJag: PersonGrantType = {
  type: "urn:ietf:params:oauth:grant-type:jwt-bearer",
  takes({ assertion = "" }) {
    try {
      return ID_JAG_TYPE.test(String(decodeProtectedHeader(assertion.trim()).typ));
    } catch {
      return false;
    }
  },
  prepare({ config }, { organizationId, form, clientId, outsider, possession }) {
    // It can be sent again until it expires, so it must be of no use to whoever only sees it.
    if (outsider && !outsider.confidential)
      throw invalidClient(
        "public_client",
        "This grant is for an agent, or for a client that has registered with a secret or a key",
      );
    const assertion = readForeignToken(form.assertion?.trim() ?? "", ID_JAG_TYPE);
    if (typeof assertion === "string") throw refusal(FOREIGN_TOKEN_PROBLEMS[assertion]);
    const { aud, client_id: named, cnf, jti, iat, resource = "" } = assertion.claims;
    const issuer = organizationIssuer(config, organizationId);
    if ([aud].flat().length !== 1 || [aud].flat()[0] !== issuer) throw refusal(`must have ${issuer} as its only aud`);
    if (named !== clientId) throw refusal("must have the caller's id as client_id");
    if (typeof jti !== "string" || iat === undefined) throw refusal("must have a jti and an iat");
    if ([resource].flat().length === 0 || [resource].flat().some((each) => typeof each !== "string"))
      throw refusal("must have an identifier, or a list of them, as resource");
    if (!isHeldBy(cnf, possession)) throw refusal("is bound to a key: send a DPoP proof that is signed by it");
    return {
      grant: { type: "id_jag", assertion: { ...assertion, hasCheckedAudience: true }, client: outsider?.confidential },
    };
  },
};
