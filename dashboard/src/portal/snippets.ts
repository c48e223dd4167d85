export interface Snippet {
  title: string;
  code: string;
}

export const CURL_TOKEN = `curl -s -u "$AGENTIDP_CLIENT_ID:$AGENTIDP_CLIENT_SECRET" \\
  -d grant_type=client_credentials "$AGENTIDP_API_URL/api/v1/token"`;

export const SNIPPETS: Record<string, Snippet[]> = {
  TypeScript: [
    {
      title: "Manage agents",
      code: `import { AgentIdPClient } from "@agentidp/sdk";

const client = AgentIdPClient.fromEnv();
for await (const agent of client.agents.list({ status: "active" })) console.log(agent.email);`,
    },
    {
      title: "Call an API, with tokens and DPoP proofs taken care of",
      code: `import { AgentIdPClient } from "@agentidp/sdk";

const files = AgentIdPClient.fromEnv().fetch("https://files.example.com");
export const readReports = () => files("/reports");`,
    },
    {
      title: "Protect an API or an MCP server",
      code: `import { protect, Verifier } from "@agentidp/sdk/hono";
import { Hono } from "hono";

// Register this resource with requireProvenActor: true.
const verifier = new Verifier({ resource: "https://files.example.com" });
export const app = new Hono().use(protect(verifier, "files:read"));
app.get("/reports", (c) => c.json({ caller: c.var.agent.provenAgentId }));`,
    },
  ],
  Python: [
    {
      title: "List agents",
      code: `from agentidp import AgentIdPClient

with AgentIdPClient.from_env() as client:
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

	"agentidp"
)

func main() {
	client, err := agentidp.FromEnv()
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
    AgentIdPClient client = AgentIdPClient.fromEnv().build();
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
async fn main() -> agentidp::Result<()> {
    let client = agentidp::Client::from_env()?;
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
    { title: "Stop it", code: "npx agentidp agents suspend screener@example.com" },
  ],
  curl: [{ title: "Get a token", code: CURL_TOKEN }],
};
