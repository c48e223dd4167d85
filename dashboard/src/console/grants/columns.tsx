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

function OnwardCalls({ calls }: { calls: NonNullable<Grant["onward"]> }): ReactNode {
  return (
    <ul
      aria-label="Calls onward"
      className="mt-2 grid min-w-40 grid-cols-1 gap-2 border-l-2 pl-2.5 text-xs wrap-anywhere"
    >
      {calls.map(({ from, resource, scopes }) => (
        <li key={`${from} ${resource}`}>
          <p className="mb-1 text-muted">
            {from} may call <span className="text-ink">{resource}</span>
          </p>
          <Tags of={scopes} />
        </li>
      ))}
    </ul>
  );
}

export const GRANT_COLUMNS = {
  Client: ({ clientName, clientKind, hosts, partnerId }) => (
    <Lines below={[...hosts, partnerId ? "Given by a partner" : KINDS[clientKind]].join(" · ")}>
      <ForeignText>{clientName}</ForeignText>
    </Lines>
  ),
  Resource: ({ resource }) => <div className="min-w-32 wrap-anywhere">{resource ?? "AgentIdP itself"}</div>,
  Scopes: ({ scopes, onward }) => (
    <div>
      <Tags of={scopes} />
      {onward && <OnwardCalls calls={onward} />}
    </div>
  ),
  Given: ({ createdAt }) => <Time at={createdAt} />,
  "Last used": ({ lastUsedAt }) => <Time at={lastUsedAt} />,
} satisfies Record<string, (grant: Grant) => ReactNode>;
