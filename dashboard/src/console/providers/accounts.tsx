// What the admin's list of connected accounts and a person's own have in common.
import type { ReactNode } from "react";
import type { ConnectedAccount } from "../../../../sdk/typescript/src/index.ts";
import { ForeignText } from "../../ui/foreign-text.tsx";
import { Badge, Muted, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";

export function AccountStatus({ status }: ConnectedAccount): ReactNode {
  return status === "connected" ? <Badge tone="good">Connected</Badge> : <Badge tone="warn">Needs connecting</Badge>;
}

export function UsedBy({ usedBy }: ConnectedAccount): ReactNode {
  if (usedBy.length === 0) return <Muted>No agent has used it</Muted>;
  return (
    <ul className="wrap-anywhere">
      {usedBy.map(({ agentId, name, email, lastUsedAt }) => (
        <li key={agentId} title={email}>
          Used by <ForeignText>{name ?? email}</ForeignText>{" "}
          <Muted>
            <Time at={lastUsedAt} />
          </Muted>
        </li>
      ))}
    </ul>
  );
}

export function Disconnect({ accountId, providerName }: ConnectedAccount): ReactNode {
  return (
    <ActionDialog
      label="Disconnect"
      small
      look="danger"
      title="Disconnect this account?"
      done="The account is disconnected."
      run={({ connectedAccounts }) => connectedAccounts.disconnect(accountId)}
    >
      <p className="wrap-anywhere">
        No agent gets a token for it from now on. One that an agent has already lives until{" "}
        <ForeignText>{providerName}</ForeignText> ends it, which it is asked to do if it takes such requests.
      </p>
    </ActionDialog>
  );
}
