import type { Command } from "commander";
import { AUTH_METHODS, PRESET_NAMES } from "../../core/providers/presets.ts";
import type { NewProvider, Provider, ProviderChanges } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { findAgentId } from "../find-agent.ts";
import { findProvider, findProviderId } from "../find-provider.ts";
import { choice, listCommand, printListing, words } from "../options.ts";
import { note, printDone, printRecord } from "../output.ts";
import { confirm, readToken } from "../prompts.ts";

const SECRET_VARIABLE = "AGENTIDP_PROVIDER_CLIENT_SECRET";
const DISCONNECTING = ["authorizationEndpoint", "tokenEndpoint", "revocationEndpoint", "clientId"] as const;

type Options<Fields> = Omit<Fields, "agentIds" | "clientSecret" | "revocationEndpoint" | "issuer"> & {
  agents?: string[];
  revocationEndpoint?: string | false;
  issuer?: string | false;
};

function withFields(command: Command): Command {
  return command
    .option("--name <name>", "its name, as people see it")
    .option("--authorization-endpoint <url>", "where people are sent to consent")
    .option("--token-endpoint <url>", "where codes and refresh tokens are sent")
    .option("--revocation-endpoint <url>", "where a disconnected account's tokens are revoked")
    .option("--no-revocation-endpoint", "only forget those tokens")
    .option("--issuer <url>", "require this as iss with each code")
    .option("--no-issuer", "require no iss")
    .addOption(choice("--token-endpoint-auth-method <method>", "how the client secret is sent", AUTH_METHODS))
    .option("--scopes <list>", "the provider's scopes that people are asked for", words)
    .option("--agents <list>", "the agents that may use people's accounts, by id or email", words);
}

async function toFields<Fields extends Options<ProviderChanges>>(
  command: Command,
  { agents, revocationEndpoint, issuer, ...fields }: Fields,
): Promise<Omit<Fields, "agents" | "revocationEndpoint" | "issuer"> & ProviderChanges> {
  return {
    ...fields,
    revocationEndpoint: revocationEndpoint === false ? null : revocationEndpoint,
    issuer: issuer === false ? null : issuer,
    agentIds: agents && (await Promise.all(agents.map((agent) => findAgentId(command, agent)))),
  };
}

async function readClientSecret(): Promise<string> {
  return process.env[SECRET_VARIABLE]?.trim() || (await readToken("The client secret"));
}

function warningsOf({ identifier, hasClientSecret }: Provider): string[] {
  return hasClientSecret ? [] : [`No one can connect to ${identifier} until you update it with --new-secret.`];
}

async function create(options: Options<NewProvider>, command: Command): Promise<void> {
  const fields = await toFields(command, options);
  const provider = await asAgent(command).providers.create({ ...fields, clientSecret: await readClientSecret() });
  printRecord(command, provider);
  note(`Register this redirect URI at the provider: ${provider.redirectUri}`);
}

async function update(
  reference: string,
  { newSecret, ...options }: Options<ProviderChanges> & { newSecret?: boolean },
  command: Command,
): Promise<void> {
  const [before, changes] = await Promise.all([findProvider(command, reference), toFields(command, options)]);
  if (DISCONNECTING.some((field) => changes[field] !== undefined && changes[field] !== before[field]))
    await confirm(command, `disconnect everyone's account at ${before.identifier}`);
  const clientSecret = newSecret ? await readClientSecret() : undefined;
  const after = await asAgent(command).providers.update(before.providerId, { ...changes, clientSecret });
  printRecord(command, after);
  warningsOf(after).forEach(note);
}

export function addProviders(program: Command): void {
  const providers = program.command("providers").description("add the services at which people connect their accounts");

  listCommand(providers, "list providers").action((_, command: Command) =>
    printListing(
      command,
      (query) => asAgent(command).providers.list(query),
      ["providerId", "identifier", "name", "scopes", "agentIds"],
      warningsOf,
    ),
  );

  providers
    .command("get <provider>")
    .description("show a provider, by id or identifier")
    .action(async (reference: string, _, command: Command) =>
      printRecord(command, await findProvider(command, reference)),
    );

  withFields(providers.command("create"))
    .description(`add a provider; the secret is asked for, or read from stdin or ${SECRET_VARIABLE}`)
    .addOption(choice("--preset <vendor>", "fill in the name, the identifier and the endpoints", PRESET_NAMES))
    .option("--identifier <uri>", "what agents send as resource; usually its API's URL")
    .requiredOption("--client-id <id>", "the client that you registered there")
    .action(create);

  withFields(providers.command("update <provider>"))
    .description("change a provider; another endpoint or client disconnects its accounts")
    .option("--client-id <id>", "the client that you registered there")
    .option("--new-secret", `replace the client secret; it is asked for, or read from stdin or ${SECRET_VARIABLE}`)
    .action(update);

  providers
    .command("delete <provider>")
    .description("delete a provider, and disconnect its accounts")
    .action(async (reference: string, _, command: Command) => {
      const id = await findProviderId(command, reference);
      await confirm(command, `delete ${reference} and disconnect everyone's account there`);
      await asAgent(command).providers.delete(id);
      printDone(command, `Deleted ${reference}`);
    });
}
