import { base64url } from "jose";
import type { Config } from "../config.ts";
import { sha256Hex } from "./secrets.ts";

const encoder = new TextEncoder();

function keyIdOf(hexKey: string): string {
  return sha256Hex(`agentidp key id ${hexKey.toLowerCase()}`).slice(0, 16);
}

function importKey(hexKey: string): Promise<CryptoKey> {
  return crypto.subtle.importKey("raw", Uint8Array.fromHex(hexKey), "AES-GCM", false, ["encrypt", "decrypt"]);
}

/**
 * Encrypts with AES-256-GCM, as `v1.<key id>.<nonce>.<ciphertext>`. `owner` names the row that holds the result and
 * is authenticated, so a sealed value that is copied to another row does not open.
 */
export async function seal(config: Config, owner: string, plaintext: string): Promise<string> {
  const iv = crypto.getRandomValues(new Uint8Array(12));
  const ciphertext = await crypto.subtle.encrypt(
    { name: "AES-GCM", iv, additionalData: encoder.encode(owner) },
    await importKey(config.ENCRYPTION_KEY),
    encoder.encode(plaintext),
  );
  const parts = [iv, new Uint8Array(ciphertext)].map((bytes) => base64url.encode(bytes));
  return currentSealPrefix(config) + parts.join(".");
}

function keyThatSealed(config: Config, sealed: string): string | undefined {
  return [config.ENCRYPTION_KEY, ...config.ENCRYPTION_KEY_PREVIOUS].find(
    (key) => keyIdOf(key) === sealed.split(".")[1],
  );
}

export function canUnseal(config: Config, sealed: string): boolean {
  return keyThatSealed(config, sealed) !== undefined;
}

export async function unseal(config: Config, owner: string, sealed: string): Promise<string> {
  const [, , iv = "", ciphertext = ""] = sealed.split(".");
  const key = keyThatSealed(config, sealed);
  if (!key) throw new Error(`Neither ENCRYPTION_KEY nor ENCRYPTION_KEY_PREVIOUS is the key that sealed ${owner}`);
  const plaintext = await crypto.subtle.decrypt(
    { name: "AES-GCM", iv: base64url.decode(iv), additionalData: encoder.encode(owner) },
    await importKey(key),
    base64url.decode(ciphertext),
  );
  return new TextDecoder().decode(plaintext);
}

/** The start of every value that the current key has sealed. Others are due to be sealed again. */
export function currentSealPrefix(config: Config): string {
  return `v1.${keyIdOf(config.ENCRYPTION_KEY)}.`;
}

/** The start of every value that can be opened. */
export function sealPrefixes(config: Config): string[] {
  return [config.ENCRYPTION_KEY, ...config.ENCRYPTION_KEY_PREVIOUS].map((key) => `v1.${keyIdOf(key)}.`);
}
