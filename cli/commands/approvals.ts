import { type Command, InvalidArgumentError, Option } from "commander";
import { SIGN_IN_METHODS, type SignInMethod } from "../../core/people/approvals.ts";
import type { Query } from "../../sdk/typescript/src/index.ts";
import { asAgent } from "../connection.ts";
import { CliError } from "../failure.ts";
import { listCommand, printListing, wholeNumber, words } from "../options.ts";
import { printRecord } from "../output.ts";

interface SetOptions {
  signInMethods?: SignInMethod[];
  maxSignInAge?: number;
  anySignInAge?: boolean;
}

function methods(text: string, earlier?: string[]): string[] {
  const given = words(text, earlier);
  if (given.length > 0 && given.every((word) => SIGN_IN_METHODS.some((method) => method === word))) return given;
  throw new InvalidArgumentError(`It must be one or more of ${SIGN_IN_METHODS.join(", ")}.`);
}

/** The server replaces the whole policy, so what the options leave out is sent as it is. */
async function set({ signInMethods, maxSignInAge, anySignInAge }: SetOptions, command: Command): Promise<void> {
  if (!signInMethods && maxSignInAge === undefined && !anySignInAge)
    throw new CliError("Give --sign-in-methods, --max-sign-in-age or --any-sign-in-age");
  const { approvals } = asAgent(command);
  const kept = await approvals.getPolicy();
  const policy = {
    signInMethods: signInMethods ?? kept.signInMethods,
    maxSignInAgeSeconds: anySignInAge ? null : (maxSignInAge ?? kept.maxSignInAgeSeconds),
  };
  printRecord(command, await approvals.replacePolicy(policy));
}

export function addApprovals(program: Command): void {
  const approvals = program.command("approvals").description("see the actions that agents asked you to approve");

  listCommand(approvals, "list those that wait, newest first; you decide them in the dashboard").action(
    (_, command: Command) =>
      printListing(command, (query: Query<"listApprovals">) => asAgent(command).approvals.list(query), [
        "approvalId",
        "agentId",
        "resource",
        "scopes",
        "expiresAt",
        {
          name: "details",
          textOf: ({ authorizationDetails }) => (authorizationDetails ? JSON.stringify(authorizationDetails) : "-"),
        },
      ]),
  );
}

export function addApprovalPolicy(program: Command): void {
  const policy = program.command("approval-policy").description("choose how people must have signed in to approve");

  policy
    .command("get")
    .description("show the policy")
    .action(async (_, command: Command) => printRecord(command, await asAgent(command).approvals.getPolicy()));

  policy
    .command("set")
    .description("change either part of the policy; it also holds for approving a stored secret")
    .option("--sign-in-methods <list>", `the ways that count, of ${SIGN_IN_METHODS.join(", ")}`, methods)
    .option("--max-sign-in-age <seconds>", "how old that sign-in may be", wholeNumber)
    .addOption(new Option("--any-sign-in-age", "take any live session").conflicts("maxSignInAge"))
    .action(set);
}
