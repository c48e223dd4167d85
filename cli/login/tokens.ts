// What the command line asks of an organization's issuer, as a public client.
import { CLI_CLIENT_ID } from "../../core/clients/clients.ts";
import { encodeFields, FORM_TYPE } from "../../sdk/typescript/src/form.ts";
import { ROUTES } from "../../sdk/typescript/src/generated/routes.ts";
import { AgentIdPClient, AgentIdPError, type TokenResponse } from "../../sdk/typescript/src/index.ts";
import { Transport } from "../../sdk/typescript/src/transport.ts";
import { CliError, EXIT } from "../failure.ts";
import { readLogin, type SavedLogin, withLock, writeLogin } from "./saved.ts";

type Form = Record<string, string | undefined>;
type Tokens = TokenResponse & { refresh_token: string };

const transport = new Transport({ timeoutMs: 10_000, maxRetryWaitMs: 20_000 });

export const serverOf = (issuer: string): string => new AgentIdPClient({ baseUrl: issuer }).baseUrl;

function post(url: string, form: Form, expects: "json" | "nothing"): Promise<unknown> {
  const request = { headers: { "Content-Type": FORM_TYPE }, body: encodeFields({ client_id: CLI_CLIENT_ID, ...form }) };
  // A code that is sent twice ends what it gave. A refresh token has a grace for that.
  const isRepeatable = form.code === undefined;
  return transport.send({
    method: "POST",
    url: new URL(url),
    isRepeatable,
    expects,
    prepare: () => Promise.resolve(request),
  });
}

export async function requestTokens(issuer: string, form: Form): Promise<Tokens> {
  const answer = (await post(`${issuer}/token`, form, "json")) as Partial<Tokens>;
  if (![answer.access_token, answer.refresh_token, answer.scope].every((field) => typeof field === "string"))
    throw new CliError(`${issuer} answered without tokens`, EXIT.failed);
  return answer as Tokens;
}

export async function revokeLogin({ issuer, refreshToken }: SavedLogin): Promise<void> {
  await post(serverOf(issuer) + ROUTES.revokeToken.path, { token: refreshToken }, "nothing");
}

/** The file of a login that has ended stays, so that the next command does not quietly run as an agent instead. */
export function refreshLogin(file: string, issuer: string, scope: string | undefined): Promise<TokenResponse> {
  const ended = new CliError("Your login has ended. Run `agentidp login` again", EXIT.notAllowed);
  return withLock(file, async () => {
    const saved = readLogin(file);
    if (saved?.issuer !== issuer) throw ended;
    const form = { grant_type: "refresh_token", refresh_token: saved.refreshToken, scope };
    const { refresh_token: refreshToken, ...tokens } = await requestTokens(issuer, form).catch((error: unknown) => {
      throw error instanceof AgentIdPError && error.code === "invalid_grant" ? ended : error;
    });
    writeLogin(file, { issuer, refreshToken });
    return tokens;
  });
}
