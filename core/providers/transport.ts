// How requests reach another OAuth server, and what is logged when it turns one down.
import * as oauth from "oauth4webapi";
import * as z from "zod";
import type { Config } from "../config.ts";
import { LARGEST_ANSWER, OutboundError, readText, sendOutbound } from "../outbound.ts";
import { logVendorFailure, requestIdIn, type VendorFailure } from "../vendor-log.ts";

type Vendor = VendorFailure["vendor"];

interface Init {
  method: string;
  headers: Record<string, string>;
  body: URLSearchParams | string | undefined;
}

export interface Transport {
  [oauth.allowInsecureRequests]: true;
  [oauth.customFetch]: (url: string, init: Init) => Promise<Response>;
}

const SECRET_PARAMETERS = ["code", "code_verifier"];

/** RFC 6749 §5.2, and what Entra and Okta add to it or send in its place. */
const failure = z
  .object({
    error: z.string(),
    error_description: z.string(),
    trace_id: z.string(),
    errorCode: z.string(),
    errorSummary: z.string(),
    errorId: z.string(),
  })
  .partial();

function readFailure(text = ""): z.output<typeof failure> {
  try {
    return failure.parse(JSON.parse(text));
  } catch {
    return {};
  }
}

/** Undefined for a success. GitHub and Slack report errors with a 200. */
function wordsOf({ ok, status, headers }: Response, text: string | undefined): Partial<VendorFailure> | undefined {
  const said = readFailure(text);
  if (ok && said.error === undefined) return undefined;
  return {
    status,
    code: said.error ?? said.errorCode,
    // A UserInfo endpoint gives its reason in the challenge (RFC 6750 §3).
    message: said.error_description ?? said.errorSummary ?? headers.get("WWW-Authenticate"),
    vendorRequestId: said.trace_id ?? said.errorId ?? requestIdIn(headers),
  };
}

function withoutQuery(url: string): string {
  return url.split(/[?#]/, 1).join();
}

/** An error that came back through the browser (RFC 6749 §4.1.2.1). */
export function logRedirectedError(vendor: Vendor, endpoint: string, query: URLSearchParams): void {
  const said = { code: query.get("error"), message: query.get("error_description") };
  logVendorFailure({ vendor, call: `GET ${withoutQuery(endpoint)}`, ...said }, query.getAll("code"));
}

/** Every request goes through the outbound guard, which also decides whether plain http is allowed. */
export function transport(
  config: Config,
  vendor: Vendor,
  secrets: (string | undefined)[] = [],
  timeoutMs?: number,
): Transport {
  async function send(url: string, { method, headers, body }: Init): Promise<Response> {
    let said: Partial<VendorFailure> | undefined;
    try {
      return await sendOutbound(config, url, { method, headers, body, timeoutMs }, async (response) => {
        const text = await readText(response.body, LARGEST_ANSWER);
        said = wordsOf(response, text);
        if (response.status >= 500) throw new OutboundError(`answered ${response.status}`);
        if (text === undefined) throw new OutboundError("sent more than 256 KiB");
        return new Response(text || null, { status: response.status, headers: response.headers });
      });
    } catch (error) {
      if (error instanceof OutboundError) said ??= { message: `It ${error.message}` };
      throw error;
    } finally {
      const credentials = headers["authorization"]?.split(" ").at(-1);
      const form = body instanceof URLSearchParams ? body : undefined;
      const sent = [...secrets, credentials, ...SECRET_PARAMETERS.flatMap((name) => form?.getAll(name) ?? [])];
      if (said) logVendorFailure({ vendor, call: `${method} ${withoutQuery(url)}`, ...said }, sent);
    }
  }
  return { [oauth.allowInsecureRequests]: true, [oauth.customFetch]: send };
}
