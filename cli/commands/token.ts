import type { Command } from "commander";
import type { TokenOptions } from "../../sdk/typescript/src/index.ts";
import { asAgent, atOrganizationIssuer } from "../connection.ts";
import { EXIT } from "../failure.ts";
import { words } from "../options.ts";
import { printDone, printRecord, printValue, wantsJson } from "../output.ts";
import { readToken } from "../prompts.ts";

type GetOptions = TokenOptions & { organizationIssuer?: string | true };

const asTime = (seconds: number): string => new Date(seconds * 1000).toISOString();

export function addToken(program: Command): void {
  const token = program.command("token").description("get, inspect and revoke tokens");

  token
    .command("get")
    .description("print a new token")
    .option("--resource <identifier>", "the API that it is for")
    .option("--scopes <list>", "what it may do (default: all that is allowed)", words)
    .option("--organization-issuer [url]", "get it from the organization's own issuer (default URL: ask the server)")
    .action(async ({ organizationIssuer: choice, ...options }: GetOptions, command: Command) => {
      const client = choice === undefined ? asAgent(command) : await atOrganizationIssuer(command, choice);
      const issued = await client.tokens.get(options);
      printValue(command, issued.accessToken, issued);
    });

  token
    .command("inspect")
    .description(`ask the server about the token on stdin; exits with ${EXIT.checkFailed} if it is not active`)
    .action(async (_, command: Command) => {
      const answer = await asAgent(command).tokens.introspect(await readToken());
      const isForPeople = answer.active && !wantsJson(command);
      printRecord(command, isForPeople ? { ...answer, iat: asTime(answer.iat), exp: asTime(answer.exp) } : answer);
      if (!answer.active) process.exitCode = EXIT.checkFailed;
    });

  token
    .command("revoke")
    .description("end the token on stdin, and all that were derived from it")
    .action(async (_, command: Command) => {
      await asAgent(command).tokens.revoke(await readToken());
      printDone(command, "If that was one of this organization's tokens, it has ended.");
    });
}
