import { rmSync } from "node:fs";
import type { Command } from "commander";
import { AgentIdPClient } from "../../sdk/typescript/src/index.ts";
import { actsAsPerson, issuerInSettings, loginFileOf } from "../connection.ts";
import { CliError } from "../failure.ts";
import { authorizeInBrowser, type BrowserOptions } from "../login/browser.ts";
import { readLogin, withLock, writeLogin } from "../login/saved.ts";
import { requestTokens, revokeLogin } from "../login/tokens.ts";
import { wholeNumber } from "../options.ts";
import { note, printDone } from "../output.ts";

const LOOPBACK = ["127.0.0.1", "localhost", "[::1]"];

function checkIssuer(url: string | undefined): string {
  const issuer = url && new AgentIdPClient({ baseUrl: url }).organizationIssuer;
  if (!issuer)
    throw new CliError("Give --issuer your organization's issuer, like https://id.example.com/o/{organizationId}");
  const { protocol, hostname } = new URL(issuer);
  if (protocol !== "https:" && !LOOPBACK.includes(hostname))
    throw new CliError("An issuer that is not on this machine must be an https URL");
  return issuer;
}

async function logIn(options: BrowserOptions & { issuer?: string }, command: Command): Promise<void> {
  const file = loginFileOf(command);
  const issuer = checkIssuer(options.issuer ?? issuerInSettings(command) ?? readLogin(file)?.issuer);
  const tokens = await requestTokens(issuer, await authorizeInBrowser(issuer, options));
  const earlier = await withLock(file, () => {
    const replaced = readLogin(file);
    writeLogin(file, { issuer, refreshToken: tokens.refresh_token });
    return replaced;
  });
  if (earlier)
    await revokeLogin(earlier).catch(() => note(`The earlier login at ${earlier.issuer} could not be ended.`));
  printDone(command, `Logged in at ${issuer}`);
  if (!actsAsPerson(command))
    note("The environment or the local stack names another login, which commands here use unless you give --profile.");
}

async function logOut({ forget }: { forget?: boolean }, command: Command): Promise<void> {
  const file = loginFileOf(command);
  const saved = await withLock(file, async () => {
    const login = readLogin(file);
    // The file goes last, so that a logout that failed can be run again.
    if (login && !forget) await revokeLogin(login);
    rmSync(file, { force: true });
    return login;
  });
  printDone(command, saved ? `Logged out of ${saved.issuer}` : "No person is logged in.");
}

export function addLogin(program: Command): void {
  program
    .command("login")
    .description("log in as a person, through the browser")
    .option("--issuer <url>", "the organization's issuer (default: from the environment, local stack or profile)")
    .option("--no-browser", "only print the address to open")
    .option("--timeout <seconds>", "how long to wait for the browser", wholeNumber, 300)
    .action(logIn);

  program
    .command("logout")
    .description("end the person's login at the server, and forget it")
    .option("--forget", "only forget it, for a server that is gone")
    .action(logOut);
}
