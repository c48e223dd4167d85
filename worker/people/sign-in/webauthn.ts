// WebAuthn Level 3. All organizations share one relying party id, so a passkey is only ever looked up in its own.
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from "@simplewebauthn/server";
import ipaddr from "ipaddr.js";
import * as z from "zod";
import type { Config } from "../../../core/config.ts";
import type { PasskeyRecord, PersonRecord } from "../../../core/database/people-records.ts";
import { ApiError } from "../../../core/errors.ts";
import { described, EXAMPLE } from "../../../core/input/described.ts";

/** EdDSA, ES256 and RS256, by their COSE numbers. */
const ALGORITHMS = [-8, -7, -257];

/** It is large, and start-up time is the token path's. */
const library = (): Promise<typeof import("@simplewebauthn/server")> => import("@simplewebauthn/server");

/** What a browser's `PublicKeyCredential.toJSON()` gives. §7.1 allows an id of 1,023 bytes. */
export const credentialSchema = z
  .looseObject({
    id: described(
      z.string().min(1).max(1_364),
      "The credential's id in base64url. The browser's other fields go beside it",
      "example-credential",
    ),
  })
  .meta({ id: "PasskeyCredential" });
export type Credential = z.output<typeof credentialSchema>;

export const challengeSchema = z
  .object({
    options: described(
      z.custom<object>().meta({ type: "object", additionalProperties: true }),
      "WebAuthn's options for the browser, in their JSON form",
      { challenge: "example-challenge", userVerification: "required" },
    ),
    state: described(z.string(), "The challenge, sealed. Send it back with the browser's answer", EXAMPLE.sealedState),
  })
  .meta({ id: "PasskeyChallenge" });

/** §4: a relying party's id is a domain, and never an address. */
export function offersPasskeys({ OIDC_ISSUER }: Config): boolean {
  return !ipaddr.isValid(new URL(OIDC_ISSUER).hostname.replace(/^\[|\]$/g, ""));
}

function relyingParty(config: Config): { expectedRPID: string; expectedOrigin: string } {
  if (!offersPasskeys(config))
    throw new ApiError(409, "PASSKEYS_UNAVAILABLE", "Passkeys need OIDC_ISSUER to have a host name, such as localhost");
  const { hostname, origin } = new URL(config.OIDC_ISSUER);
  return { expectedRPID: hostname, expectedOrigin: origin };
}

const userHandleOf = (personId: string): Uint8Array<ArrayBuffer> => new Uint8Array(new TextEncoder().encode(personId));

export async function registrationOptions(
  config: Config,
  organizationName: string,
  { personId, email, name }: PersonRecord,
  held: PasskeyRecord[],
): Promise<{ challenge: string }> {
  const rpID = relyingParty(config).expectedRPID;
  return (await library()).generateRegistrationOptions({
    rpID,
    rpName: "AgentIdP",
    userID: userHandleOf(personId),
    // A browser lists the passkeys of all organizations together, by this name.
    userName: `${email} (${organizationName})`,
    userDisplayName: `${name ?? email} (${organizationName})`,
    excludeCredentials: held.map(({ credentialId }) => ({ id: credentialId })),
    authenticatorSelection: { residentKey: "required", userVerification: "required" },
    supportedAlgorithmIDs: ALGORITHMS,
  });
}

/** The library would fetch the revocation lists that a certificate names, past the outbound guard. We ask for none. */
async function hasCertificates({ response }: RegistrationResponseJSON): Promise<boolean> {
  const { decodeAttestationObject, isoBase64URL } = await import("@simplewebauthn/server/helpers");
  const attestation = decodeAttestationObject(isoBase64URL.toBuffer(response.attestationObject));
  const format = attestation.get("fmt");
  return format !== "none" && (format !== "packed" || attestation.get("attStmt").get("x5c") !== undefined);
}

/** Undefined if it does not verify. */
export async function verifyRegistration(
  config: Config,
  expectedChallenge: string,
  credential: Credential,
): Promise<Pick<PasskeyRecord, "credentialId" | "publicKey"> | undefined> {
  const expected = { ...relyingParty(config), expectedChallenge, supportedAlgorithmIDs: ALGORITHMS };
  const { verifyRegistrationResponse } = await library();
  const response = credential as unknown as RegistrationResponseJSON;
  try {
    if (await hasCertificates(response)) return undefined;
    const made = (await verifyRegistrationResponse({ ...expected, response })).registrationInfo?.credential;
    if (made?.id !== credential.id) return undefined;
    return { credentialId: made.id, publicKey: made.publicKey.toBase64({ alphabet: "base64url" }) };
  } catch {
    return undefined;
  }
}

/** It names no credential, so it tells a stranger nothing about who has one. */
export async function authenticationOptions(config: Config): Promise<{ challenge: string }> {
  const rpID = relyingParty(config).expectedRPID;
  return (await library()).generateAuthenticationOptions({ rpID, userVerification: "required" });
}

/** Gives the authenticator's new counter, or undefined if the answer does not verify. */
export async function verifyAuthentication(
  config: Config,
  expectedChallenge: string,
  credential: Credential,
  { credentialId: id, publicKey, counter = 0, personId }: PasskeyRecord,
): Promise<number | undefined> {
  const expected = { ...relyingParty(config), expectedChallenge };
  // §7.2 step 6. Without attestation, anyone who knows a passkey's id and public key can add it to their own account.
  const { userHandle } = Object(credential["response"]) as { userHandle?: unknown };
  if (userHandle && userHandle !== userHandleOf(personId).toBase64({ alphabet: "base64url", omitPadding: true }))
    return undefined;
  const result = await (
    await library()
  )
    .verifyAuthenticationResponse({
      ...expected,
      response: credential as unknown as AuthenticationResponseJSON,
      credential: { id, counter, publicKey: Uint8Array.fromBase64(publicKey, { alphabet: "base64url" }) },
    })
    .catch(() => undefined);
  return result?.verified ? result.authenticationInfo.newCounter : undefined;
}
