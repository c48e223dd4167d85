import * as z from "zod";
import { timestamp, wholeNumberParameter } from "../../../core/input/fields.ts";
import { SECOND } from "../../../core/time.ts";
import type { FeedMessage, FeedPage, Revocation } from "../../../durable-objects/organization/index.ts";
import { factsOf } from "../../auth/access-tokens.ts";
import { tokenOf } from "../../http/caller.ts";
import { API, route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { asksForSocket, openFeedSocket } from "./feed-socket.ts";

const revocationSchema = z
  .object({
    type: z.enum(["token", "agent", "resource", "partner", "organization"]),
    jti: z.string().optional().describe("For `token`: matches `jti`, or one of `ancestors`"),
    agentId: z
      .string()
      .optional()
      .describe("For `agent`: matches `sub`, or a `sub` in `act`. It is `person:{id}` for a person"),
    resource: z.string().optional().describe("For `resource`: matches one of `aud` or `ancestor_aud`"),
    partnerId: z.string().optional().describe("For `partner`: matches a `sub` that starts with `partner:<partnerId>:`"),
    epoch: z.int().describe("It ends the matching tokens whose `epoch` is lower"),
    expiresAt: timestamp.describe("By then they have all expired"),
  })
  .meta({ id: "Revocation" });

const pageSchema = z
  .object({ data: z.array(revocationSchema), cursor: z.string(), hasMore: z.boolean() })
  .meta({ id: "RevocationFeed" });

const SUBJECT_FIELDS = { token: "jti", agent: "agentId", resource: "resource", partner: "partnerId" };

function presentRevocation({ type, subject, epoch, expiresAt }: Revocation): z.output<typeof revocationSchema> {
  return {
    type,
    ...(type !== "organization" && { [SUBJECT_FIELDS[type]]: subject }),
    epoch,
    expiresAt: new Date(expiresAt).toISOString(),
  };
}

function presentPage({ revocations, cursor, hasMore }: FeedPage): z.output<typeof pageSchema> {
  return { data: revocations.map(presentRevocation), cursor, hasMore };
}

function presentMessage(message: FeedMessage): object {
  return message.type === "heartbeat" ? message : { type: message.type, after: message.after, ...presentPage(message) };
}

export const readRevocations = route({
  method: "GET",
  path: `${API}/revocations`,
  operationId: "readRevocations",
  summary: "Follow what is revoked and has not yet expired",
  description:
    "Outside the rate and the call quota. An agent may have 100 calls waiting, and an organization 1,000. " +
    "With `Upgrade: websocket` it answers 101 and sends the feed over that socket.",
  access: "agent",
  metering: "none",
  query: z.object({
    after: z
      .string()
      .regex(/^\d{1,16}(\.[0-9a-f-]{36})?$/, "must be a cursor that this route gave")
      .default("0"),
    wait: wholeNumberParameter(0, 25).default(0).describe("Seconds to hold the call while there is no news"),
  }),
  response: pageSchema,
  async handle(context, { caller, query: { after, wait } }) {
    const reader = factsOf(tokenOf(caller));
    const { organizationId } = caller;
    if (asksForSocket(context.request))
      return openFeedSocket(context, { organizationId, reader, after, present: presentMessage });
    const page = await askOrganization(context, organizationId, (object) =>
      object.readFeed(reader, after, wait * SECOND),
    );
    return presentPage(page);
  },
});
