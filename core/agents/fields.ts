// What a caller may say of an agent. The CLI checks a file against the same schemas before it sends any of it.
import * as z from "zod";
import { isUsableRedirectUri } from "../clients/redirect-uris.ts";
import { jsonObject, text, uniqueList, uuid, email } from "../input/fields.ts";
import { expected, removeScopes } from "../input/preconditions.ts";
import { AGENT_STATUSES, AGENT_TYPES, DEPLOYMENT_ENVS } from "./kinds.ts";

const SEMVER =
  /^(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(-(0|[1-9]\d*|\d*[a-zA-Z-][0-9a-zA-Z-]*)(\.(0|[1-9]\d*|\d*[a-zA-Z-][0-9a-zA-Z-]*))*)?(\+[0-9a-zA-Z-]+(\.[0-9a-zA-Z-]+)*)?$/;

function isEndpoint(input: string): boolean {
  const url = URL.parse(input);
  return url !== null && /^https?:\/\/\S+$/i.test(input) && url.username === "" && url.password === "";
}

const description = {
  agentType: z.enum(AGENT_TYPES),
  version: z
    .string()
    .max(64, { abort: true })
    .regex(SEMVER, "must be a semantic version, like 1.2.0")
    .meta({ examples: ["1.0.0"] }),
  capabilities: uniqueList(
    z
      .string()
      .max(128, { abort: true })
      .regex(/^[\w.-]+(:[\w.*-]+)?$/, "must be a word, or word:word"),
    100,
  ).describe("What the agent can do. They describe it, and allow nothing"),
  owner: text(128),
  deploymentEnv: z.enum(DEPLOYMENT_ENVS),
};

export const agentLimits = z
  .strictObject({
    requestsPerMinute: z.int().min(1).nullable(),
    maxCallsPerDay: z.int().min(0).nullable(),
    maxTokensPerDay: z.int().min(0).nullable(),
  })
  .partial()
  .meta({
    id: "AgentLimits",
    description: "They count all that is done on an agent's authority, within the organization's own limits",
  });

const optional = {
  scopes: uniqueList(text(128), 100).describe("The most that the agent can be granted. The default is agents:read"),
  name: text(128).nullable(),
  description: z.string().max(2000).nullable(),
  endpoint: z
    .string()
    .max(2048, { abort: true })
    .refine(isEndpoint, "must be an http or https URL without credentials")
    .nullable(),
  metadata: jsonObject.nullable(),
  isPublic: z.boolean(),
  mayDelegateTo: uniqueList(uuid, 100).describe("The agents that may exchange this agent's tokens"),
  acceptsDelegationFrom: uniqueList(uuid, 100)
    .nullable()
    .describe("The agents that may delegate to this one, or null for all. Setting it needs org:admin"),
  sponsorId: uuid.nullable().describe("The person who answers for the agent. Setting it needs org:admin"),
  redirectUris: uniqueList(
    z
      .string()
      .max(512, { abort: true })
      .refine(
        isUsableRedirectUri,
        "must be an https URL, an http URL on loopback, or an app's own scheme, without a fragment or a *",
      ),
    20,
  ).describe(
    "With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin",
  ),
  limits: agentLimits
    .nullable()
    .describe("Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin"),
};

export const newAgent = z.strictObject({
  email,
  ...description,
  ...z.object(optional).partial().shape,
});
export type NewAgent = z.output<typeof newAgent>;

export const agentChanges = z
  .strictObject({ ...description, ...optional, status: z.enum(AGENT_STATUSES), removeScopes, expected })
  .partial()
  .meta({ id: "AgentChanges", description: "Null removes an optional field" });
export type AgentChanges = z.output<typeof agentChanges>;
