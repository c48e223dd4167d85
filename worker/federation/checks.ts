// What partners, trust rules and company sign-in have in common: an issuer, and its keys.
import type { JWK } from "jose";
import type { Config } from "../../core/config.ts";
import { hasPrivatePart, thumbprintOf } from "../../core/crypto/client-keys.ts";
import { describeEmpty, describeUnusable, listedKeys, readKeySet } from "../../core/crypto/published-keys.ts";
import type { Effect } from "../../core/database/object-records.ts";
import { ApiError, invalidField } from "../../core/errors.ts";
import { urlProblem } from "../../core/outbound.ts";
import { isOurIssuer } from "../../core/tokens/issuers.ts";
import { sourceName, type GivenKeys } from "../../core/tokens/key-sources.ts";
import type { Context } from "../http/context.ts";
import { callObject } from "../objects/calls.ts";

/** They are held in the organization's object, for each rule. */
const MOST_GIVEN_KEYS = 20;
const LONGEST_GIVEN_KEYS = 16 * 1024;

/** An issuer that is never fetched is only a name. */
export function checkIssuerName(config: Config, issuer: string): void {
  // As a partner, this server's signature would vouch for revoked tokens, and for other organizations' tokens.
  if (isOurIssuer(config, issuer)) throw invalidField("issuer", "cannot be this server");
}

/** For one whose discovery document is fetched. `otherwise` says how to do without. */
export function checkIssuer(config: Config, issuer: string, otherwise = ""): void {
  const problem = /[?#]/.test(issuer) ? "must be a URL without a query or a fragment" : urlProblem(config, issuer);
  if (problem) throw invalidField("issuer", problem + otherwise);
  checkIssuerName(config, issuer);
}

export interface CheckedKeys {
  jwksUri: string | null;
  jwks: GivenKeys | null;
  /** Those that were given, or that the URL has now. */
  usable: JWK[];
  /** For each key that is left out. */
  warnings: string[];
  /** When the URL's fetch began. */
  fetchedAt?: number;
}

/** Makes the organization's object drop the issuer's keys that were fetched before these. */
export function reloadEffects(issuer: string, keys: Pick<CheckedKeys, "jwksUri" | "fetchedAt"> | undefined): Effect[] {
  if (keys?.fetchedAt === undefined) return [];
  return [{ type: "keys-reloaded", issuer, jwksUri: keys.jwksUri, notBefore: keys.fetchedAt }];
}

async function readGivenKeys(document: object): Promise<CheckedKeys> {
  const listed = listedKeys(document);
  if (!listed) throw invalidField("jwks", "must be a key set, with a list of keys");
  if (listed.some((key) => hasPrivatePart(Object(key) as object)))
    throw invalidField("jwks", "must have only public keys. One has a private part: do not use it");
  const keySet = listed.length <= 2 * MOST_GIVEN_KEYS ? await readKeySet(listed) : undefined;
  if (!keySet || keySet.keys.length > MOST_GIVEN_KEYS || JSON.stringify(keySet.keys).length > LONGEST_GIVEN_KEYS)
    throw invalidField("jwks", `must have at most ${MOST_GIVEN_KEYS} keys, of ${LONGEST_GIVEN_KEYS / 1024} KiB in all`);
  if (keySet.keys.length === 0) throw invalidField("jwks", describeEmpty(keySet));
  return { jwksUri: null, jwks: { keys: keySet.keys }, usable: keySet.keys, warnings: describeUnusable(keySet) };
}

async function loadKeys(context: Context, jwksUri: string, { field, code }: UrlField): Promise<CheckedKeys> {
  const problem = urlProblem(context.config, jwksUri);
  if (problem) throw invalidField(field, problem);
  const source = { jwksUri };
  const loaded = await callObject(context, "KEY_SOURCES", sourceName(source), (object) => object.load(source));
  if ("problem" in loaded)
    throw new ApiError(400, code, loaded.problem, { details: { field, reason: loaded.problem } });
  return { jwksUri, jwks: null, usable: loaded.keys, warnings: describeUnusable(loaded), fetchedAt: loaded.fetchedAt };
}

/** What the route calls the key set's URL, and its code for one that does not load. */
interface UrlField {
  field: string;
  code: string;
}

/** Undefined if neither is given. A URL must load now. */
export async function checkKeys(
  context: Context,
  { jwksUri, jwks }: { jwksUri: string | null | undefined; jwks: object | null | undefined },
  urlField: UrlField,
): Promise<CheckedKeys | undefined> {
  if (jwks && jwksUri) throw invalidField("jwks", `cannot be given together with ${urlField.field}`);
  if (jwks) return readGivenKeys(jwks);
  return jwksUri ? loadKeys(context, jwksUri, urlField) : undefined;
}

/** An audit event names keys by their thumbprints. */
export function thumbprintsOf(jwks: GivenKeys | null): string[] | null {
  return jwks && jwks.keys.map(thumbprintOf);
}
