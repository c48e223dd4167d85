// WebAuthn, through the browser's own conversions from and to JSON.
import type { NewPasskey } from "../../../sdk/typescript/src/index.ts";

type Answer = NewPasskey["credential"];

export function browserHasPasskeys(): boolean {
  return "PublicKeyCredential" in window && "parseRequestOptionsFromJSON" in PublicKeyCredential;
}

/** A browser gives one error for a cancelled prompt and for no passkey, so that a site cannot tell which it was. */
async function answerOf(prompt: Promise<Credential | null>): Promise<Answer> {
  try {
    return { ...((await prompt) as PublicKeyCredential).toJSON() };
  } catch (cause) {
    const isDuplicate = cause instanceof DOMException && cause.name === "InvalidStateError";
    throw new Error(
      isDuplicate
        ? "This device already has a passkey of yours."
        : "The passkey prompt was closed, or this device has no passkey to offer. Try again, or use another way.",
      { cause },
    );
  }
}

export function signWithPasskey(options: object): Promise<Answer> {
  const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(options as PublicKeyCredentialRequestOptionsJSON);
  return answerOf(navigator.credentials.get({ publicKey }));
}

export function createPasskey(options: object): Promise<Answer> {
  const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(options as PublicKeyCredentialCreationOptionsJSON);
  return answerOf(navigator.credentials.create({ publicKey }));
}
