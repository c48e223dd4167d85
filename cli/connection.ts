import path from "node:path";
import { parseEnv } from "node:util";
import type { Command } from "commander";
import { readIfPresent } from "../local/system/private-files.ts";
import { AgentIdPClient } from "../sdk/typescript/src/index.ts";
import { CliError } from "./failure.ts";
import { readText } from "./files/text.ts";
import { note } from "./output.ts";
import { DEFAULT_PROFILE, type Profile, profilesFile, readProfiles } from "./profiles.ts";

type Login = Profile & { privateKey?: string | undefined };

/** Long enough to sit out the rate limit's minute. */
const PATIENCE = { maxRetries: 4, maxRetryWaitMs: 130_000 };

function fromVariables(env: Record<string, string | undefined>): Login | undefined {
  const read = (name: string): string | undefined => env[name]?.trim() || undefined;
  const baseUrl = read("AGENTIDP_API_URL");
  if (!baseUrl) return undefined;
  return {
    baseUrl,
    issuer: read("AGENTIDP_ISSUER"),
    clientId: read("AGENTIDP_CLIENT_ID"),
    clientSecret: read("AGENTIDP_CLIENT_SECRET"),
    privateKey: read("AGENTIDP_PRIVATE_KEY"),
    operatorToken: read("OPERATOR_TOKEN"),
  };
}

/** On loopback only: a folder that someone else made must not choose where tokens from stdin go. */
function fromLocalStack(): Login | undefined {
  const file = path.join(process.env.STATE_DIR || ".data", "admin.env");
  const login = fromVariables(parseEnv(readIfPresent(file) ?? ""));
  return login && URL.parse(login.baseUrl)?.hostname === "127.0.0.1" ? login : undefined;
}

export function chosenProfile(command: Command): string | undefined {
  return command.optsWithGlobals<{ profile?: string }>().profile ?? (process.env.AGENTIDP_PROFILE || undefined);
}

/** All of it comes from one source, so that no server is sent another's secret. */
function findLogin(command: Command): Login {
  const name = chosenProfile(command);
  const login =
    name === undefined
      ? (fromVariables(process.env) ?? fromLocalStack() ?? readProfiles().get(DEFAULT_PROFILE))
      : readProfiles().get(name);
  const meant = name === undefined && process.env.AGENTIDP_CLIENT_ID?.trim();
  // Warns that the variable is ignored, so that the saved admin's token is not mistaken for that agent's.
  if (login && meant && meant !== login.clientId)
    note(`AGENTIDP_CLIENT_ID counts only beside AGENTIDP_API_URL. This uses the saved login for ${login.baseUrl}.`);
  if (login) return login;
  if (name !== undefined) throw new CliError(`There is no profile "${name}" in ${profilesFile()}`);
  throw new CliError("No server is set. Run `agentidp configure` or `agentidp dev`, or set AGENTIDP_API_URL");
}

export function agentClient({ privateKeyFile, operatorToken, ...login }: Login): AgentIdPClient {
  if (!login.clientId) throw new CliError("No agent is set. Run `agentidp configure`, or set AGENTIDP_CLIENT_ID");
  const privateKey = privateKeyFile === undefined ? login.privateKey : readText(privateKeyFile);
  return new AgentIdPClient({ ...login, privateKey, ...PATIENCE });
}

/** What `--organization-issuer` was given: a URL, or `true` to ask the server for it. */
export async function chosenIssuer(login: Login, choice: string | true): Promise<string> {
  return choice === true ? (await agentClient(login).organizations.own()).issuer : choice;
}

export function operatorClient({ baseUrl, operatorToken }: Login): AgentIdPClient {
  if (!operatorToken)
    throw new CliError(
      "This needs the operator's token. Run `agentidp configure --operator`, or set OPERATOR_TOKEN beside AGENTIDP_API_URL",
    );
  return new AgentIdPClient({ baseUrl, accessToken: operatorToken, ...PATIENCE });
}

const clients = new WeakMap<Command, AgentIdPClient>();

/** One for each command, so that it logs in once. */
export function asAgent(command: Command): AgentIdPClient {
  const client = clients.get(command) ?? agentClient(findLogin(command));
  clients.set(command, client);
  return client;
}

export async function atOrganizationIssuer(command: Command, choice: string | true): Promise<AgentIdPClient> {
  const login = findLogin(command);
  return agentClient({ ...login, organizationIssuer: await chosenIssuer(login, choice) });
}

export function asOperator(command: Command): AgentIdPClient {
  return operatorClient(findLogin(command));
}
