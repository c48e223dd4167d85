// What a person's own list of grants shares with the admins' list.
import type { ReactNode } from "react";
import type { Grant } from "../../../../sdk/typescript/src/index.ts";
import { ForeignText } from "../../ui/foreign-text.tsx";
import { Lines, Tags, Time } from "../../ui/values.tsx";

const KINDS: Record<Grant["clientKind"], string> = {
  agent: "An agent",
  document: "Has a metadata document",
  registered: "Registered itself",
  cli: "The command line",
};

export const GRANT_COLUMNS = {
  Client: ({ clientName, clientKind, hosts, partnerId }) => (
    <Lines below={[...hosts, partnerId ? "Given by a partner" : KINDS[clientKind]].join(" · ")}>
      <ForeignText>{clientName}</ForeignText>
    </Lines>
  ),
  Resource: ({ resource }) => <div className="min-w-32 wrap-anywhere">{resource ?? "AgentIdP itself"}</div>,
  Scopes: ({ scopes }) => <Tags of={scopes} />,
  Given: ({ createdAt }) => <Time at={createdAt} />,
  "Last used": ({ lastUsedAt }) => <Time at={lastUsedAt} />,
} satisfies Record<string, (grant: Grant) => ReactNode>;
