import type { ReactNode } from "react";
import { Link } from "wouter";
import { useFilters } from "../data/filters.ts";
import { Card, Page, Tabs } from "../ui/layout.tsx";
import { Code } from "../ui/values.tsx";
import { addressOf } from "./docs/addresses.ts";
import { SETUP, SNIPPETS } from "./snippets.ts";

const NAMES = Object.keys(SNIPPETS);

export function Sdks(): ReactNode {
  const { get, set } = useFilters();
  const current = NAMES.find((name) => name === get("tab")) ?? "TypeScript";
  const setup = SETUP[current];
  return (
    <Page
      title="SDKs"
      about="Each reads AGENTIDP_API_URL, AGENTIDP_CLIENT_ID and AGENTIDP_CLIENT_SECRET, and takes your organization's issuer as an option. Any OAuth 2.0 client works too."
    >
      <Tabs
        label="Language"
        tabs={Object.fromEntries(NAMES.map((name) => [name, name]))}
        current={current}
        onChoose={(tab) => set({ tab })}
      />
      {setup?.install && (
        <Card
          padded
          title="Install"
          about="From a checkout of AgentIdP, and not from a registry. Run npm ci there, and set AGENTIDP to its folder."
        >
          <Code what="The install command" wraps>
            {setup.install}
          </Code>
        </Card>
      )}
      {SNIPPETS[current]?.map(({ title, code }) => (
        <Card key={title} padded title={title}>
          <Code what={title}>{code}</Code>
        </Card>
      ))}
      {setup && (
        <Link href={addressOf(setup.page)} className="link justify-self-start">
          Read the full documentation
        </Link>
      )}
    </Page>
  );
}
