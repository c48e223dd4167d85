import { createPrivateKey } from "node:crypto";
import { decodeJwt, decodeProtectedHeader, SignJWT } from "jose";
import { inject } from "vitest";
import { Server } from "./client.ts";

export const shared = inject("shared");
export const server = new Server(shared);

/** A real token, altered and signed again with the server's own key. */
export function signAgain(token, claims = {}, header = {}, key = createPrivateKey(shared.signingKey)) {
  return new SignJWT({ ...decodeJwt(token), ...claims })
    .setProtectedHeader({ ...decodeProtectedHeader(token), ...header })
    .sign(key);
}
