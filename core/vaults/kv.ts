// The KV secrets engine, version 2, and response wrapping.
import * as z from "zod";
import type { Config } from "../config.ts";
import { callVault, VAULT_TIMEOUT_MS, VaultError, type VaultRequest } from "./client.ts";

/** One version of one secret. */
export interface Pin {
  path: string;
  version: number;
}

export type Fields = Record<string, unknown>;

/** What Vault keeps of a secret, unless its metadata says otherwise. */
const DEFAULT_VERSIONS = 10;

const metadataAnswer = z.object({
  data: z.object({
    current_version: z.int(),
    max_versions: z.int(),
    custom_metadata: z.record(z.string(), z.string()).nullish(),
    versions: z.record(z.string(), z.object({ deletion_time: z.string(), destroyed: z.boolean() })).nullish(),
  }),
});
type Metadata = z.output<typeof metadataAnswer>["data"];

const dataAnswer = z.object({ data: z.object({ data: z.record(z.string(), z.unknown()) }) });

export function mountOf(config: Config): string {
  return config.VAULT_KV_MOUNT ?? config.VAULT_MOUNT ?? "secret";
}

function pathTo(config: Config, part: "data" | "metadata", path: string): string {
  return `${mountOf(config)}/${part}/${path.split("/").map(encodeURIComponent).join("/")}`;
}

function versionRequest(config: Config, { path, version }: Pin): VaultRequest {
  return { method: "GET", path: `${pathTo(config, "data", path)}?version=${version}` };
}

async function readMetadata(
  config: Config,
  path: string,
  options?: Pick<VaultRequest, "deadline" | "isWrite">,
): Promise<Metadata | undefined> {
  return (
    await callVault(config, { method: "GET", path: pathTo(config, "metadata", path), ...options }, metadataAnswer)
  )?.data;
}

/** The newest version, unless that is deleted or destroyed. */
export async function describeSecret(
  config: Config,
  path: string,
  deadline?: number,
): Promise<{ version: number; title: string | undefined } | undefined> {
  const metadata = await readMetadata(config, path, { deadline });
  const newest = metadata?.versions?.[metadata.current_version];
  // A deletion time may lie ahead, where versions expire.
  if (!metadata || !newest || newest.destroyed || Date.parse(newest.deletion_time) <= Date.now()) return undefined;
  return { version: metadata.current_version, title: metadata.custom_metadata?.["title"] };
}

/** The names in a folder. Those of folders end with a slash. */
export async function listFolder(config: Config, folder: string): Promise<string[]> {
  const request: VaultRequest = { method: "GET", path: `${pathTo(config, "metadata", folder)}?list=true` };
  return (
    (await callVault(config, request, z.object({ data: z.object({ keys: z.array(z.string()) }) })))?.data.keys ?? []
  );
}

export async function readField(config: Config, pin: Pin, field: string, deadline?: number): Promise<string> {
  const value = (await callVault(config, { ...versionRequest(config, pin), deadline }, dataAnswer))?.data.data[field];
  if (typeof value === "string") return value;
  throw new VaultError("terminal", "no longer has the secret");
}

/** Adds a version. Every version from `oldestInUse` on stays, however many writes have come to nothing since. */
export async function writeVersion(config: Config, path: string, data: Fields, oldestInUse?: number): Promise<Pin> {
  const common = { deadline: Date.now() + VAULT_TIMEOUT_MS, isWrite: true };
  const metadata = await readMetadata(config, path, common);
  const current = metadata?.current_version ?? 0;
  const needed = current - (oldestInUse ?? current) + 2;
  // Where the secret has no bound of its own, the mount's applies, and that may be as low as 1.
  if (metadata && needed > metadata.max_versions) {
    const body = { max_versions: needed + DEFAULT_VERSIONS };
    await callVault(config, { method: "POST", path: pathTo(config, "metadata", path), body, ...common }, z.unknown());
  }
  const written = await callVault(
    config,
    { method: "POST", path: pathTo(config, "data", path), body: { options: { cas: current }, data }, ...common },
    z.object({ data: z.object({ version: z.int() }) }),
  );
  if (!written) throw new VaultError("persistent", "did not take the secret", true);
  return { path, version: written.data.version };
}

/** Every version, for good. */
export async function deleteSecret(config: Config, path: string): Promise<void> {
  await callVault(config, { method: "DELETE", path: pathTo(config, "metadata", path) }, z.unknown());
}

/** A token that gives the secret once. The secret itself does not pass through here. */
export async function wrapVersion(config: Config, pin: Pin, ttlSeconds: number, deadline?: number): Promise<string> {
  const request = { ...versionRequest(config, pin), headers: { "X-Vault-Wrap-TTL": String(ttlSeconds) }, deadline };
  const answer = await callVault(config, request, z.object({ wrap_info: z.object({ token: z.string() }) }));
  if (!answer) throw new VaultError("terminal", "no longer has the secret");
  return answer.wrap_info.token;
}

export async function unwrap(config: Config, token: string): Promise<Fields> {
  const answer = await callVault(
    config,
    {
      method: "POST",
      path: "sys/wrapping/unwrap",
      body: { token },
      isWrite: false,
      missing: /wrapping token is not valid/,
    },
    dataAnswer,
  );
  if (!answer) throw new VaultError("terminal", "no longer has the share");
  return answer.data.data;
}
