// The browser's part of the authorization code flow, for a native app (RFC 8252).
import { spawn } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { CLI_CLIENT_ID } from "../../core/clients/clients.ts";
import { CliError, EXIT } from "../failure.ts";
import { note } from "../output.ts";

export interface BrowserOptions {
  browser: boolean;
  timeout: number;
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;
const OPENERS: Record<string, string[]> = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] };

const randomText = (): string => randomBytes(32).toString("base64url");

function openBrowser(url: string): void {
  const { BROWSER } = process.env;
  const [program = "xdg-open", ...args] = BROWSER ? [BROWSER] : (OPENERS[process.platform] ?? []);
  spawn(program, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => note("No browser could be opened, so open the address yourself."))
    .unref();
}

/** Any web page can call a port on loopback, so a request without the right `state` must not end the wait. */
function answerAt(listener: Server, state: string, seconds: number): Promise<URLSearchParams> {
  return new Promise((resolve, reject) => {
    const late = new CliError(`The login was not finished within ${seconds} s`, EXIT.notConfirmed);
    setTimeout(() => reject(late), Math.min(seconds * 1000, LONGEST_TIMER_MS)).unref();
    listener.on("request", (request, response) => {
      const url = URL.parse(request.url ?? "", "http://127.0.0.1");
      const headers = { "Content-Type": "text/plain; charset=utf-8", "Cache-Control": "no-store", Connection: "close" };
      if (url?.pathname !== "/callback" || url.searchParams.get("state") !== state) {
        response.writeHead(400, headers).end("This is not the answer that the command line is waiting for.\n");
        return;
      }
      response.on("close", () => resolve(url.searchParams));
      response.writeHead(200, headers).end("You can close this tab and go back to the terminal.\n");
    });
  });
}

function codeIn(answer: URLSearchParams, issuer: string): string {
  // RFC 9207 §2.4: before anything else in the answer is believed.
  if (answer.get("iss") !== issuer) throw new CliError(`The answer did not come from ${issuer}`, EXIT.notAllowed);
  const code = answer.get("code");
  if (code) return code;
  const reason = answer.get("error_description") ?? answer.get("error") ?? "the answer has no code";
  throw new CliError(`The login was refused: ${reason}`, EXIT.notAllowed);
}

/** Gives the token request that redeems the code. */
export async function authorizeInBrowser(issuer: string, options: BrowserOptions): Promise<Record<string, string>> {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  try {
    const redirectUri = `http://127.0.0.1:${(listener.address() as AddressInfo).port}/callback`;
    const [state, verifier] = [randomText(), randomText()];
    const query = new URLSearchParams({
      response_type: "code",
      client_id: CLI_CLIENT_ID,
      redirect_uri: redirectUri,
      state,
      code_challenge: createHash("sha256").update(verifier).digest("base64url"),
      code_challenge_method: "S256",
    });
    const url = `${issuer}/authorize?${query.toString()}`;
    note("To log in, open this address in a browser on this machine:");
    note(url);
    if (options.browser) openBrowser(url);
    const code = codeIn(await answerAt(listener, state, options.timeout), issuer);
    return { grant_type: "authorization_code", code, code_verifier: verifier, redirect_uri: redirectUri };
  } finally {
    listener.close().closeAllConnections();
  }
}
