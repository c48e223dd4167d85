import * as z from "zod";
import { ACCESS_TOKEN_SECONDS, LONGEST_TOKEN_SECONDS } from "../../../core/crypto/signing-keys.ts";
import type { ResourceRow } from "../../../core/database/schema.ts";
import { described, describedAs, EXAMPLE } from "../../../core/input/described.ts";
import { changeTime, creationTime, text, uniqueList, uuid } from "../../../core/input/fields.ts";
import { expected } from "../../../core/input/preconditions.ts";
import { identifierKey } from "../../../core/tokens/resource-identifiers.ts";
import { isOnlyBuiltIn, OPENID_SCOPE } from "../../../core/tokens/scopes.ts";

/** Gives the identifier as it was written, and the form in which it is compared. */
export const identifier = described(
  z
    .string()
    .trim()
    .max(512)
    .transform((written, context) => {
      const key = identifierKey(written);
      if (key !== undefined) return { identifier: written, identifierKey: key };
      context.addIssue("must be an absolute URI in ASCII, without credentials or a fragment");
      return z.NEVER;
    }),
  "An absolute URI without a fragment that names the API. It is the `aud` of the resource's tokens",
  EXAMPLE.resource,
);

// RFC 6749 §3.3
const printable = z
  .string()
  .max(128, { abort: true })
  .regex(/^[!#-[\]-~]+$/, "must be printable ASCII without spaces, quotes or backslashes");
const scope = printable.refine((name) => !isOnlyBuiltIn(name) && name !== OPENID_SCOPE, "is a built-in scope");

const forPeople = {
  agentId: described(
    uuid.nullable(),
    "The agent that runs it, and so may exchange the people's tokens that it is sent",
    EXAMPLE.agentId,
  ),
  mayCall: described(
    uniqueList(z.string().trim().max(512), 20),
    "The identifiers of the other resources that its agent may call for those people, once they have consented",
    ["https://payments.example.com"],
  ),
  authorizationDetailsTypes: described(
    uniqueList(printable, 50),
    "The types of action that an agent may ask a person to approve here (RFC 9396)",
    ["payment"],
  ),
};

const changeable = {
  name: described(text(128), "A name to show to people, as on the consent page", "Files"),
  scopes: described(
    uniqueList(scope, 100).refine((scopes) => scopes.length > 0, "must not be empty"),
    "The scopes that the resource understands. None may be a built-in one",
    ["files:read", "files:write"],
  ),
  tokenTtlSeconds: described(
    z.int().min(1).max(LONGEST_TOKEN_SECONDS),
    "How long the resource's access tokens live, in seconds",
    900,
  ),
  scopeDescriptions: described(
    z.record(scope, text(200)).refine((given) => Object.keys(given).length <= 100, "must have at most 100 entries"),
    "By scope: what it lets a client do, in words for the consent page",
    { "files:read": "Read your files" },
  ),
  requireDpop: described(z.boolean(), "Whether the resource gets only tokens that are bound to a key by DPoP", false),
  requireProvenActor: described(
    z.boolean(),
    "Whether the resource gets no token with an actor that was only named by a delegator",
    false,
  ),
  ...forPeople,
};

export const newResource = z
  .strictObject({
    identifier,
    ...changeable,
    tokenTtlSeconds: changeable.tokenTtlSeconds.default(ACCESS_TOKEN_SECONDS),
    scopeDescriptions: changeable.scopeDescriptions.default({}),
    requireDpop: changeable.requireDpop.default(false),
    requireProvenActor: changeable.requireProvenActor.default(false),
    agentId: forPeople.agentId.default(null),
    mayCall: forPeople.mayCall.default([]),
    authorizationDetailsTypes: forPeople.authorizationDetailsTypes.default([]),
  })
  .meta({ id: "NewResource" });
export type NewResource = z.output<typeof newResource>;

export const resourceChanges = z
  .strictObject({ ...changeable, expected })
  .partial()
  .meta({ id: "ResourceChanges" });
export type ResourceChanges = Omit<z.output<typeof resourceChanges>, "expected">;

export const resourceSchema = z
  .object({
    resourceId: described(
      z.guid(),
      "The resource's id in this API's paths. Tokens name it by `identifier`",
      EXAMPLE.id,
    ),
    identifier: describedAs(identifier, z.string()),
    name: describedAs(changeable.name, z.string()),
    scopes: describedAs(changeable.scopes, z.array(z.string())),
    scopeDescriptions: describedAs(changeable.scopeDescriptions, z.record(z.string(), z.string()).optional()),
    tokenTtlSeconds: describedAs(changeable.tokenTtlSeconds, z.int()),
    requireDpop: describedAs(changeable.requireDpop, z.boolean()),
    requireProvenActor: describedAs(changeable.requireProvenActor, z.boolean().optional()),
    ...z.object(forPeople).partial().shape,
    hasSharedIssuer: described(
      z.boolean().optional(),
      "False if another organization registered the identifier first. Tokens for it then come only from the organization's own issuer",
      true,
    ),
    createdAt: creationTime,
    updatedAt: changeTime,
  })
  .meta({ id: "Resource" });

export function presentResource(row: ResourceRow): z.output<typeof resourceSchema> {
  const { resourceId, identifier, name, scopes, tokenTtlSeconds, requireDpop, requireProvenActor } = row;
  return {
    resourceId,
    identifier,
    name,
    scopes,
    tokenTtlSeconds,
    requireDpop,
    requireProvenActor,
    hasSharedIssuer: row.hasSharedIssuer,
    scopeDescriptions: row.scopeDescriptions,
    agentId: row.agentId,
    mayCall: row.mayCall,
    authorizationDetailsTypes: row.authorizationDetailsTypes,
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
  };
}
