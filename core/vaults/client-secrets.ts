// Where a client secret is kept. Postgres and the organization's object hold only a verifier, `<store>:<value>`.
import { compare, hash } from "bcryptjs";
import type { Config } from "../config.ts";
import { hintOf, sameSecret, verifierOf } from "../crypto/secrets.ts";
import { pinOf, storeInVault, type Stored } from "./references.ts";
import { readField } from "./versions.ts";

export interface SecretOwner {
  agentId: string;
  credentialId: string;
  /** The verifiers that the credential has now. */
  inUse: (string | null)[];
}

interface SecretStore {
  put(config: Config, secret: string, owner: SecretOwner): Promise<Stored>;
  matches(config: Config, secret: string, verifier: string): Promise<boolean>;
}

const BCRYPT_COST = 10;

const STORES: Record<Config["SECRET_STORE"], SecretStore> = {
  sha256: {
    put: (_config, secret) => Promise.resolve({ stored: verifierOf(secret), undo: [] }),
    matches: (_config, secret, verifier) => Promise.resolve(verifierOf(secret) === verifier),
  },
  bcrypt: {
    async put(_config, secret) {
      return { stored: `bcrypt:${await hash(secret, BCRYPT_COST)}${hintOf(verifierOf(secret))}`, undo: [] };
    },
    matches: (_config, secret, verifier) => compare(secret, verifier.slice("bcrypt:".length, verifier.indexOf("#"))),
  },
  vault: {
    async put(config, clientSecret, { agentId, credentialId, inUse }) {
      const path = `agentidp/agents/${agentId}/credentials/${credentialId}`;
      const { stored, undo } = await storeInVault(config, path, { clientSecret }, inUse);
      return { stored: stored + hintOf(verifierOf(clientSecret)), undo };
    },
    async matches(config, secret, verifier) {
      const pin = pinOf(verifier);
      return pin !== undefined && sameSecret(secret, await readField(config, pin, "clientSecret"));
    },
  },
};

/** In the store that the settings name now. */
export function storeSecret(config: Config, secret: string, owner: SecretOwner): Promise<Stored> {
  return STORES[config.SECRET_STORE].put(config, secret, owner);
}

/** Checks the secret in the store that the verifier names. It throws if that store cannot say. */
export async function matchesVerifier(config: Config, secret: string, verifier: string): Promise<boolean> {
  const store = Object.entries(STORES).find(([name]) => verifier.startsWith(`${name}:`))?.[1];
  if (!store) throw new Error("A credential's verifier names an unknown store");
  return store.matches(config, secret, verifier);
}
