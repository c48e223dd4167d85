// What the server says about an agent or a person: in an ID token, and at the UserInfo endpoints.
import * as z from "zod";
import { agentFields, agentDid } from "../../../core/agents/fields.ts";
import type { Config } from "../../../core/config.ts";
import type { AgentProfile } from "../../../core/database/object-records.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { unixSeconds } from "../../../core/time.ts";
import { accessTokenClaims } from "../../../core/tokens/access-token-claims.ts";
import { issuerOf } from "../../../core/tokens/issuers.ts";
import { splitScope } from "../../../core/tokens/scopes.ts";
import type { TokenGrant, PersonIdentity } from "../../../durable-objects/organization/index.ts";
import { didOf } from "../../agents/registry/index.ts";
import { tokenOf } from "../../http/caller.ts";
import { API, route, type Route } from "../../http/route.ts";
import { signJwt } from "../../signing/jwt.ts";
import type { Keys } from "../../signing/key-cache.ts";

export const agentClaims = z.object({
  agent_id: described(
    z.string(),
    "The id of the agent that these claims describe. They are all absent for a delegated token, and for a person's",
    EXAMPLE.agentId,
  ),
  did: agentDid,
  name: describedAs(agentFields.name, z.string().optional()),
  agent_type: describedAs(agentFields.agentType, z.string()),
  deployment_env: describedAs(agentFields.deploymentEnv, z.string()),
  version: describedAs(agentFields.version, z.string()),
  owner: describedAs(agentFields.owner, z.string()),
  capabilities: describedAs(agentFields.capabilities, z.array(z.string())),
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

export const personClaims = z
  .object({
    email: described(z.string(), "The person's email address. It needs the scope `email`", "ada@example.com"),
    email_verified: described(
      z.literal(false),
      "Always false, since no mail is ever sent to the address. It comes with `email`",
      false,
    ),
    name: described(
      z.string(),
      "The name of the person or the agent, if there is one. A person's needs the scope `profile`",
      "Ada Example",
    ),
  })
  .partial();

/** An admin typed the email, or a provider said it, and no mail was ever sent to it. So it is never called verified. */
function describePerson(
  { email, name }: Pick<PersonIdentity, "email" | "name">,
  scope: string,
): z.output<typeof personClaims> {
  const scopes = splitScope(scope);
  return {
    ...(scopes.includes("email") && { email, email_verified: false }),
    ...(scopes.includes("profile") && name !== null && { name }),
  };
}

/** OpenID Connect Core §2. Its `typ` and audience each keep it from passing as an access token. */
export function signIdToken(config: Config, keys: Keys, grant: TokenGrant): Promise<string> {
  const { agentId, profile, identity } = grant;
  return signJwt(keys, "JWT", {
    iss: issuerOf(config, grant),
    sub: grant.chain?.[0] ?? agentId,
    aud: grant.clientId ?? agentId,
    iat: unixSeconds(grant.issuedAt),
    exp: unixSeconds(grant.expiresAt),
    organization_id: grant.organizationId,
    ...(profile && describeAgent(config, agentId, profile)),
    ...(identity && {
      auth_time: unixSeconds(identity.signedInAt),
      nonce: identity.nonce,
      ...describePerson(identity, grant.scope),
    }),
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

export const getUserInfo = route({
  method: "GET",
  path: `${API}/userinfo`,
  operationId: "getUserInfo",
  summary: "Who the token's person or agent is (OpenID Connect Core §5.3)",
  description: "It also takes a person's token for a resource, if that has the scope `openid`.",
  access: "agent",
  takesAnyAudience: true,
  response: z
    .looseObject({
      sub: accessTokenClaims.shape.sub,
      organization_id: accessTokenClaims.shape.organization_id,
      ...personClaims.shape,
    })
    .meta({ id: "UserInfo" }),
  inlineWork: () => ({ type: "profile" }),
  handle({ config }, { caller }) {
    const { person, profile } = caller;
    const { sub, organization_id, scope, act } = tokenOf(caller);
    return {
      sub,
      organization_id,
      ...(person && describePerson(person, scope)),
      ...(profile && !act && describeAgent(config, sub, profile)),
    };
  },
});

export const postUserInfo: Route = {
  ...getUserInfo,
  method: "POST",
  operationId: "postUserInfo",
  summary: postAgentInfo.summary,
};
