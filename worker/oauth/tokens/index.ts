import type { Feature } from "../../http/route.ts";
import { readRevocations } from "./feed.ts";
import { introspectToken, spendToken } from "./introspection.ts";
import { agentClaims, getAgentInfo, postAgentInfo, getUserInfo, personClaims, postUserInfo } from "./openid.ts";
import { revokeToken } from "./revocation.ts";
import { enabledGrants, requestOrganizationToken, requestToken } from "./token-endpoint.ts";

export const tokensFeature: Feature = {
  name: "Tokens",
  routes: [
    requestToken,
    requestOrganizationToken,
    introspectToken,
    spendToken,
    revokeToken,
    readRevocations,
    getAgentInfo,
    postAgentInfo,
    getUserInfo,
    postUserInfo,
  ],
};

export const TOKEN_PATHS = {
  token: requestToken.path,
  introspection: introspectToken.path,
  revocation: revokeToken.path,
  agentInfo: getAgentInfo.path,
  userInfo: getUserInfo.path,
};
export const AGENT_CLAIMS = Object.keys(agentClaims.shape);
export const PERSON_CLAIMS = ["auth_time", "nonce", ...Object.keys(personClaims.shape)];
export { enabledGrants };
export { ID_JAG_PROFILE } from "./grants/id-jag.ts";
export { PERSON_GRANTS } from "./person-tokens.ts";
