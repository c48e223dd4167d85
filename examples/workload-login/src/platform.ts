// A stand-in for a Kubernetes cluster. It has a signing key, and puts a short-lived token where the workload reads it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { exportJWK, exportPKCS8, generateKeyPair, importPKCS8, SignJWT } from "jose";

export const PLATFORM_ISSUER = "https://cluster.example.com";
export const TOKEN_FILE = ".platform/token";
const KEY_FILE = ".platform/key.pem";

export const subjectOf = (serviceAccount: string): string => `system:serviceaccount:agents:${serviceAccount}`;

/** Gives the public keys, as `kubectl get --raw /openid/v1/jwks` does. */
export async function createPlatform(): Promise<{ keys: Record<string, unknown>[] }> {
  const { privateKey, publicKey } = await generateKeyPair("ES256", { extractable: true });
  mkdirSync(".platform", { recursive: true });
  writeFileSync(KEY_FILE, await exportPKCS8(privateKey), { mode: 0o600 });
  return { keys: [{ ...(await exportJWK(publicKey)) }] };
}

export async function issueToken(serviceAccount: string, audience: string): Promise<void> {
  const token = await new SignJWT()
    .setProtectedHeader({ alg: "ES256" })
    .setIssuer(PLATFORM_ISSUER)
    .setSubject(subjectOf(serviceAccount))
    .setAudience(audience)
    .setIssuedAt()
    .setExpirationTime("10 minutes")
    .sign(await importPKCS8(readFileSync(KEY_FILE, "utf8"), "ES256"));
  writeFileSync(TOKEN_FILE, token, { mode: 0o600 });
}
