// Keeper's and Commander's addresses are an organization's, so every call goes through the outbound guard.
import type { Config } from "../../config.ts";
import { OutboundError, readBytes, sendOutbound, urlProblem } from "../../outbound.ts";
import { SECOND } from "../../time.ts";
import { VaultError, type FaultKind } from "../client.ts";

/** For calls that hold no lock. Those that do have `VAULT_TIMEOUT_MS`. */
export const KEEPER_TIMEOUT_MS = 10 * SECOND;

type Service = "Keeper" | "Commander";

/** Its message is safe to show: it never quotes an answer, which may hold a secret or a share's URL. */
export class KeeperError extends VaultError {
  override name = "KeeperError";

  constructor(service: Service, kind: FaultKind, problem: string) {
    super(kind, problem);
    this.message = `${service} ${problem}`;
  }
}

export interface Post {
  url: string;
  headers: Record<string, string>;
  body: BodyInit;
  deadline: number;
  largestAnswer: number;
}

export interface Answer {
  status: number;
  bytes: Uint8Array<ArrayBuffer>;
}

export async function post(config: Config, service: Service, request: Post): Promise<Answer> {
  const { url, headers, body, deadline, largestAnswer } = request;
  const problem = urlProblem(config, url);
  if (problem) throw new KeeperError(service, "persistent", `was not asked: its address ${problem}`);
  const init = { method: "POST", headers, body, timeoutMs: Math.max(0, deadline - Date.now()) };
  const { status, bytes } = await sendOutbound(config, url, init, async (response) => ({
    status: response.status,
    bytes: await readBytes(response.body, largestAnswer),
  })).catch((error: unknown) => {
    throw error instanceof OutboundError ? new KeeperError(service, "transient", error.message) : error;
  });
  if (!bytes) throw new KeeperError(service, "persistent", `gave an answer larger than ${largestAnswer / 1024} KiB`);
  return { status, bytes };
}

export function faultOf(service: Service, status: number): KeeperError {
  if (status === 401 || status === 403) return new KeeperError(service, "persistent", "denied the request");
  const passes = status >= 500 || status === 408 || status === 429;
  return new KeeperError(service, passes ? "transient" : "persistent", `answered ${status}`);
}
