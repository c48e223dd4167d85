import { createPublicKey } from "node:crypto";
import { hasPrivatePart } from "../../core/crypto/client-keys.ts";
import { listedKeys } from "../../core/crypto/published-keys.ts";
import { CliError } from "../failure.ts";
import { parseJson, readText } from "./text.ts";

const privateKeyIn = (file: string): CliError => new CliError(`${file} has a private key. Give only the public keys`);

/** The server would refuse a private key too, but it should never be sent. */
export function checkOnlyPublic(keySet: unknown, file: string): void {
  if (listedKeys(keySet)?.some((key) => hasPrivatePart(Object(key) as object))) throw privateKeyIn(file);
}

/** Public keys and certificates, such as a cluster's `sa.pub` or the signing certificate that AD FS exports. */
function keysInPem(text: string, file: string): unknown[] {
  if (text.includes("PRIVATE KEY-----")) throw privateKeyIn(file);
  const blocks = text.split("-----BEGIN ").slice(1);
  return blocks.map((block, index) => {
    try {
      const lines = block.split(/[\r\n]/).map((line) => line.trim());
      return createPublicKey(`-----BEGIN ${lines.filter(Boolean).join("\n")}\n`).export({ format: "jwk" });
    } catch {
      throw new CliError(`Block ${index + 1} of ${file} is not a public key or a certificate`);
    }
  });
}

export function readKeySet(file: string): { keys: unknown[] } {
  const text = readText(file);
  if (text.includes("-----BEGIN ") && !/^[[{]/.test(text.trimStart())) return { keys: keysInPem(text, file) };
  const keys = listedKeys(parseJson(text, file));
  if (!keys) throw new CliError(`${file} is not a key set: it has no list of keys`);
  checkOnlyPublic(keys, file);
  return { keys };
}
