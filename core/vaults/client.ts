// Vault's HTTP API, which OpenBao shares. Its address is the operator's, so the outbound guard does not apply.
import * as z from "zod";
import type { Config } from "../config.ts";
import { parseJson } from "../input/json.ts";
import { describeError } from "../log.ts";
import { readText } from "../outbound.ts";
import { SECOND } from "../time.ts";
import { logVendorFailure, requestIdIn, type VendorFailure } from "../vendor-log.ts";

/** A transient fault passes by itself, a persistent one needs the operator, and a terminal one is for good. */
export type FaultKind = "transient" | "persistent" | "terminal";

/** Its message is safe to show: it never quotes Vault's answer, which goes to the log. */
export class VaultError extends Error {
  override name = "VaultError";
  readonly kind: FaultKind;
  readonly isWrite: boolean;

  constructor(kind: FaultKind, problem: string, isWrite = false) {
    super(`Vault ${problem}`);
    this.kind = kind;
    this.isWrite = isWrite;
  }
}

export class VaultDenial extends VaultError {
  constructor(capability: Capability, path: string, isWrite = false) {
    super("persistent", `denied "${capability}" on ${path}: the token lacks that capability, or has ended`, isWrite);
  }
}

export type Capability = "create" | "read" | "update" | "delete" | "list";

const CAPABILITY_OF_METHOD = { GET: "read", POST: "update", DELETE: "delete" } as const;

export interface VaultRequest {
  method: "GET" | "POST" | "DELETE";
  /** Under /v1/, and already escaped. */
  path: string;
  body?: object;
  headers?: Record<string, string>;
  /** The default follows from the HTTP method. Set it for a read that is the first step of a write. */
  isWrite?: boolean;
  /** What the token's policy must allow, to name in a denial. The default follows from the HTTP method. */
  capability?: Capability;
  deadline?: number | undefined;
  /** What a 400 says when the thing asked for is not there. */
  missing?: RegExp;
}

/** A change waits 3 s for the one before it, so one that calls Vault must be done sooner. */
export const VAULT_TIMEOUT_MS = 2 * SECOND;

const LARGEST_ANSWER = 8 * 1024 * 1024;

const failure = z
  .object({ errors: z.array(z.string()).catch([]), request_id: z.string().optional().catch(undefined) })
  .catch({ errors: [] });

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

function logFailure(config: Config, { method, path, body }: VaultRequest, said: Partial<VendorFailure>): void {
  const call = `${method} ${path.split("?", 1).join()}`;
  logVendorFailure({ vendor: "vault", call, ...said }, [config.VAULT_TOKEN, ...textsIn(body)]);
}

async function send(config: Config, request: VaultRequest, signal: AbortSignal): Promise<Response> {
  const { VAULT_ADDR = "", VAULT_TOKEN = "", VAULT_NAMESPACE } = config;
  const init: RequestInit = {
    method: request.method,
    body: request.body && JSON.stringify(request.body),
    headers: {
      "Content-Type": "application/json",
      "X-Vault-Token": VAULT_TOKEN,
      ...(VAULT_NAMESPACE && { "X-Vault-Namespace": VAULT_NAMESPACE }),
      ...request.headers,
    },
    redirect: "manual",
    signal,
  };
  const url = new URL(`${VAULT_ADDR.replace(/(?<!\/)\/+$/, "")}/v1/${request.path}`);
  const response = await fetch(url, init);
  // A standby names the active node. The token never goes from https to http.
  const active = response.status === 307 ? URL.parse(response.headers.get("Location") ?? "") : null;
  if (active?.protocol !== url.protocol) return response;
  await response.body?.cancel();
  return fetch(active, init);
}

function faultOf(status: number): [FaultKind, string] {
  if (status === 503) return ["transient", "is sealed or not ready"];
  if (status === 404) return ["persistent", "has no KV version 2 engine at that mount"];
  // 412 is a replica that has not caught up.
  return [status >= 500 || [307, 412, 429].includes(status) ? "transient" : "persistent", `answered ${status}`];
}

/** Gives undefined if what was asked for is not there. Every other failure is a VaultError. */
export async function callVault<T>(
  config: Config,
  request: VaultRequest,
  schema: z.ZodType<T>,
): Promise<T | undefined> {
  const { isWrite = request.method !== "GET", deadline = Date.now() + VAULT_TIMEOUT_MS } = request;
  if (!config.VAULT_ADDR) throw new VaultError("persistent", "is not set up: VAULT_ADDR is unset", isWrite);
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), Math.max(0, deadline - Date.now()));
  let status: number;
  let headers: Headers;
  let text: string | undefined;
  try {
    const response = await send(config, request, abort.signal);
    ({ status, headers } = response);
    text = await readText(response.body, LARGEST_ANSWER);
  } catch (error) {
    logFailure(config, request, { message: abort.signal.aborted ? "No answer in time" : describeError(error) });
    throw new VaultError("transient", abort.signal.aborted ? "did not answer in time" : "is unreachable", isWrite);
  } finally {
    clearTimeout(timer);
  }

  if (text === undefined) throw new VaultError("persistent", "gave an answer larger than 8 MiB", isWrite);
  const answer = parseJson(text);
  if (status === 200 || status === 204) {
    const parsed = schema.safeParse(answer);
    if (parsed.success) return parsed.data;
    throw new VaultError("persistent", "gave an answer of the wrong shape", isWrite);
  }
  const { errors, request_id: requestId } = failure.parse(answer);
  // Only a JSON 404 without errors means "not there": a wrong mount's has an error, and a proxy's is not JSON.
  // It still describes a version that was deleted or destroyed, for a schema that wants to know.
  if (status === 404 && request.method === "GET" && answer !== undefined && errors.length === 0)
    return schema.safeParse(answer).data;
  if (status === 400 && errors.some((error) => request.missing?.test(error))) return undefined;
  logFailure(config, request, {
    status,
    message: errors.join("; "),
    vendorRequestId: requestId || requestIdIn(headers),
  });
  if (status === 401 || status === 403) {
    const { method, path, capability = CAPABILITY_OF_METHOD[method] } = request;
    throw new VaultDenial(capability, path.split("?", 1).join(), isWrite);
  }
  throw new VaultError(...faultOf(status), isWrite);
}
