import * as z from "zod";
import { described, EXAMPLE } from "../../../core/input/described.ts";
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
    type: described(
      z.enum(["token", "agent", "resource", "partner", "organization"]),
      "What was revoked, which says which field names it. `organization` matches all of the organization's tokens",
      "agent",
    ),
    jti: described(z.string().optional(), "For `token`: matches `jti`, or one of `ancestors`", EXAMPLE.id),
    agentId: described(
      z.string().optional(),
      "For `agent`: matches `sub`, or a `sub` in `act`. It is `person:{id}` for a person",
      EXAMPLE.agentId,
    ),
    resource: described(
      z.string().optional(),
      "For `resource`: matches one of `aud` or `ancestor_aud`",
      EXAMPLE.resource,
    ),
    partnerId: described(
      z.string().optional(),
      "For `partner`: matches a `sub` that starts with `partner:<partnerId>:`",
      EXAMPLE.id,
    ),
    epoch: described(z.int(), "The revocation ends the matching tokens whose `epoch` is lower than this", 4),
    expiresAt: described(
      timestamp,
      "When the tokens that it ends have all expired, so that it can be forgotten",
      EXAMPLE.laterTime,
    ),
  })
  .meta({ id: "Revocation" });

const pageSchema = z
  .object({
    data: z
      .array(revocationSchema)
      .describe("The revocations after the cursor that was sent. It is empty if there is no news"),
    cursor: described(z.string(), "What to send as `after` in the next call", "42"),
    hasMore: described(
      z.boolean(),
      "Whether more revocations are waiting, so that the next call should come at once",
      false,
    ),
  })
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
    after: described(
      z
        .string()
        .regex(/^\d{1,16}(\.[0-9a-f-]{36})?$/, "must be a cursor that this route gave")
        .default("0"),
      "The `cursor` of the last answer. 0 reads from the start",
      "0",
    ),
    wait: described(
      wholeNumberParameter(0, 25).default(0),
      "How many seconds to hold the call while there is no news",
      20,
    ),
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
