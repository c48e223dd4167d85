// What a caller may say of an agent. The CLI checks a file against the same schemas before it sends any of it.
import * as z from "zod";
import { isUsableRedirectUri } from "../clients/redirect-uris.ts";
import { described, EXAMPLE } from "../input/described.ts";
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
  agentType: described(
    z.enum(AGENT_TYPES),
    "The kind of work that the agent does. Rules for stored secrets can match it",
    "summarizer",
  ),
  version: described(
    z.string().max(64, { abort: true }).regex(SEMVER, "must be a semantic version, like 1.2.0"),
    "The version of the agent's software, as a semantic version",
    "1.0.0",
  ),
  capabilities: described(
    uniqueList(
      z
        .string()
        .max(128, { abort: true })
        .regex(/^[\w.-]+(:[\w.*-]+)?$/, "must be a word, or word:word"),
      100,
    ),
    "What the agent can do, each as a word or `word:word`. They describe it, and allow nothing",
    ["documents:summarize"],
  ),
  owner: described(text(128), "The team or person that runs the agent, as free text", "research-team"),
  deploymentEnv: described(
    z.enum(DEPLOYMENT_ENVS),
    "The environment that the agent runs in. Rules for stored secrets can match it",
    "production",
  ),
};

export const agentLimits = z
  .strictObject({
    requestsPerMinute: described(
      z.int().min(1).nullable(),
      "The most requests in a minute. Null sets no limit besides the organization's",
      60,
    ),
    maxCallsPerDay: described(
      z.int().min(0).nullable(),
      "The most API calls in a day (UTC), not counting token requests. Null sets no limit besides the organization's",
      200,
    ),
    maxTokensPerDay: described(
      z.int().min(0).nullable(),
      "The most tokens issued in a day (UTC). Null sets no limit besides the organization's",
      500,
    ),
  })
  .partial()
  .meta({
    id: "AgentLimits",
    description: "They count all that is done on an agent's authority, within the organization's own limits",
  });

const optional = {
  scopes: described(
    uniqueList(text(128), 100),
    "The most that the agent's tokens can be granted. A new agent's default is `agents:read`",
    ["agents:read"],
  ),
  name: described(text(128).nullable(), "A name to show to people, if the agent has one", "Report summarizer"),
  description: described(
    z.string().max(2000).nullable(),
    "What the agent is for, if that has been said",
    "Summarizes the weekly reports",
  ),
  endpoint: described(
    z
      .string()
      .max(2048, { abort: true })
      .refine(isEndpoint, "must be an http or https URL without credentials")
      .nullable(),
    "The http or https URL at which others call the agent, if any. Its A2A card needs one",
    "https://summarizer.example.com/a2a",
  ),
  metadata: described(jsonObject.nullable(), "Any JSON object of your own to keep with the agent", {
    costCenter: "4711",
  }),
  isPublic: described(
    z.boolean(),
    "Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false",
    false,
  ),
  mayDelegateTo: described(uniqueList(uuid, 100), "The ids of the agents that may exchange this agent's tokens", [
    EXAMPLE.otherAgentId,
  ]),
  acceptsDelegationFrom: described(
    uniqueList(uuid, 100).nullable(),
    "The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`",
    [EXAMPLE.otherAgentId],
  ),
  sponsorId: described(
    uuid.nullable(),
    "The id of the person who answers for the agent, if any. Setting it needs `org:admin`",
    EXAMPLE.personId,
  ),
  redirectUris: described(
    uniqueList(
      z
        .string()
        .max(512, { abort: true })
        .refine(
          isUsableRedirectUri,
          "must be an https URL, an http URL on loopback, or an app's own scheme, without a fragment or a *",
        ),
      20,
    ),
    "Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`",
    [EXAMPLE.redirectUri],
  ),
  limits: agentLimits
    .nullable()
    .describe("Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin`"),
};

/** Every schema that has one of these fields takes its description from here. */
export const agentFields = {
  email: described(
    email,
    "The address that names the agent in its organization. It cannot be changed, and no mail is sent to it",
    "summarizer@example.com",
  ),
  ...description,
  ...optional,
  status: described(
    z.enum(AGENT_STATUSES),
    "Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot",
    "active",
  ),
};

export const ownAgentId = described(z.guid(), "The agent's id, which is also its `client_id`", EXAMPLE.agentId);
export const agentDid = described(
  z.string(),
  "The agent's decentralized identifier, which resolves to its public keys by did:web",
  EXAMPLE.did,
);
export const agentLabel = described(z.string(), "The agent's name, or its email if it has none", "Report summarizer");

export const newAgent = z.strictObject({
  email: agentFields.email,
  ...description,
  ...z.object(optional).partial().shape,
});
export type NewAgent = z.output<typeof newAgent>;

export const agentChanges = z
  .strictObject({ ...description, ...optional, status: agentFields.status, removeScopes, expected })
  .partial()
  .meta({ id: "AgentChanges", description: "Null removes an optional field" });
export type AgentChanges = z.output<typeof agentChanges>;
