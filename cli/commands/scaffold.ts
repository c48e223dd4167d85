import { cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { ADMIN_SCOPE } from "../../core/tokens/scopes.ts";
import { asAgent } from "../connection.ts";
import { CliError, EXIT } from "../failure.ts";
import { words } from "../options.ts";
import { note, printRecord } from "../output.ts";
import { NEW_AGENT_DEFAULTS } from "../import/columns.ts";

const SDK = path.resolve(import.meta.dirname, "../../sdk/typescript");
const VENDORED_SDK = "vendor/agentidp-sdk";

const AGENT = `import { AgentIdPClient } from "@agentidp/sdk";

const client = AgentIdPClient.fromEnv(process.env, {
  organizationIssuer: process.env.AGENTIDP_ORGANIZATION_ISSUER,
});
const { client_id, scope } = await client.agents.self();
console.log(\`I am the agent \${client_id}, and my token allows: \${scope}\`);

// To call an API that is registered as a resource, and whose scopes this agent has:
//   const files = client.fetch("https://files.example.com");
//   console.log(await (await files("/reports")).json());
`;

const README = `# An agent

\`npm install && npm start\` logs in to AgentIdP. Its secret is in \`.env\`, which git ignores, and its code in \`agent.js\`.
`;

interface Options {
  email?: string;
  owner: string;
  scopes?: string[];
}

function writeStarter(folder: string, name: string): void {
  const manifest = {
    name,
    private: true,
    type: "module",
    scripts: { start: "node --env-file=.env agent.js" },
    dependencies: { "@agentidp/sdk": `file:${VENDORED_SDK}` },
  };
  const files = {
    "package.json": `${JSON.stringify(manifest, null, 2)}\n`,
    "agent.js": AGENT,
    "README.md": README,
    ".gitignore": ".env\nnode_modules/\n",
  };
  for (const [file, text] of Object.entries(files)) writeFileSync(path.join(folder, file), text);
  // A copy, so that the agent has the SDK that goes with this version of the server.
  for (const part of ["package.json", "dist"])
    cpSync(path.join(SDK, part), path.join(folder, VENDORED_SDK, part), { recursive: true });
}

export function addScaffold(program: Command): void {
  program
    .command("scaffold <folder>")
    .description("register an agent, and write a starter project that logs in as it")
    .option("--email <email>", "its email (default: the folder's name, at agents.invalid)")
    .option("--owner <owner>", "the team that answers for it", "developers")
    .option("--scopes <list>", "the most that it can be granted", words)
    .action(async (folder: string, { email, ...fields }: Options, command: Command) => {
      if (existsSync(folder) && readdirSync(folder).length > 0)
        throw new CliError(`${folder} is not empty`, EXIT.conflict);
      const name =
        path
          .basename(path.resolve(folder))
          .toLowerCase()
          .match(/[a-z0-9]+/g)
          ?.join("-") ?? "agent";
      const client = asAgent(command);
      // Checked first: without this scope the agent would be registered but get no secret, and its email be taken for
      // good.
      if (!(await client.tokens.get()).scopes.includes(ADMIN_SCOPE))
        throw new CliError(`This login lacks the scope ${ADMIN_SCOPE}, to give an agent a secret`, EXIT.notAllowed);
      const { issuer } = await client.organizations.own();
      // The folder is made first, so that no agent is registered for a folder that cannot be made.
      mkdirSync(folder, { recursive: true });
      const agent = await client.agents.register({
        ...NEW_AGENT_DEFAULTS,
        ...fields,
        name,
        email: email ?? `${name}@agents.invalid`,
      });
      const { clientId, clientSecret } = await client.credentials.generate(agent.agentId);
      const variables = [
        `AGENTIDP_API_URL=${client.baseUrl}`,
        `AGENTIDP_ORGANIZATION_ISSUER=${issuer}`,
        `AGENTIDP_CLIENT_ID=${clientId}`,
        `AGENTIDP_CLIENT_SECRET=${clientSecret}`,
      ];
      writeFileSync(path.join(folder, ".env"), `${variables.join("\n")}\n`, { mode: 0o600 });
      writeStarter(folder, name);
      printRecord(command, { agentId: agent.agentId, email: agent.email, folder: path.resolve(folder) });
      note("In that folder, run: npm install && npm start");
    });
}
