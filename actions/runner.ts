// The runner's protocol. It is written out, and the actions import no package, so they run from a bare checkout with
// no bundle to commit.
import { randomUUID } from "node:crypto";
import { appendFileSync } from "node:fs";
import { readAnswerText } from "../sdk/typescript/src/answer-text.ts";
import { AgentIdPClient, AgentIdPError } from "../sdk/typescript/src/index.ts";

const OIDC_TIMEOUT_MS = 10_000;

/** One line, so that no text of a user's can start a command of its own. */
function issue(command: string, text: string): void {
  console.log(`::${command}::${text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A")}`);
}

export function optionalInput(name: string): string | undefined {
  return process.env[`INPUT_${name.toUpperCase()}`]?.trim() || undefined;
}

export function input(name: string): string {
  const value = optionalInput(name);
  if (value === undefined) throw new Error(`The input ${name} is required`);
  return value;
}

export function listInput(name: string): string[] | undefined {
  return optionalInput(name)
    ?.split(/[\s,]+/)
    .filter(Boolean);
}

export function booleanInput(name: string): boolean {
  const value = input(name).toLowerCase();
  if (value !== "true" && value !== "false") throw new Error(`The input ${name} must be true or false`);
  return value === "true";
}

export function mask(secret: string): string {
  issue("add-mask", secret);
  return secret;
}

export function setOutput(name: string, value: string): void {
  const { GITHUB_OUTPUT } = process.env;
  if (!GITHUB_OUTPUT) throw new Error("GITHUB_OUTPUT is not set");
  const delimiter = randomUUID();
  appendFileSync(GITHUB_OUTPUT, `${name}<<${delimiter}\n${value}\n${delimiter}\n`);
}

/** What the job's last token says of itself, which a trust rule must match. */
let jobClaims: string | undefined;

function describeClaims(token: string): string | undefined {
  try {
    const { iss, sub, aud } = JSON.parse(Buffer.from(token.split(".")[1] ?? "", "base64url").toString()) as Record<
      string,
      unknown
    >;
    return JSON.stringify({ issuer: iss, audience: aud, subject: sub });
  } catch {
    return undefined;
  }
}

async function jobToken(endpoint: string, requestToken: string, audience: string): Promise<string> {
  const url = new URL(endpoint);
  url.searchParams.set("audience", audience);
  const headers = { Authorization: `Bearer ${requestToken}` };
  const response = await fetch(url, { headers, signal: AbortSignal.timeout(OIDC_TIMEOUT_MS) });
  const text = response.ok ? await readAnswerText(response) : undefined;
  const { value } = JSON.parse(text ?? "{}") as { value?: unknown };
  if (typeof value !== "string") throw new Error(`GitHub answered ${response.status}, with no OIDC token`);
  jobClaims = describeClaims(value);
  return mask(value);
}

/** A client that logs in as the agent `client-id`, with the job's OIDC token. */
export function connect(): AgentIdPClient {
  const { ACTIONS_ID_TOKEN_REQUEST_URL: endpoint, ACTIONS_ID_TOKEN_REQUEST_TOKEN: requestToken } = process.env;
  if (!endpoint || !requestToken) throw new Error("The job has no OIDC token. Give it `permissions: id-token: write`");
  const baseUrl = input("url").replace(/(?<!\/)\/+$/, "");
  const audience = optionalInput("audience") ?? baseUrl;
  const workloadToken = (): Promise<string> => jobToken(endpoint, requestToken, audience);
  const organizationIssuer = optionalInput("organization-issuer");
  return new AgentIdPClient({ baseUrl, organizationIssuer, clientId: input("client-id"), workloadToken });
}

export async function run(action: () => Promise<void>): Promise<void> {
  try {
    await action();
  } catch (error) {
    const { message, cause } = error as Error;
    const facts = [message, (cause as Error | undefined)?.message, error instanceof AgentIdPError && error.code];
    const isRefused = error instanceof AgentIdPError && error.code === "invalid_grant";
    const advice = isRefused && jobClaims ? `. A trust rule for this job is ${jobClaims}` : "";
    issue("error", facts.filter(Boolean).join(": ") + advice);
    process.exitCode = 1;
  }
}
