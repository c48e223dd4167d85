// The operator's Vault token: what it may do, and how long it lives.
import * as z from "zod";
import type { Config } from "../config.ts";
import { callVault, VaultDenial, VaultError, type Capability, type VaultRequest } from "./client.ts";
import { pathTo } from "./kv.ts";

/** Stands for any id in a path. */
const ID = "00000000-0000-0000-0000-000000000000";

interface Use {
  name: string;
  /** Under `agentidp/`. */
  path: string;
  data: Capability[];
  metadata: Capability[];
  /** Whether nothing can be made without it, while Vault is the secret store. */
  isEssential?: boolean;
}

const WRITING: Pick<Use, "data" | "metadata"> = { data: ["create", "read", "update"], metadata: ["delete"] };

const USES: Use[] = [
  { name: "client secrets", path: `agents/${ID}/credentials/${ID}`, ...WRITING, isEssential: true },
  { name: "DID keys", path: `agents/${ID}/did-key`, ...WRITING, isEssential: true },
  { name: "webhook secrets", path: `webhooks/${ID}`, ...WRITING, isEssential: true },
  { name: "company sign-in", path: `sso/${ID}`, ...WRITING },
  { name: "records", path: `organizations/${ID}/records/${ID}`, data: ["read"], metadata: ["read", "list"] },
];

function needsOf(config: Config, use: Use): { path: string; needed: Capability[] }[] {
  return (["data", "metadata"] as const).map((part) => ({
    path: pathTo(config, part, `agentidp/${use.path}`),
    needed: use[part],
  }));
}

/** Undefined if the token may not ask, which takes Vault's `default` policy. */
async function readCapabilities(config: Config): Promise<Record<string, string[]> | undefined> {
  const paths = USES.flatMap((use) => needsOf(config, use).map(({ path }) => path));
  const request: VaultRequest = { method: "POST", path: "sys/capabilities-self", body: { paths }, isWrite: false };
  try {
    return (await callVault(config, request, z.object({ data: z.record(z.string(), z.array(z.string())) })))?.data;
  } catch (error) {
    if (error instanceof VaultDenial) return undefined;
    throw error;
  }
}

/** In words. Empty if the token has all that the use needs. */
function lackOf(config: Config, use: Use, capabilities: Record<string, string[]>): string {
  const lacks = needsOf(config, use).flatMap(({ path, needed }) => {
    const held = capabilities[path] ?? [];
    const lacking = held.includes("root") ? [] : needed.filter((capability) => !held.includes(capability));
    return lacking.length > 0 ? `${lacking.map((each) => `"${each}"`).join(", ")} on ${path.replaceAll(ID, "+")}` : [];
  });
  return lacks.length > 0 ? `${lacks.join(" and ")}, for ${use.name}` : "";
}

/**
 * Throws unless Vault is unsealed, has the mount, and lets the token do what the settings need. Gives a remark on what
 * the token lacks for the uses that are optional.
 */
export async function checkVault(config: Config): Promise<string | undefined> {
  const capabilities = await readCapabilities(config);
  const lacks = USES.map((use) => ({ use, lack: capabilities ? lackOf(config, use, capabilities) : "" }));
  const inWords = (some: typeof lacks): string => some.flatMap(({ lack }) => lack || []).join("; ");
  const isStore = config.SECRET_STORE === "vault";
  const usable = lacks.filter(({ lack }) => !lack).map(({ use }) => use);
  const fatal = inWords(lacks.filter(({ use }) => (isStore ? use.isEssential : usable.length === 0)));
  if (fatal) throw new VaultError("persistent", `denies the token ${fatal}`);

  // Reading a secret that is not there shows a wrong mount, and a token that has ended.
  const probed = (isStore || capabilities ? usable[0] : usable.at(-1)) as Use;
  await callVault(config, { method: "GET", path: pathTo(config, "data", `agentidp/${probed.path}`) }, z.unknown());
  if (!capabilities) return `The token lacks "update" on sys/capabilities-self, so only reading was checked`;
  return inWords(lacks) ? `The token lacks ${inWords(lacks)}` : undefined;
}

export interface Lease {
  /** Seconds from now. */
  ttl: number;
  /** No renewal can make it live longer. */
  isFinal: boolean;
}

const lookupAnswer = z.object({
  data: z.object({
    ttl: z.number(),
    creation_ttl: z.number(),
    period: z.number().optional(),
    renewable: z.boolean().catch(false),
  }),
});

/** Renews the token if it can be renewed. Undefined for a token that never expires. */
export async function renewToken(config: Config): Promise<Lease | undefined> {
  const token = (await callVault(config, { method: "GET", path: "auth/token/lookup-self" }, lookupAnswer))?.data;
  // A gateway in front of Vault can answer so, while it has no route.
  if (!token) throw new VaultError("transient", "answered 404");
  if (token.creation_ttl === 0) return undefined;
  if (!token.renewable) return { ttl: token.ttl, isFinal: true };
  const renewed = await callVault(
    config,
    { method: "POST", path: "auth/token/renew-self", body: {} },
    z.object({ auth: z.object({ lease_duration: z.number() }) }),
  );
  const ttl = renewed?.auth.lease_duration ?? token.ttl;
  // Vault gives less than the full time only when the token's maximum is near.
  return { ttl, isFinal: ttl < (token.period || token.creation_ttl) };
}
