import path from "node:path";
import type { Command } from "commander";
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { actsAsPerson, agentClient, chosenIssuer, chosenProfile, operatorClient } from "../connection.ts";
import { CliError, EXIT } from "../failure.ts";
import { note, printDone, printTable } from "../output.ts";
import { DEFAULT_PROFILE, type Profile, profilesFile, readProfiles, writeProfiles } from "../profiles.ts";
import { ask, confirm, readToken } from "../prompts.ts";

interface Options {
  url?: string;
  issuer?: string;
  organizationIssuer?: string | boolean;
  clientId?: string;
  privateKeyFile?: string;
  operator?: boolean;
}

async function askFor(what: string, flag: string, known: string | undefined): Promise<string> {
  const typed = process.stdin.isTTY ? await ask(known ? `${what} [${known}]: ` : `${what}: `) : "";
  const answer = typed || known;
  if (!answer) throw new CliError(`${what} is missing: give ${flag}`);
  return answer;
}

/** The same with a last slash or `/api/v1` as without. */
const normalUrl = (baseUrl: string): string => new AgentIdPClient({ baseUrl }).baseUrl;

/** Saves nothing that the server has not accepted. */
async function tryLogin(options: Options, saved: Profile | undefined): Promise<Profile> {
  const url = options.url ?? (await askFor("The server's URL", "--url", saved?.baseUrl));
  // The URL may be an organization's issuer, which the client takes apart.
  const { baseUrl, organizationIssuer: inUrl } = new AgentIdPClient({ baseUrl: url });
  // The secrets of one server are not kept for another.
  const kept: Profile = saved && normalUrl(saved.baseUrl) === baseUrl ? saved : { baseUrl };
  if (options.operator) {
    const profile = { ...kept, operatorToken: await readToken("The operator's token") };
    await operatorClient(profile).organizations.list({ limit: 1 });
    return profile;
  }
  const privateKeyFile = options.privateKeyFile && path.resolve(options.privateKeyFile);
  const login = {
    ...kept,
    organizationIssuer: inUrl,
    issuer: options.issuer ?? kept.issuer,
    clientId: options.clientId ?? (await askFor("The client id", "--client-id", kept.clientId)),
    clientSecret: privateKeyFile ? undefined : await readToken("The client secret"),
    privateKeyFile,
  };
  // Another agent may be in another organization, so the saved issuer is kept only for the same one.
  const keptIssuer = login.clientId === kept.clientId ? kept.organizationIssuer : undefined;
  const choice = options.organizationIssuer ?? inUrl ?? keptIssuer ?? false;
  const profile = { ...login, organizationIssuer: choice === false ? undefined : await chosenIssuer(login, choice) };
  await agentClient(profile).tokens.get({ scopes: ["openid"] });
  return profile;
}

export function addConfigure(program: Command): void {
  const configure = program
    .command("configure")
    .description("save a login as a profile; the secret is asked for, or read from stdin")
    .option("--url <url>", "the server")
    .option("--issuer <url>", "the server's issuer, if that is not its URL")
    .option("--organization-issuer [url]", "log in at the organization's own issuer (default URL: ask the server)")
    .option("--no-organization-issuer", "go back to the shared issuer")
    .option("--client-id <id>", "the agent to log in as")
    .option("--private-key-file <file>", "log in with this key, and no secret")
    .option("--operator", "save the operator's token instead")
    .action(async (options: Options, command: Command) => {
      const name = chosenProfile(command) ?? DEFAULT_PROFILE;
      const profile = await tryLogin(options, readProfiles().get(name));
      writeProfiles(readProfiles().set(name, profile));
      printDone(command, `Saved the profile "${name}" in ${profilesFile()}`);
      if (!options.operator && actsAsPerson(command))
        note("A person is logged in, and commands act as them until you run `agentidp logout`.");
    });

  configure
    .command("list")
    .description("list the profiles, without their secrets")
    .action((_, command: Command) => {
      const rows = [...readProfiles()].map(([name, { baseUrl, clientId, operatorToken }]) => {
        return { name, baseUrl, clientId, operator: operatorToken !== undefined };
      });
      printTable(command, rows, ["name", "baseUrl", "clientId", "operator"]);
    });

  configure
    .command("remove <name>")
    .description("forget a profile")
    .action(async (name: string, _, command: Command) => {
      const profiles = readProfiles();
      if (!profiles.delete(name)) throw new CliError(`There is no profile "${name}"`, EXIT.notFound);
      await confirm(command, `erase the profile "${name}" and its secrets`);
      writeProfiles(profiles);
      printDone(command, `Removed the profile "${name}"`);
    });
}
