// What the server says about an agent: in an ID token, and at /agent-info.
import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import type { AgentProfile } from "../../../core/database/object-records.ts";
import { unixSeconds } from "../../../core/time.ts";
import { accessTokenClaims } from "../../../core/tokens/access-token-claims.ts";
import { issuerOf } from "../../../core/tokens/issuers.ts";
import type { TokenGrant } from "../../../durable-objects/organization/index.ts";
import { didOf } from "../../agents/registry/index.ts";
import { tokenOf } from "../../http/caller.ts";
import { API, route, type Route } from "../../http/route.ts";
import { signJwt } from "../../signing/jwt.ts";
import type { Keys } from "../../signing/key-cache.ts";

export const agentClaims = z.object({
  agent_id: z.string(),
  did: z.string(),
  name: z.string().optional(),
  agent_type: z.string(),
  deployment_env: z.string(),
  version: z.string(),
  owner: z.string(),
  capabilities: z.array(z.string()),
});

/** There is no `email`: no one has verified it, and relying parties match accounts by that claim. */
function describeAgent(config: Config, agentId: string, profile: AgentProfile): z.output<typeof agentClaims> {
  const { name, agentType, deploymentEnv, version, owner, capabilities } = profile;
  return {
    agent_id: agentId,
    did: didOf(config, agentId),
    name: name ?? undefined,
    agent_type: agentType,
    deployment_env: deploymentEnv,
    version,
    owner,
    capabilities,
  };
}

/** OpenID Connect Core §2. Its `typ` and audience each keep it from passing as an access token. */
export function signIdToken(config: Config, keys: Keys, grant: TokenGrant, profile: AgentProfile): Promise<string> {
  return signJwt(keys, "JWT", {
    iss: issuerOf(config, grant),
    sub: grant.agentId,
    aud: grant.agentId,
    iat: unixSeconds(grant.issuedAt),
    exp: unixSeconds(grant.expiresAt),
    organization_id: grant.organizationId,
    ...describeAgent(config, grant.agentId, profile),
  });
}

export const getAgentInfo = route({
  method: "GET",
  path: `${API}/agent-info`,
  operationId: "getAgentInfo",
  summary: "The caller's own claims",
  description: "A delegated token gets only its own claims, since whoever delegated it may be the one who is calling.",
  access: "agent",
  response: accessTokenClaims.extend(agentClaims.partial().shape).meta({ id: "AgentInfo" }),
  inlineWork: () => ({ type: "profile" }),
  handle({ config }, { caller }) {
    const token = tokenOf(caller);
    return { ...token, ...(caller.profile && !token.act && describeAgent(config, token.sub, caller.profile)) };
  },
});

export const postAgentInfo: Route = {
  ...getAgentInfo,
  method: "POST",
  operationId: "postAgentInfo",
  summary: "The same, since a UserInfo endpoint takes both methods (OpenID Connect Core §5.3)",
};
