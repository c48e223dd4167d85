// The versions of the service's own secrets. Vault drops a secret's oldest version when it has too many, and the token
// need not be allowed to raise that bound. So each new version carries a copy of the older ones that are still in use.
import * as z from "zod";
import type { Config } from "../config.ts";
import { callVault, VAULT_TIMEOUT_MS, VaultError, type VaultRequest } from "./client.ts";
import { pathTo, type Fields, type Pin } from "./kv.ts";

/** The field that holds those copies, by version. */
const CARRIED = "versionsInUse";

/** Vault's number for the newest version. */
const NEWEST = 0;

const fields = z.record(z.string(), z.unknown());
const carried = z.record(z.string(), fields).catch({});

/** `data` is null for a version that someone deleted or destroyed. */
const versionAnswer = z.object({
  data: z.object({ data: fields.nullable(), metadata: z.object({ version: z.int() }) }),
});
type Version = z.output<typeof versionAnswer>["data"];

type Options = Pick<VaultRequest, "deadline" | "isWrite">;

async function readVersion(config: Config, { path, version }: Pin, options: Options): Promise<Version | undefined> {
  const request: VaultRequest = { method: "GET", path: `${pathTo(config, "data", path)}?version=${version}` };
  return (await callVault(config, { ...request, ...options }, versionAnswer))?.data;
}

/** Only a version that Vault dropped is read from its copy. One that was destroyed on purpose stays destroyed. */
async function readFields(config: Config, pin: Pin, options: Options): Promise<Fields | undefined> {
  const pinned = await readVersion(config, pin, options);
  if (pinned) {
    const { [CARRIED]: copies, ...own } = pinned.data ?? {};
    return pinned.data ? own : undefined;
  }
  const newest = await readVersion(config, { ...pin, version: NEWEST }, options);
  return carried.parse(newest?.data?.[CARRIED])[pin.version];
}

export async function readField(config: Config, pin: Pin, field: string): Promise<string> {
  const value = (await readFields(config, pin, { deadline: Date.now() + VAULT_TIMEOUT_MS }))?.[field];
  if (typeof value === "string") return value;
  throw new VaultError("terminal", "no longer has the secret");
}

/** Adds a version. Those in `inUse` stay readable, however many writes come to nothing. */
export async function writeVersion(config: Config, path: string, data: Fields, inUse: number[]): Promise<Pin> {
  const options = { deadline: Date.now() + VAULT_TIMEOUT_MS, isWrite: true };
  const [newest, ...copies] = await Promise.all([
    readVersion(config, { path, version: NEWEST }, options),
    ...inUse.map(async (version) => [version, await readFields(config, { path, version }, options)] as const),
  ]);
  const request: VaultRequest = {
    method: "POST",
    path: pathTo(config, "data", path),
    capability: newest ? "update" : "create",
    body: {
      // Without the check, a write that had timed out could land on top of a later one.
      options: { cas: newest?.metadata.version ?? 0 },
      data: copies.length > 0 ? { ...data, [CARRIED]: Object.fromEntries(copies) } : data,
    },
    ...options,
  };
  const written = await callVault(config, request, z.object({ data: z.object({ version: z.int() }) }));
  if (!written) throw new VaultError("persistent", "did not take the secret", true);
  return { path, version: written.data.version };
}
