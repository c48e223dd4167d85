import * as z from "zod";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { timestamp } from "../../../core/input/fields.ts";
import { ACCOUNT_STATUSES, type AccountSummary } from "../../../durable-objects/organization/index.ts";

const provider = {
  providerId: described(z.guid(), "The provider's id", EXAMPLE.id),
  name: described(z.string(), "The name that an admin gave the provider", "Calendar"),
  identifier: described(z.string(), "What agents send as `resource`", "https://calendar.example.com/api"),
};

const namedAgent = z.object({
  agentId: described(z.guid(), "The agent's id", EXAMPLE.agentId),
  name: described(z.string().nullable(), "The agent's name, if it has one", "Scheduler"),
  email: described(z.string(), "The address under which the agent is registered", "scheduler@example.com"),
});

export const offerSchema = z
  .object({
    ...provider,
    host: described(z.string(), "The host to which the browser is sent", "calendar.example.com"),
    tokenHost: described(z.string(), "The host that is sent the code and the refresh token", "calendar.example.com"),
    revocationHost: described(
      z.string().optional(),
      "The host that is sent the tokens when the account is disconnected. It is absent if none is",
      "calendar.example.com",
    ),
    scopes: described(z.array(z.string()), "The provider's scopes that the person is asked for", ["calendar.read"]),
    agents: z.array(namedAgent).describe("The agents that may use the account once it is connected"),
    version: described(z.string(), "It changes whenever the endpoints, the scopes or the agents do", EXAMPLE.hash),
  })
  .meta({ id: "ProviderOffer" });

export const accountSchema = z
  .object({
    accountId: described(z.guid(), "The id by which the account is disconnected", EXAMPLE.id),
    personId: described(z.guid(), "The id of the person whose account it is", EXAMPLE.personId),
    providerId: provider.providerId,
    providerName: provider.name,
    identifier: provider.identifier,
    status: described(
      z.enum(ACCOUNT_STATUSES),
      "`needs_connecting` if the provider has ended it, or an admin has removed one of its scopes",
      "connected",
    ),
    scopes: described(z.array(z.string()), "The scopes that the provider gave", ["calendar.read"]),
    agentIds: described(z.array(z.guid()), "The agents that the person agreed to, and that the provider still lists", [
      EXAMPLE.agentId,
    ]),
    usedBy: z
      .array(
        namedAgent.extend({
          lastUsedAt: described(timestamp, "When it last got the access token, to the minute", EXAMPLE.laterTime),
        }),
      )
      .describe("The agents that have been given the access token, the most recent first"),
    connectedAt: described(timestamp, "When the person last connected it", EXAMPLE.time),
  })
  .meta({ id: "ConnectedAccount" });

export function presentAccount(account: AccountSummary): z.output<typeof accountSchema> {
  return {
    ...account,
    usedBy: account.usedBy.map((use) => ({ ...use, lastUsedAt: new Date(use.lastUsedAt).toISOString() })),
    connectedAt: new Date(account.connectedAt).toISOString(),
  };
}
