// Reading a provider's token endpoint. oauth4webapi refuses GitHub's and Slack's answers, and would check an ID token
// that is of no use here against an issuer that is not known.
import * as z from "zod";
import { DAY, SECOND } from "../time.ts";

/** Its message reads on from "The provider", and is safe to show: it quotes nothing of theirs but an error code. */
export class ProviderFailure extends Error {
  override name = "ProviderFailure";
  /** Set only where the provider has definitely refused. Anything else may pass. */
  readonly code: string | undefined;

  constructor(message: string, code?: string) {
    super(message);
    this.code = code;
  }
}

export interface ProviderTokens {
  accessToken: string;
  refreshToken: string | undefined;
  /** Undefined if the provider does not say. */
  lifetimeMs: number | undefined;
  scopes: string[] | undefined;
}

const LONGEST_TOKEN = 16_384;
const LONGEST_SCOPE = 8_192;
const LONGEST_LIFETIME_MS = 365 * DAY;
const PASSING_ERRORS = ["server_error", "temporarily_unavailable"];

/** RFC 6749 §A.12. An agent puts it into a header. */
const token = z
  .string()
  .max(LONGEST_TOKEN, { abort: true })
  .regex(/^[ -~]+$/);

const tokenAnswer = z.object({
  access_token: token,
  // Slack calls a person's token `user`. Its `bot` token is the whole workspace's, and no person's to hand over.
  token_type: z
    .string()
    .refine((type) => ["bearer", "user"].includes(type.toLowerCase()))
    .nullish(),
  refresh_token: token.or(z.literal("")).nullish(),
  expires_in: z.unknown().optional(),
  scope: z.string().max(LONGEST_SCOPE).optional().catch(undefined),
});

const anyObject = z.record(z.string(), z.unknown());

export function refusalWith(error: unknown): ProviderFailure {
  const code = typeof error === "string" && /^[a-z_]{1,40}$/.test(error) ? error : "an error";
  return new ProviderFailure(`answered with ${code}`, PASSING_ERRORS.includes(code) ? undefined : code);
}

/** The body of a success, which may be empty. It throws for an error, whatever status that came with. */
export async function readAnswer(response: Response): Promise<Record<string, unknown>> {
  const { status, headers } = response;
  const text = await response.text();
  let body: Record<string, unknown> = {};
  try {
    const isForm = headers.get("Content-Type")?.startsWith("application/x-www-form-urlencoded");
    body = isForm ? Object.fromEntries(new URLSearchParams(text)) : anyObject.parse(JSON.parse(text.trim()));
  } catch {
    // The status decides.
  }
  if (body["error"] && [200, 400, 401, 403].includes(status)) throw refusalWith(body["error"]);
  if (!response.ok) throw new ProviderFailure(`answered ${status}`);
  return body;
}

/** Some send it as text. A token that is said to have no time left is good for one moment, if it can be refreshed. */
function lifetimeOf(given: unknown, canRefresh: boolean): number | undefined {
  const seconds = typeof given === "string" && given.trim() !== "" ? Number(given) : given;
  if (typeof seconds !== "number" || Number.isNaN(seconds) || (seconds <= 0 && !canRefresh)) return undefined;
  return Math.min(Math.max(Math.floor(seconds), 1) * SECOND, LONGEST_LIFETIME_MS);
}

/** `earlierRefreshToken` stays in use if no new one comes (RFC 6749 §6). */
export async function readTokens(response: Response, earlierRefreshToken?: string): Promise<ProviderTokens> {
  const body = await readAnswer(response);
  // For a code, Slack puts the person's tokens there.
  const nested = anyObject.safeParse(body["authed_user"]).data;
  const { data, error } = tokenAnswer.safeParse(nested?.["access_token"] ? nested : body);
  if (!data) throw new ProviderFailure(`sent no usable ${String(error.issues[0]?.path[0])}`);
  const refreshToken = data.refresh_token || earlierRefreshToken;
  const scopes = data.scope?.split(/[ ,]/).filter((scope) => /^[!-~]+$/.test(scope));
  return {
    accessToken: data.access_token,
    refreshToken,
    lifetimeMs: lifetimeOf(data.expires_in, refreshToken !== undefined),
    scopes: scopes && [...new Set(scopes)],
  };
}
