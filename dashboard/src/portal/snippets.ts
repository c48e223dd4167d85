export interface Snippet {
  title: string;
  code: string;
}

export const CURL_TOKEN = `curl -s -u "$AGENTIDP_CLIENT_ID:$AGENTIDP_CLIENT_SECRET" \\
  -d grant_type=client_credentials "$AGENTIDP_ORGANIZATION_ISSUER/token"`;

const NEW_CLIENT =
  "const client = AgentIdPClient.fromEnv(process.env, {\n  organizationIssuer: process.env.AGENTIDP_ORGANIZATION_ISSUER,\n});";

/** How each is installed from a checkout, whose folder is in `$AGENTIDP`, and the page that says more. */
export const SETUP: Record<string, { install?: string; page: string }> = {
  TypeScript: {
    install: 'npm install "$(npm pack --silent "$AGENTIDP/sdk/typescript")"',
    page: "sdk/typescript/README.md",
  },
  Python: { install: 'pip install "$AGENTIDP/sdk/python"', page: "sdk/python/README.md" },
  Go: {
    install: 'go mod edit -require agentidp@v0.0.0 -replace "agentidp=$AGENTIDP/sdk/go"\ngo mod tidy',
    page: "sdk/go/README.md",
  },
  Java: {
    install: 'mvn -f "$AGENTIDP/sdk/java" install\n# Then depend on agentidp:agentidp-sdk:0.1.0',
    page: "sdk/java/README.md",
  },
  Rust: {
    install:
      'cargo add --path "$AGENTIDP/sdk/rust"\ncargo add futures-util tokio --features tokio/macros,tokio/rt-multi-thread',
    page: "sdk/rust/README.md",
  },
  "Command line": { install: 'cd "$AGENTIDP" && npx agentidp --help', page: "docs/reference/cli.md" },
  curl: { page: "docs/reference/tokens.md" },
};

export const SNIPPETS: Record<string, Snippet[]> = {
  TypeScript: [
    {
      title: "Manage agents",
      code: `import { AgentIdPClient } from "@agentidp/sdk";

${NEW_CLIENT}
for await (const agent of client.agents.list({ status: "active" })) console.log(agent.email);`,
    },
    {
      title: "Call an API, with tokens and DPoP proofs taken care of",
      code: `import { AgentIdPClient } from "@agentidp/sdk";

${NEW_CLIENT}
const files = client.fetch("https://files.example.com");
export const readReports = () => files("/reports");`,
    },
    {
      title: "Protect an API or an MCP server",
      code: `import { AgentIdPClient } from "@agentidp/sdk";
import { protect, Verifier } from "@agentidp/sdk/hono";
import { Hono } from "hono";

${NEW_CLIENT}
// Register this resource with requireProvenActor: true.
const verifier = new Verifier({ resource: "https://files.example.com", client });
export const app = new Hono().use(protect(verifier, "files:read"));
app.get("/reports", (c) => c.json({ caller: c.var.agent.provenAgentId }));`,
    },
  ],
  Python: [
    {
      title: "List agents",
      code: `import os

from agentidp import AgentIdPClient

issuer = os.environ["AGENTIDP_ORGANIZATION_ISSUER"]
with AgentIdPClient.from_env(organization_issuer=issuer) as client:
    for agent in client.agents.iterate(status="active"):
        print(agent.email)`,
    },
  ],
  Go: [
    {
      title: "List agents",
      code: `package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"agentidp"
)

func main() {
	issuer := os.Getenv("AGENTIDP_ORGANIZATION_ISSUER")
	client, err := agentidp.FromEnv(agentidp.WithOrganizationIssuer(issuer))
	if err != nil {
		log.Fatal(err)
	}
	for agent, err := range client.Agents.All(context.Background(), agentidp.AgentQuery{Status: "active"}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(agent.Email)
	}
}`,
    },
  ],
  Java: [
    {
      title: "List agents",
      code: `import agentidp.AgentIdPClient;
import agentidp.model.AgentQuery;

public class Snippet {
  public static void main(String[] arguments) {
    String issuer = System.getenv("AGENTIDP_ORGANIZATION_ISSUER");
    AgentIdPClient client = AgentIdPClient.fromEnv().organizationIssuer(issuer).build();
    client.agents().all(new AgentQuery().status("active")).forEach(agent -> System.out.println(agent.email()));
  }
}`,
    },
  ],
  Rust: [
    {
      title: "List agents",
      code: `use futures_util::TryStreamExt;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let issuer = std::env::var("AGENTIDP_ORGANIZATION_ISSUER")?;
    let client = agentidp::Builder::from_env()?.organization_issuer(issuer).build()?;
    let mut agents = client.agents().all(&Default::default());
    while let Some(agent) = agents.try_next().await? {
        println!("{}", agent.email);
    }
    Ok(())
}`,
    },
  ],
  "Command line": [
    {
      title: "Register an agent, and give it a secret",
      code: `npx agentidp agents register screener@example.com --owner talent-team\nnpx agentidp credentials generate screener@example.com`,
    },
    { title: "Get a token from your organization's issuer", code: "npx agentidp token get --organization-issuer" },
    { title: "Stop it", code: "npx agentidp agents suspend screener@example.com" },
  ],
  curl: [{ title: "Get a token", code: CURL_TOKEN }],
};
