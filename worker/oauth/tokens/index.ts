import type { Feature } from "../../http/route.ts";
import { readRevocations } from "./feed.ts";
import { introspectToken } from "./introspection.ts";
import { agentClaims, getAgentInfo, postAgentInfo } from "./openid.ts";
import { revokeToken } from "./revocation.ts";
import { enabledGrants, requestOrganizationToken, requestToken } from "./token-endpoint.ts";

export const tokensFeature: Feature = {
  name: "Tokens",
  routes: [
    requestToken,
    requestOrganizationToken,
    introspectToken,
    revokeToken,
    readRevocations,
    getAgentInfo,
    postAgentInfo,
  ],
};

export const TOKEN_PATHS = {
  token: requestToken.path,
  introspection: introspectToken.path,
  revocation: revokeToken.path,
  agentInfo: getAgentInfo.path,
};
export const AGENT_CLAIMS = Object.keys(agentClaims.shape);
export { enabledGrants };
