import path from "node:path";
import type { Command } from "commander";
import { handleOf } from "../core/ids.ts";
import { readVariables } from "../local/environment.ts";
import { AgentIdPClient } from "../sdk/typescript/src/index.ts";
import { CliError, EXIT } from "./failure.ts";
import { readText } from "./files/text.ts";
import { loginFile, readLogin } from "./login/saved.ts";
import { refreshLogin, serverOf } from "./login/tokens.ts";
import { note } from "./output.ts";
import { DEFAULT_PROFILE, type Profile, profilesFile, readProfiles } from "./profiles.ts";

interface Login extends Profile {
  privateKey?: string | undefined;
  /** `AGENTIDP_ORGANIZATION_ISSUER`, which tells a person where to log in, and changes nothing for an agent. */
  peoplesIssuer?: string | undefined;
  /** What `agentidp login` saved. */
  person?: { file: string; issuer: string };
}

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
    peoplesIssuer: read("AGENTIDP_ORGANIZATION_ISSUER"),
    operatorToken: read("OPERATOR_TOKEN"),
  };
}

/** On loopback only: a folder that someone else made must not choose where tokens from stdin go. */
function fromLocalStack(): Login | undefined {
  const file = path.join(process.env.STATE_DIR || ".data", "admin.env");
  const login = fromVariables(readVariables(file));
  if (!login || URL.parse(login.baseUrl)?.hostname !== "127.0.0.1") return undefined;
  const isLocal = ["127.0.0.1", "localhost"].includes(URL.parse(login.peoplesIssuer ?? "")?.hostname ?? "");
  return isLocal ? login : { ...login, peoplesIssuer: undefined };
}

export function chosenProfile(command: Command): string | undefined {
  return command.optsWithGlobals<{ profile?: string }>().profile ?? (process.env.AGENTIDP_PROFILE || undefined);
}

export function loginFileOf(command: Command): string {
  return loginFile(chosenProfile(command) ?? DEFAULT_PROFILE);
}

/** All of it comes from one source, so that no server is sent another's secret. */
function findSettings(command: Command): { login: Login | undefined; source: "variables" | "stack" | "profile" } {
  const name = chosenProfile(command);
  const variables = name === undefined ? fromVariables(process.env) : undefined;
  if (variables) return { login: variables, source: "variables" };
  const stack = name === undefined ? fromLocalStack() : undefined;
  if (stack) return { login: stack, source: "stack" };
  return { login: readProfiles().get(name ?? DEFAULT_PROFILE), source: "profile" };
}

/** A person's login takes the place of a saved agent's. It never replaces a server or an agent that was asked for. */
function chooseLogin(command: Command): Login | undefined {
  const { login, source } = findSettings(command);
  if (source === "variables" && login?.clientId) return login;
  const file = loginFileOf(command);
  const issuer = readLogin(file)?.issuer;
  if (issuer === undefined) return login;
  const baseUrl = serverOf(issuer);
  const isSameServer = login && (login.peoplesIssuer === issuer || serverOf(login.baseUrl) === baseUrl);
  return isSameServer || source === "profile" ? { baseUrl, person: { file, issuer } } : login;
}

export function actsAsPerson(command: Command): boolean {
  return chooseLogin(command)?.person !== undefined;
}

export function issuerInSettings(command: Command): string | undefined {
  const inVariables = chosenProfile(command) === undefined && process.env.AGENTIDP_ORGANIZATION_ISSUER?.trim();
  if (inVariables) return inVariables;
  const { login } = findSettings(command);
  if (!login) return undefined;
  const { baseUrl, issuer, organizationIssuer, peoplesIssuer } = login;
  return peoplesIssuer ?? new AgentIdPClient({ baseUrl, issuer, organizationIssuer }).organizationIssuer;
}

function requireLogin(command: Command, login: Login | undefined): Login {
  const name = chosenProfile(command);
  const meant = name === undefined && process.env.AGENTIDP_CLIENT_ID?.trim();
  // Warns that the variable is ignored, so that the saved admin's token is not mistaken for that agent's.
  if (login && meant && meant !== login.clientId)
    note(`AGENTIDP_CLIENT_ID counts only beside AGENTIDP_API_URL. This uses the saved login for ${login.baseUrl}.`);
  if (login) return login;
  if (name !== undefined) throw new CliError(`There is no profile "${name}" in ${profilesFile()}`);
  throw new CliError(
    "No server is set. Run `agentidp configure`, `agentidp login` or `agentidp dev`, or set AGENTIDP_API_URL",
  );
}

function personClient({ file, issuer }: NonNullable<Login["person"]>): AgentIdPClient {
  return new AgentIdPClient({
    baseUrl: issuer,
    tokenSource({ resource, scope }) {
      if (resource !== undefined)
        throw new CliError("A person's login gets no token for a resource. Use an agent's, or `agentidp delegate`");
      return refreshLogin(file, issuer, scope);
    },
    ...PATIENCE,
  });
}

export function agentClient({ privateKeyFile, operatorToken, person, ...login }: Login): AgentIdPClient {
  if (person) return personClient(person);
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
  const client = clients.get(command) ?? agentClient(requireLogin(command, chooseLogin(command)));
  clients.set(command, client);
  return client;
}

export async function atOrganizationIssuer(command: Command, choice: string | true): Promise<AgentIdPClient> {
  const login = requireLogin(command, chooseLogin(command));
  return agentClient({ ...login, organizationIssuer: await chosenIssuer(login, choice) });
}

export function asOperator(command: Command): AgentIdPClient {
  return operatorClient(requireLogin(command, findSettings(command).login));
}

/** It asks as the operator where it can, so that it works when the login's agent has been stopped. */
export async function ownOrganizationId(command: Command): Promise<string> {
  const { clientId, peoplesIssuer } = findSettings(command).login ?? {};
  if (!clientId) return (await asAgent(command).organizations.own()).organizationId;
  const isItsOwn = (id: string): boolean => handleOf(id) === handleOf(clientId);
  const named = peoplesIssuer?.split("/").at(-1);
  if (named && isItsOwn(named)) return named;
  for await (const { organizationId } of asOperator(command).organizations.list({ limit: 100 }))
    if (isItsOwn(organizationId)) return organizationId;
  throw new CliError(`No organization has the agent ${clientId}`, EXIT.notFound);
}
