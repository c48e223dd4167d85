import type { ReactNode } from "react";
import { useFilters } from "../data/filters.ts";
import { Card, Page, Tabs } from "../ui/layout.tsx";
import { Code } from "../ui/values.tsx";
import { SNIPPETS } from "./snippets.ts";

const NAMES = Object.keys(SNIPPETS);

export function Sdks(): ReactNode {
  const { get, set } = useFilters();
  const current = NAMES.find((name) => name === get("tab")) ?? "TypeScript";
  return (
    <Page
      title="SDKs"
      about="Each reads AGENTIDP_API_URL, AGENTIDP_CLIENT_ID and AGENTIDP_CLIENT_SECRET, and takes your organization's issuer as an option. They are installed from AgentIdP's repository, and not from a registry. Any OAuth 2.0 client works too."
    >
      <Tabs
        label="Language"
        tabs={Object.fromEntries(NAMES.map((name) => [name, name]))}
        current={current}
        onChoose={(tab) => set({ tab })}
      />
      {SNIPPETS[current]?.map(({ title, code }) => (
        <Card key={title} padded title={title}>
          <Code what={title}>{code}</Code>
        </Card>
      ))}
    </Page>
  );
}
