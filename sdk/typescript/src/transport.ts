import { LARGEST_ANSWER_MIB, readAnswerText } from "./answer-text.ts";
import { AgentIdPError, noAnswer } from "./error.ts";
import { limit, sleep } from "./waiting.ts";

export type Fetch = (input: string | URL | Request, init?: RequestInit) => Promise<Response>;

export interface Patience {
  /** For one attempt, the reading of its answer included. The default is 30,000. */
  timeoutMs?: number | undefined;
  /** The default is 2. */
  maxRetries?: number | undefined;
  /** The most that one call waits between attempts, in all. The default is 30,000. */
  maxRetryWaitMs?: number | undefined;
}

export interface CallOptions extends Patience {
  signal?: AbortSignal | undefined;
}

export interface Exchange extends CallOptions {
  method: string;
  url: URL;
  /** Whether doing it twice does no harm. */
  isRepeatable: boolean;
  /** Called for each attempt, since an assertion or a proof works once. */
  prepare(): Promise<{ headers: Record<string, string>; body?: string | undefined }>;
  expects: "json" | "text" | "nothing";
  /** Its 401 asks for Basic credentials, for which a browser would open a login box of its own. */
  isLogin?: boolean;
  /** A failing status whose body is the result all the same. */
  resultStatus?: number | undefined;
}

const FIRST_BACKOFF_MS = 200;
/** Any date fits, and so many digits are longer than anyone waits. */
const LONGEST_RETRY_AFTER = 64;

/** RFC 9110 §10.2.3: seconds, or a date, which is in UTC also in the form that names no zone. */
function retryAfterSeconds(header: string | undefined): number | undefined {
  if (header === undefined) return undefined;
  const date = Date.parse(header.replace(/(?<= \d{4})$/, " GMT"));
  const seconds = /^\d+$/.test(header) ? Number(header) : Math.ceil((date - Date.now()) / 1000);
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

function readAnswer({ expects, resultStatus, url }: Exchange, response: Response, text: string): unknown {
  const { ok, status, headers } = response;
  if (ok && expects === "text") return text;
  if (ok && expects === "nothing" && text === "") return undefined;
  const body = parseObject(text);
  if (body && (ok || (status === resultStatus && !("code" in body)))) return body;

  const facts = {
    httpStatus: status,
    requestId: headers.get("X-Request-Id") ?? undefined,
    retryAfterSeconds: retryAfterSeconds(headers.get("Retry-After")?.slice(0, LONGEST_RETRY_AFTER)),
  };
  const code = body?.code ?? body?.error;
  const message = body?.message ?? body?.error_description ?? code;
  if (typeof code !== "string" || typeof message !== "string") {
    const problem = `${url.origin} answered ${status} with something other than AgentIdP's JSON`;
    throw new AgentIdPError("UNEXPECTED_RESPONSE", problem, facts);
  }
  const interactionUri = body?.interaction_uri;
  const details = interactionUri ? { interactionUri } : (body?.details as Record<string, unknown> | undefined);
  throw new AgentIdPError(code, message, { ...facts, details });
}

/** A 429 was refused before it did anything. After any other failure, the call may have taken effect. */
function mayRetry({ code, httpStatus }: AgentIdPError, isRepeatable: boolean): boolean {
  return httpStatus === 429 || (isRepeatable && (code === "NETWORK_ERROR" || [502, 503, 504].includes(httpStatus)));
}

/** Sends requests to AgentIdP, with a time limit and retries. */
export class Transport {
  readonly fetch: Fetch;
  readonly #patience: Patience;

  constructor({ fetch: own, timeoutMs, maxRetries, maxRetryWaitMs }: Patience & { fetch?: Fetch | undefined }) {
    // Browsers and Workers refuse a `fetch` that is called as a method.
    this.fetch = (input, init) => (own ?? fetch)(input, init);
    this.#patience = { timeoutMs, maxRetries, maxRetryWaitMs };
  }

  async send(exchange: Exchange): Promise<unknown> {
    const maxRetries = exchange.maxRetries ?? this.#patience.maxRetries ?? 2;
    let waitLeft = exchange.maxRetryWaitMs ?? this.#patience.maxRetryWaitMs ?? 30_000;
    for (let retries = 0; ; retries++) {
      // Outside the try: getting a token has had its own retries.
      const prepared = await exchange.prepare();
      try {
        return await this.#attempt(exchange, prepared);
      } catch (error) {
        if (!(error instanceof AgentIdPError) || !mayRetry(error, exchange.isRepeatable)) throw error;
        const backoff = FIRST_BACKOFF_MS * 2 ** retries * (0.5 + Math.random() / 2);
        const wait = error.retryAfterSeconds === undefined ? backoff : error.retryAfterSeconds * 1000;
        if (retries >= maxRetries || wait > waitLeft) throw error;
        waitLeft -= wait;
        await sleep(wait, exchange.signal);
      }
    }
  }

  async #attempt(exchange: Exchange, { headers, body }: Awaited<ReturnType<Exchange["prepare"]>>): Promise<unknown> {
    const { method, url, signal } = exchange;
    const stop = limit({ signal, timeoutMs: exchange.timeoutMs ?? this.#patience.timeoutMs ?? 30_000 });
    let response: Response;
    let text: string | undefined;
    try {
      // A redirect would take the secret in the body to wherever it points.
      const init = { method, headers, body, signal: stop.signal, redirect: "manual" } as const;
      response = await this.fetch(
        url,
        exchange.isLogin && "document" in globalThis ? { ...init, credentials: "omit" } : init,
      );
      text = await readAnswerText(response);
    } catch (error) {
      throw noAnswer(url.origin, error, stop.signal);
    } finally {
      stop.release();
    }
    if (text === undefined) {
      const problem = `${url.origin} answered ${response.status} with more than ${LARGEST_ANSWER_MIB} MiB`;
      throw new AgentIdPError("UNEXPECTED_RESPONSE", problem, { httpStatus: response.status });
    }
    return readAnswer(exchange, response, text);
  }
}
