import type { Command } from "commander";
import { type Role, ROLES } from "../../core/people/roles.ts";
import { AgentIdPError, type NewSsoSetting, type SsoSetting } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { CliError } from "../failure.ts";
import { choice, jsonValue, words } from "../options.ts";
import { note, printDone, printRecord } from "../output.ts";
import { confirm, readToken } from "../prompts.ts";

const SECRET_VARIABLE = "AGENTIDP_SSO_CLIENT_SECRET";

interface SetOptions extends Partial<Pick<SsoSetting, "issuer" | "clientId" | "groups" | "groupsClaim" | "required">> {
  autoJoin?: Role | false;
  autoJoinScopes?: string[];
  newSecret?: boolean;
}

async function readSetting(command: Command): Promise<SsoSetting | undefined> {
  try {
    return await asAgent(command).sso.get();
  } catch (error) {
    if (error instanceof AgentIdPError && error.code === "SSO_NOT_CONFIGURED") return undefined;
    throw error;
  }
}

function autoJoinOf({ autoJoin, autoJoinScopes }: SetOptions, kept: SsoSetting | undefined): NewSsoSetting["autoJoin"] {
  const role = autoJoin ?? kept?.autoJoin?.role;
  if (role) return { role, scopes: autoJoinScopes ?? kept?.autoJoin?.scopes ?? [] };
  if (autoJoinScopes) throw new CliError("--auto-join-scopes needs --auto-join");
  return null;
}

/** The server replaces the whole setting, so what the options leave out is sent as it is. */
function settingOf(options: SetOptions, kept: SsoSetting | undefined): NewSsoSetting {
  const [issuer, clientId] = [kept?.issuer ?? options.issuer, options.clientId ?? kept?.clientId];
  if (issuer === undefined || clientId === undefined)
    throw new CliError("A new provider needs both --issuer and --client-id");
  const { groups = kept?.groups, groupsClaim = kept?.groupsClaim, required = kept?.required } = options;
  return { issuer, clientId, autoJoin: autoJoinOf(options, kept), groups, groupsClaim, required };
}

async function set(options: SetOptions, command: Command): Promise<void> {
  const before = await readSetting(command);
  // What one provider's users were given must not pass to another's, so a new issuer starts from nothing.
  const isSameIssuer =
    options.issuer === undefined || URL.parse(options.issuer)?.href === URL.parse(before?.issuer ?? "")?.href;
  const kept = isSameIssuer ? before : undefined;
  const setting = settingOf(options, kept);

  if (before && !kept) await confirm(command, `replace the whole setting for ${before.issuer}`);
  if (options.autoJoin && options.autoJoin !== kept?.autoJoin?.role)
    await confirm(command, `let anyone whom ${setting.issuer} signs in join with the role ${options.autoJoin}`);

  const isNewClient = setting.clientId !== kept?.clientId;
  const clientSecret =
    process.env[SECRET_VARIABLE]?.trim() ||
    (isNewClient || options.newSecret ? await readToken("The client secret") : undefined);
  const saved = await asAgent(command).sso.replace({ ...setting, clientSecret });
  printRecord(command, saved);
  if (isNewClient) note(`Register this redirect URI at the provider: ${saved.redirectUri}`);
  if (clientSecret === undefined) note("The client secret stays as it was. Add --new-secret to replace it.");
}

export function addSso(program: Command): void {
  const sso = program.command("sso").description("let people sign in through the company's OpenID Connect provider");

  sso
    .command("get")
    .description("show the setting, and the addresses to register at the provider")
    .action(async (_, command: Command) => printRecord(command, await asAgent(command).sso.get()));

  sso
    .command("set")
    .description(`set it up, or change it; the secret is asked for, or read from stdin or ${SECRET_VARIABLE}`)
    .option("--issuer <url>", "the provider's issuer; a new one keeps nothing of the earlier setting")
    .option("--client-id <id>", "the client that is registered there")
    .option("--new-secret", "replace the secret of the same client")
    .addOption(choice("--auto-join <role>", "let anyone whom the provider signs in join with this role", ROLES))
    .option("--no-auto-join", "admit only people who are here already")
    .option("--auto-join-scopes <list>", "the resources' scopes that those who join get", words)
    .option("--groups <json>", 'what each group gives, like {"security": {"role": "approver"}}', jsonValue)
    .option("--groups-claim <name>", "the claim that lists a person's groups (default: groups)")
    .option("--required", "make links and passkeys not enough to sign in")
    .option("--no-required", "accept links and passkeys again")
    .action(set);

  sso
    .command("delete")
    .description("turn company sign-in off")
    .action(async (_, command: Command) => {
      await confirm(command, "turn company sign-in off, and take from people what their groups gave them");
      await asAgent(command).sso.delete();
      printDone(command, "Company sign-in is off");
    });
}
