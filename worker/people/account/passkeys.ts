import { eq } from "drizzle-orm";
import * as z from "zod";
import { passkeyEffect, type PasskeyRecord } from "../../../core/database/people-records.ts";
import { passkeys } from "../../../core/database/people-schema.ts";
import { ApiError, invalidField, notFound } from "../../../core/errors.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { creationTime, idParams, text, timestamp } from "../../../core/input/fields.ts";
import { challengeState } from "../../../core/people/fields.ts";
import { signInTooOld } from "../../http/refusals/approvals.ts";
import { authorOf } from "../../agents/registry/index.ts";
import type { AgentCaller } from "../../http/caller.ts";
import { pageFrom, pageOf, pageQuery } from "../../http/paging.ts";
import { route } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";
import { applyChange } from "../../objects/write-path.ts";
import {
  challengeSchema,
  credentialSchema,
  openState,
  registrationOptions,
  sealState,
  verifyRegistration,
} from "../sign-in/index.ts";
import { PATH, personOf, readAccount, sessionIdOf } from "./own-account.ts";

const MOST_PASSKEYS = 20;

const passkeyName = described(
  text(64).default("Passkey"),
  "A label by which the person tells their passkeys apart",
  "Work laptop",
);

const passkeySchema = z
  .object({
    passkeyId: described(
      z.guid(),
      "The id by which the passkey is removed. It is not WebAuthn's credential id",
      EXAMPLE.id,
    ),
    name: describedAs(passkeyName, z.string()),
    createdAt: creationTime,
    lastUsedAt: described(
      timestamp.nullable(),
      "When the passkey last signed in. It is null if it never has",
      EXAMPLE.laterTime,
    ),
  })
  .meta({ id: "Passkey" });

function presentPasskey({ passkeyId, name, createdAt, lastUsedAt }: PasskeyRecord): z.output<typeof passkeySchema> {
  const used = lastUsedAt === undefined ? null : new Date(lastUsedAt).toISOString();
  return { passkeyId, name, createdAt: new Date(createdAt).toISOString(), lastUsedAt: used };
}

const purposeOf = (caller: AgentCaller): string => `passkey registration ${sessionIdOf(caller)}`;

const list = route({
  method: "GET",
  path: `${PATH}/passkeys`,
  operationId: "listOwnPasskeys",
  summary: "List one's own passkeys, newest first",
  access: "agent",
  metering: "quota-exempt",
  query: pageQuery,
  response: pageOf(passkeySchema),
  handle: async (context, { caller, query }) =>
    pageFrom((await readAccount(context, caller)).passkeys.map(presentPasskey), query),
});

const begin = route({
  method: "POST",
  path: `${PATH}/passkeys/options`,
  operationId: "beginPasskeyRegistration",
  summary: "Get a challenge for `navigator.credentials.create()`",
  access: "agent",
  metering: "quota-exempt",
  response: challengeSchema,
  errors: { 403: ["SIGN_IN_AGAIN"], 409: ["PASSKEYS_UNAVAILABLE"] },
  async handle(context, { caller }) {
    const account = await readAccount(context, caller);
    // Here and not at the answer, by when the authenticator has stored a passkey that would never work.
    if (account.oldSessionIds?.includes(sessionIdOf(caller) ?? "")) throw signInTooOld();
    const { organizationName = caller.organizationId, passkeys: held } = account;
    const options = await registrationOptions(context.config, organizationName, personOf(caller), held);
    return { options, state: await sealState(context.config, purposeOf(caller), { challenge: options.challenge }) };
  },
});

const add = route({
  method: "POST",
  path: `${PATH}/passkeys`,
  operationId: "addOwnPasskey",
  summary: "Answer that challenge, and add the passkey",
  access: "agent",
  metering: "quota-exempt",
  body: z
    .strictObject({
      name: passkeyName,
      state: challengeState,
      credential: credentialSchema.describe("What `navigator.credentials.create()` gave, as its `toJSON()` has it"),
    })
    .meta({ id: "NewPasskey" }),
  status: 201,
  response: passkeySchema,
  errors: { 409: ["PASSKEYS_UNAVAILABLE", "PASSKEY_ALREADY_EXISTS", "TOO_MANY_PASSKEYS"] },
  async handle(context, { caller, body }) {
    const state = await openState<{ challenge: string }>(context.config, purposeOf(caller), body.state);
    if (!state) throw invalidField("state", "has expired, or is another session's: get a new challenge");
    const key = await verifyRegistration(context.config, state.challenge, body.credential);
    if (!key)
      throw invalidField(
        "credential",
        "is not a passkey that answers this challenge, with user verification and no attestation",
      );

    const { organizationId, actor } = caller;
    const { personId } = personOf(caller);
    const row = {
      passkeyId: crypto.randomUUID(),
      organizationId,
      personId,
      name: body.name,
      ...key,
      createdAt: new Date(),
    };
    return applyChange(context, {
      organizationId,
      subject: actor.actorId,
      endsNothing: true,
      conflicts: {
        passkeys_credential: new ApiError(409, "PASSKEY_ALREADY_EXISTS", "This passkey has been added already"),
      },
      async plan(db) {
        if ((await db.$count(passkeys, eq(passkeys.personId, personId))) >= MOST_PASSKEYS)
          throw new ApiError(409, "TOO_MANY_PASSKEYS", `A person may have ${MOST_PASSKEYS} passkeys: remove one first`);
        return {
          statements: [db.insert(passkeys).values(row)],
          effects: [passkeyEffect(row)],
          events: [
            { action: "passkey.added", agentId: actor.actorId, metadata: { passkeyId: row.passkeyId, name: row.name } },
          ],
          result: presentPasskey({ ...row, createdAt: row.createdAt.getTime() }),
        };
      },
    });
  },
});

const remove = route({
  method: "DELETE",
  path: `${PATH}/passkeys/{id}`,
  operationId: "removeOwnPasskey",
  summary: "Remove one of one's own passkeys",
  description: "Works while Postgres is down. The sessions that it began go on until they are ended.",
  access: "agent",
  metering: "stop",
  params: idParams("passkey"),
  status: 204,
  errors: { 404: ["PASSKEY_NOT_FOUND"] },
  async handle(context, { caller, params }) {
    const stop = { type: "person", agentId: caller.actor.actorId, passkeyId: params.id } as const;
    const { hasChanged } = await askOrganization(context, caller.organizationId, (object) =>
      object.stop(stop, authorOf(context, caller)),
    );
    if (!hasChanged) throw notFound("passkey");
  },
});

export const passkeyRoutes = [list, begin, add, remove];
