// The KV secrets engine, version 2, and response wrapping.
import * as z from "zod";
import type { Config } from "../config.ts";
import { callVault, VaultError, type VaultRequest } from "./client.ts";

/** One version of one secret. */
export interface Pin {
  path: string;
  version: number;
}

export type Fields = Record<string, unknown>;

const metadataAnswer = z.object({
  data: z.object({
    current_version: z.int(),
    custom_metadata: z.record(z.string(), z.string()).nullish(),
    versions: z.record(z.string(), z.object({ deletion_time: z.string(), destroyed: z.boolean() })).nullish(),
  }),
});

const dataAnswer = z.object({ data: z.object({ data: z.record(z.string(), z.unknown()) }) });

export function mountOf(config: Config): string {
  return config.VAULT_KV_MOUNT ?? config.VAULT_MOUNT ?? "secret";
}

export function pathTo(config: Config, part: "data" | "metadata", path: string): string {
  return `${mountOf(config)}/${part}/${path.split("/").map(encodeURIComponent).join("/")}`;
}

/** The newest version, unless that is deleted or destroyed. */
export async function describeSecret(
  config: Config,
  path: string,
  deadline?: number,
): Promise<{ version: number; title: string | undefined } | undefined> {
  const request: VaultRequest = { method: "GET", path: pathTo(config, "metadata", path), deadline };
  const metadata = (await callVault(config, request, metadataAnswer))?.data;
  const newest = metadata?.versions?.[metadata.current_version];
  // A deletion time may lie ahead, where versions expire.
  if (!metadata || !newest || newest.destroyed || Date.parse(newest.deletion_time) <= Date.now()) return undefined;
  return { version: metadata.current_version, title: metadata.custom_metadata?.["title"] };
}

/** The names in a folder. Those of folders end with a slash. */
export async function listFolder(config: Config, folder: string): Promise<string[]> {
  const request: VaultRequest = {
    method: "GET",
    path: `${pathTo(config, "metadata", folder)}?list=true`,
    capability: "list",
  };
  return (
    (await callVault(config, request, z.object({ data: z.object({ keys: z.array(z.string()) }) })))?.data.keys ?? []
  );
}

/** Every version, for good. */
export async function deleteSecret(config: Config, path: string): Promise<void> {
  await callVault(config, { method: "DELETE", path: pathTo(config, "metadata", path) }, z.unknown());
}

/** A token that gives the secret once. The secret itself does not pass through here. */
export async function wrapVersion(config: Config, pin: Pin, ttlSeconds: number, deadline?: number): Promise<string> {
  const request: VaultRequest = {
    method: "GET",
    path: `${pathTo(config, "data", pin.path)}?version=${pin.version}`,
    headers: { "X-Vault-Wrap-TTL": String(ttlSeconds) },
    deadline,
  };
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
