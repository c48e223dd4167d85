import { hasPrivatePart } from "../../core/crypto/client-keys.ts";
import { listedKeys } from "../../core/crypto/published-keys.ts";
import { CliError } from "../failure.ts";
import { parseJson, readText } from "./text.ts";

/** The server would refuse a private key too, but it should never be sent. */
export function readKeySet(file: string): { keys: unknown[] } {
  const keys = listedKeys(parseJson(readText(file), file));
  if (!keys) throw new CliError(`${file} is not a key set: it has no list of keys`);
  if (keys.some((key) => hasPrivatePart(Object(key) as object)))
    throw new CliError(`${file} has a private key. Give only the public keys`);
  return { keys };
}
