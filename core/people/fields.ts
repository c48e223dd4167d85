// What the API's answers say of a person, wherever one appears.
import * as z from "zod";
import { LINK_KINDS } from "../database/people-records.ts";
import { described, EXAMPLE } from "../input/described.ts";
import { text, timestamp } from "../input/fields.ts";

export const personFields = {
  personId: described(z.guid(), "The person's id. Tokens and events name them as `person:{id}`", EXAMPLE.personId),
  email: described(z.string(), "The person's email address. No mail is sent to it", "ada@example.com"),
  name: described(z.string().nullable(), "The person's name as it is shown, if they have one", "Ada Example"),
};

export const linkKind = described(
  z.enum(LINK_KINDS),
  "Who made the link: an admin, for a newcomer (`invitation`) or for someone who has signed in before (`recovery`); the person (`own`); or the operator",
  "invitation",
);

export const sessionExpiry = described(
  timestamp,
  "When the session ends, unless it is ended sooner",
  EXAMPLE.laterTime,
);

export const challengeState = described(
  text(1_024),
  "The `state` that came with the passkey challenge",
  EXAMPLE.sealedState,
);
