// The questions that a deploy has for Cloudflare and wrangler has no command for. They are asked with wrangler's login.
import http from "node:http";
import * as z from "zod";
import { messageOf, StackError } from "../../local/errors.ts";
import { askWrangler, environmentFor, type Account } from "./wrangler.ts";

/** `path` is under the account's `workers/`. With a body it is a POST. */
export type Ask = <T>(path: string, schema: z.ZodType<T>, body?: object) => Promise<{ result: T; pages: number }>;

const TIMEOUT_MS = 30_000;

const login = z.union([z.object({ token: z.string() }), z.object({ key: z.string(), email: z.string() })]);
const identity = z.object({ accounts: z.array(z.object({ id: z.string() })) });

const envelope = z.object({
  success: z.boolean(),
  errors: z.array(z.object({ code: z.number(), message: z.string() })).catch([]),
  result: z.unknown().optional(),
  result_info: z.object({ total_pages: z.int() }).catch({ total_pages: 1 }),
});

async function readCredentials(account: Account): Promise<Record<string, string>> {
  const { data } = login.safeParse(await askWrangler(["auth", "token"], account));
  if (!data) throw new StackError("Set CLOUDFLARE_API_TOKEN, or run `npx wrangler login`.");
  return "token" in data
    ? { Authorization: `Bearer ${data.token}` }
    : { "X-Auth-Key": data.key, "X-Auth-Email": data.email };
}

async function readOnlyAccountId(account: Account): Promise<string> {
  const [only, ...others] = identity.safeParse(await askWrangler(["whoami"], account)).data?.accounts ?? [];
  if (!only || others.length > 0) throw new StackError("Set CLOUDFLARE_ACCOUNT_ID to the account to deploy to.");
  return only.id;
}

export async function connectCloudflare(account: Account): Promise<Ask> {
  const env = environmentFor(account);
  const headers = { ...(await readCredentials(account)), "Content-Type": "application/json" };
  const accountId = env["CLOUDFLARE_ACCOUNT_ID"] || env["CF_ACCOUNT_ID"] || (await readOnlyAccountId(account));
  const host = env["CLOUDFLARE_COMPLIANCE_REGION"] === "fedramp_high" ? "api.fed.cloudflare.com" : "api.cloudflare.com";
  const base = env["CLOUDFLARE_API_BASE_URL"] || env["CF_API_BASE_URL"] || `https://${host}/client/v4`;
  // Wrangler obeys HTTPS_PROXY, and so must these requests.
  http.setGlobalProxyFromEnv();

  return async (path, schema, body) => {
    const what = `workers/${path.split("?", 1).join()}`;
    const response = await fetch(`${base}/accounts/${accountId}/workers/${path}`, {
      headers,
      signal: AbortSignal.timeout(TIMEOUT_MS),
      ...(body && { method: "POST", body: JSON.stringify(body) }),
    }).catch((error: unknown) => {
      // Only the cause is shown, since the error itself can quote a malformed token.
      const cause = error instanceof Error && error.cause ? `: ${messageOf(error.cause)}` : "";
      throw new StackError(`Cloudflare could not be asked for ${what}${cause}.`);
    });
    const { data: answer } = envelope.safeParse(await response.json().catch(() => undefined));
    const parsed = schema.safeParse(answer?.result);
    if (answer?.success && parsed.success) return { result: parsed.data, pages: answer.result_info.total_pages };
    const said = answer?.errors.map(({ code, message }) => `${message} (code ${code})`).join("; ");
    const ray = response.headers.get("CF-Ray");
    const reason = `${said?.slice(0, 500) || "the answer is not in the expected form"}${ray ? `, ray ${ray}` : ""}`;
    throw new StackError(`Cloudflare answered ${response.status} for ${what}: ${reason}.`);
  };
}
