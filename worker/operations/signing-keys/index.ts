import * as z from "zod";
import { KEY_PURPOSES, SIGNING_ALGORITHMS } from "../../../core/crypto/signing-keys.ts";
import { notFound } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";
import { creationTime, timestamp } from "../../../core/input/fields.ts";
import type { KeySummary } from "../../../durable-objects/keyring/index.ts";
import { pageFrom, pageOf, pageQuery } from "../../http/paging.ts";
import { API, route, type Feature } from "../../http/route.ts";
import { askKeyring } from "../../objects/calls.ts";
import { forgetKeys } from "../../signing/key-cache.ts";
import { reseal } from "./resealing.ts";

const keySchema = z
  .object({
    kid: described(z.string(), "The key's id, as in the header of what it signs", "example-key"),
    algorithm: described(z.enum(SIGNING_ALGORITHMS), "The JWS algorithm that the key signs with", "ES256"),
    status: described(
      z.enum(["next", "active", "retired", "deleted"]),
      "`next` is published and does not sign yet, `active` signs, `retired` signs no more, and `deleted` is not trusted",
      "active",
    ),
    createdAt: creationTime,
    activatesAt: described(
      timestamp.nullable(),
      "When it began, or is due to begin, signing. It is null if that is not yet set",
      EXAMPLE.time,
    ),
    retiredAt: described(timestamp.nullable(), "When it stopped signing. It is null until then", EXAMPLE.laterTime),
    warning: described(
      z.string().optional(),
      "Advice, present only for a key that `JWT_PRIVATE_KEY` replaced while it is still trusted",
      "This key is still trusted",
    ),
  })
  .meta({ id: "SigningKey" });

function presentKey(key: KeySummary): z.output<typeof keySchema> {
  const orNull = (time: number | null): string | null => (time === null ? null : new Date(time).toISOString());
  return {
    ...key,
    createdAt: new Date(key.createdAt).toISOString(),
    activatesAt: orNull(key.activatesAt),
    retiredAt: orNull(key.retiredAt),
  };
}

const list = route({
  method: "GET",
  path: `${API}/keys`,
  operationId: "listSigningKeys",
  summary: "List the signing keys, newest first",
  access: "operator",
  query: pageQuery.extend({
    purpose: described(
      z.enum(KEY_PURPOSES).optional(),
      "Whose keys to list, since each purpose has its own. The default is `tokens`",
      "tokens",
    ),
  }),
  response: pageOf(keySchema),
  async handle(context, { query: { purpose, ...query } }) {
    const keys = await askKeyring(context, (keyring) => keyring.list(), { idempotent: true, purpose });
    return pageFrom(keys.map(presentKey), query);
  },
});

const rotate = route({
  method: "POST",
  path: `${API}/keys/rotate`,
  operationId: "rotateSigningKey",
  summary: "Move on to the next signing key",
  description:
    "Gives that key. It signs at once if it has been published for long enough, and otherwise from `activatesAt`.",
  access: "operator",
  body: z.strictObject({
    algorithm: described(
      z.enum(SIGNING_ALGORITHMS).optional(),
      "The algorithm to sign with from now on. The default is that of the next key",
      "ES256",
    ),
  }),
  response: keySchema,
  async handle(context, { body }) {
    const key = await askKeyring(context, (keyring) => keyring.rotate(body.algorithm));
    forgetKeys();
    return presentKey(key);
  },
});

const remove = route({
  method: "DELETE",
  path: `${API}/keys/{kid}`,
  operationId: "deleteSigningKey",
  summary: "End a leaked key",
  description: "Within 60 s nothing that it signed is accepted. If it is the active key, the next takes over at once.",
  access: "operator",
  params: z.object({ kid: described(z.string(), "The id of the key, of any purpose", "example-key") }),
  status: 204,
  errors: { 404: ["KEY_NOT_FOUND"] },
  async handle(context, { params }) {
    for (const purpose of KEY_PURPOSES)
      if (await askKeyring(context, (keyring) => keyring.remove(params.kid), { purpose })) return forgetKeys();
    throw notFound("key");
  },
});

const resealAll = route({
  method: "POST",
  path: `${API}/keys/reseal`,
  operationId: "reseal",
  summary: "Seal everything with the current ENCRYPTION_KEY",
  description: "Repeat it until `remaining` is 0. Then ENCRYPTION_KEY_PREVIOUS can go.",
  access: "operator",
  response: z.object({
    resealed: described(z.int(), "How many secrets this call sealed with the current key", 200),
    remaining: described(z.int(), "How many are still sealed with an earlier key", 0),
  }),
  errors: { 409: ["ENCRYPTION_KEY_MISSING"] },
  async handle(context) {
    // A keyring seals its own keys again whenever it is used. An empty one is left alone, or it would make keys.
    for (const purpose of KEY_PURPOSES) {
      const options = { idempotent: true, purpose };
      const keys = await askKeyring(context, (keyring) => keyring.list(), options);
      if (keys.length > 0) await askKeyring(context, (keyring) => keyring.archive(), options);
    }
    return reseal(context);
  },
});

export const keysFeature: Feature = { name: "Signing keys", routes: [list, rotate, remove, resealAll] };
