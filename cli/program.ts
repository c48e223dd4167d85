import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { addAccess } from "./commands/access.ts";
import { addAccounts } from "./commands/accounts.ts";
import { addAgents } from "./commands/agents.ts";
import { addApprovalPolicy, addApprovals } from "./commands/approvals.ts";
import { addAudit } from "./commands/audit.ts";
import { addClientPolicy } from "./commands/client-policy.ts";
import { addCompletion } from "./commands/completion.ts";
import { addConfigure } from "./commands/configure.ts";
import { addCredentials } from "./commands/credentials.ts";
import { addDashboard } from "./commands/dashboard.ts";
import { addDelegate } from "./commands/delegate.ts";
import { addDev } from "./commands/dev.ts";
import { addGrants } from "./commands/grants.ts";
import { addLogin } from "./commands/login.ts";
import { addKeys, addOrganizations } from "./commands/operator.ts";
import { addPartners } from "./commands/partners.ts";
import { addPeople } from "./commands/people.ts";
import { addProviders } from "./commands/providers.ts";
import { addResources } from "./commands/resources.ts";
import { addScaffold } from "./commands/scaffold.ts";
import { addSso } from "./commands/sso.ts";
import { addToken } from "./commands/token.ts";
import { addTrustRules } from "./commands/trust-rules.ts";
import { addWebhooks } from "./commands/webhooks.ts";

const GROUPS = [
  addDev,
  addDashboard,
  addLogin,
  addConfigure,
  addAgents,
  addCredentials,
  addTrustRules,
  addToken,
  addPeople,
  addSso,
  addGrants,
  addClientPolicy,
  addResources,
  addProviders,
  addAccounts,
  addPartners,
  addDelegate,
  addAccess,
  addApprovals,
  addApprovalPolicy,
  addWebhooks,
  addAudit,
  addOrganizations,
  addKeys,
  addScaffold,
  addCompletion,
];

/** Commander quotes what it does not understand, which may be a secret that was put in the wrong place. */
const withoutSecrets = (text: string): string =>
  text.replace(/\b(sk_live_|whsec_|rt_|eyJ)[\w.+/=-]+/g, "$1…").replace(/secret=.*/s, "secret=…'\n");

export function buildProgram(): Command {
  const program = new Command("agentidp")
    .description("An identity provider for AI agents")
    .version(manifest.version)
    .option("--profile <name>", "the saved login to use")
    .option("--json", "print JSON, for scripts")
    .option("--field <names>", "print only these fields of the result, or of each row of a list", (list) =>
      list.split(","),
    )
    .option("-y, --yes", "do not ask before what cannot be undone")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(withoutSecrets(text)) })
    .exitOverride();
  for (const add of GROUPS) add(program);
  return program;
}
