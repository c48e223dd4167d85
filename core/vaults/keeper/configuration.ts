import * as z from "zod";
import { parseJson } from "../../input/json.ts";

/** A record's UID: 16 bytes in base64url. */
export const KEEPER_UID = /^[\w-]{22}$/;

/** A UID that names no record, for trying credentials. */
export const NO_RECORD = "A".repeat(22);

const key = z
  .string()
  .max(512, { abort: true })
  .regex(/^[\w+/-]+={0,2}$/);

/** What Keeper gives a device of a Secrets Manager application. Its other fields are for writing, and are dropped. */
export const configurationSchema = z.object({
  hostname: z
    .string()
    .max(256, { abort: true })
    .regex(/^(?:https?:\/\/)?[\w.:[\]-]+$/),
  clientId: key,
  privateKey: key,
  appKey: key,
  serverPublicKeyId: z.coerce
    .string()
    .regex(/^\d{1,4}$/)
    .optional(),
  serverPublicKey: key.optional(),
});
export type Configuration = z.output<typeof configurationSchema>;

/** Keeper offers a configuration as JSON, or as that in base64. Undefined if it is neither. */
export function decodeConfiguration(text: string): unknown {
  try {
    return parseJson(text.startsWith("{") ? text : Uint8Array.fromBase64(text));
  } catch {
    return undefined;
  }
}

/** Keeper's own hostnames have no scheme. One with `http://` passes the outbound guard in development only. */
export function originOf({ hostname }: Configuration): string {
  return hostname.includes("://") ? hostname : `https://${hostname}`;
}
