import * as z from "zod";
import { ACCESS_TOKEN_SECONDS, LONGEST_TOKEN_SECONDS } from "../../../core/crypto/signing-keys.ts";
import type { ResourceRow } from "../../../core/database/schema.ts";
import { text, timestamp, uniqueList } from "../../../core/input/fields.ts";
import { expected } from "../../../core/input/preconditions.ts";
import { identifierKey } from "../../../core/tokens/resource-identifiers.ts";
import { isBuiltInScope, OPENID_SCOPE } from "../../../core/tokens/scopes.ts";

/** Gives the identifier as it was written, and the form in which it is compared. */
export const identifier = z
  .string()
  .trim()
  .max(512)
  .describe("An absolute URI without a fragment. It is the `aud` of the resource's tokens")
  .transform((written, context) => {
    const key = identifierKey(written);
    if (key !== undefined) return { identifier: written, identifierKey: key };
    context.addIssue("must be an absolute URI in ASCII, without credentials or a fragment");
    return z.NEVER;
  });

// RFC 6749 §3.3
const scope = z
  .string()
  .max(128, { abort: true })
  .regex(/^[!#-[\]-~]+$/, "must be printable ASCII without spaces, quotes or backslashes")
  .refine((name) => !isBuiltInScope(name) && name !== OPENID_SCOPE, "is a built-in scope");

const changeable = {
  name: text(128),
  scopes: uniqueList(scope, 100).refine((scopes) => scopes.length > 0, "must not be empty"),
  tokenTtlSeconds: z.int().min(1).max(LONGEST_TOKEN_SECONDS),
  scopeDescriptions: z
    .record(scope, text(200))
    .refine((given) => Object.keys(given).length <= 100, "must have at most 100 entries")
    .describe("By scope: what it lets a client do, in words for the consent page"),
  requireDpop: z.boolean(),
  requireProvenActor: z.boolean().describe("It gets no token with an actor that was only named by a delegator"),
};

export const newResource = z
  .strictObject({
    identifier,
    ...changeable,
    tokenTtlSeconds: changeable.tokenTtlSeconds.default(ACCESS_TOKEN_SECONDS),
    scopeDescriptions: changeable.scopeDescriptions.default({}),
    requireDpop: changeable.requireDpop.default(false),
    requireProvenActor: changeable.requireProvenActor.default(false),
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
    resourceId: z.guid(),
    identifier: z.string(),
    name: z.string(),
    scopes: z.array(z.string()),
    scopeDescriptions: z.record(z.string(), z.string()).optional(),
    tokenTtlSeconds: z.int(),
    requireDpop: z.boolean(),
    requireProvenActor: z.boolean().optional(),
    hasSharedIssuer: z
      .boolean()
      .optional()
      .describe(
        "False if another organization registered the identifier first. Tokens for it then come only from the organization's own issuer",
      ),
    createdAt: timestamp,
    updatedAt: timestamp,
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
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
  };
}
