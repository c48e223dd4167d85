import { generateKeyPairSync, randomUUID } from "node:crypto";
import { newClientSecret } from "../../core/crypto/secrets.ts";
import { LOOPBACK } from "../../local/system/ports.ts";
import { freePort } from "../workspace.ts";

export function newSigningKey(algorithm) {
  const kind = algorithm === "ES256" ? ["ec", { namedCurve: "P-256" }] : ["rsa", { modulusLength: 2048 }];
  return generateKeyPairSync(...kind).privateKey;
}

/** As long as AgentIdP's, so that requests are the same size. */
export const newClient = () => ({ clientId: randomUUID(), clientSecret: newClientSecret() });

export async function newAddress() {
  const port = await freePort();
  const url = `http://${LOOPBACK}:${port}`;
  return { port, url, issuer: url };
}
