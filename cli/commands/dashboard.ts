import type { Command } from "commander";
import { LOCAL_PERSON } from "../../local/admin.ts";
import { asOperator, ownOrganizationId } from "../connection.ts";
import { CliError } from "../failure.ts";
import { note, printValue } from "../output.ts";

const LOOPBACK = ["127.0.0.1", "localhost", "[::1]"];

async function printLink(
  { email, organization }: { email?: string; organization?: string },
  command: Command,
): Promise<void> {
  const operator = asOperator(command);
  // The route invites an admin who is missing, and a deployed organization must not gain a made-up one by a slip.
  if (email === undefined && !LOOPBACK.includes(new URL(operator.baseUrl).hostname))
    throw new CliError(`${operator.baseUrl} is not a local stack, so say whom the link is for with --email`);
  const admin = email === undefined ? LOCAL_PERSON : { email };
  const organizationId = organization ?? (await ownOrganizationId(command));
  const link = await operator.organizations.createSignInLink(organizationId, admin);
  printValue(command, link.signInUrl, link);
  note(`This link signs in ${admin.email}. It works once, within a day, and ends no session or passkey.`);
}

export function addDashboard(program: Command): void {
  program
    .command("dashboard")
    .description("print a link that signs the local stack's admin in to the dashboard, as the operator")
    .option("--email <email>", "for this admin, who is invited if no one has that email")
    .option("--organization <id>", "in this organization (default: that of this login's agent)")
    .action(printLink);
}
