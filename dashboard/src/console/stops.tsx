// Every stop by id. None of them reads first, since reads can be refused or down while stops still work.
import { Pause } from "lucide-react";
import type { ReactNode } from "react";
import type { AgentIdPClient } from "../../../sdk/typescript/src/index.ts";
import { useSession } from "../data/session.ts";
import { SelectField, TextField, type Values } from "../ui/form.tsx";
import { Card, Page } from "../ui/layout.tsx";
import { toast } from "../ui/toasts.tsx";
import { ActionDialog } from "./actions.tsx";
import { RevokeTokensTick } from "./agents/credentials.tsx";
import { DefaultLimitsCard } from "./agents/limits.tsx";
import { SuspendMany } from "./agents/suspend-many.tsx";
import { nameOf } from "./names.tsx";

const LOGINS = [
  ["credentials", "A secret"],
  ["agentKeys", "A key"],
  ["trustRules", "A trust rule"],
] as const;

function ClientIdField(): ReactNode {
  return (
    <TextField name="id" label="Client ID" hint="The agent logs in with it, and its tokens have it as client_id." />
  );
}

export function SuspendById({ small }: { small?: boolean }): ReactNode {
  return (
    <ActionDialog
      label="Suspend an agent"
      submitLabel="Suspend"
      small={small}
      look="danger"
      icon={Pause}
      title="Suspend the agent with this ID?"
      run={async ({ agents }, values) => toast(`${nameOf(await agents.suspend(values.text("id")))} is suspended.`)}
    >
      <ClientIdField />
      <p>Its tokens, delegations and leases end at once, and it gets no token until it is reactivated.</p>
    </ActionDialog>
  );
}

function revokeLogin(client: AgentIdPClient, values: Values): Promise<unknown> {
  const kind = values.text<(typeof LOGINS)[number][0]>("kind");
  const target = [
    values.text("id"),
    values.text("loginId"),
    { revokeTokens: values.isTicked("revokeTokens") },
  ] as const;
  return kind === "credentials" ? client.credentials.revoke(...target) : client[kind].remove(...target);
}

function OtherStops(): ReactNode {
  return (
    <>
      <ActionDialog
        label="Revoke tokens"
        look="danger"
        title="Revoke every token of the agent with this ID?"
        done="Its tokens have ended."
        run={({ agents }, values) => agents.revokeTokens(values.text("id"))}
      >
        <ClientIdField />
        <p>Its live tokens end at once, with all that were delegated from them. It can get new ones.</p>
      </ActionDialog>
      <ActionDialog
        label="Revoke a login"
        submitLabel="Revoke"
        look="danger"
        title="Revoke this secret, key or trust rule?"
        done="It is revoked."
        run={revokeLogin}
      >
        <ClientIdField />
        <SelectField name="kind" label="What to revoke" choices={LOGINS} />
        <TextField name="loginId" label="Its ID" />
        <RevokeTokensTick />
      </ActionDialog>
      <ActionDialog
        label="Revoke a link"
        submitLabel="Revoke"
        look="danger"
        title="Revoke the delegation link with this ID?"
        done="The link, and all below it, has ended."
        run={({ delegations }, values) => delegations.revoke(values.text("id"))}
      >
        <TextField name="id" label="Link ID" hint="Its token has it as jti." />
      </ActionDialog>
      <ActionDialog
        label="Decommission"
        look="danger"
        title="Decommission the agent with this ID?"
        done="The agent is decommissioned."
        run={({ agents }, values) => agents.decommission(values.text("id"))}
      >
        <ClientIdField />
        <p>This cannot be undone. Its tokens and credentials end for good. Its record and its audit trail stay.</p>
      </ActionDialog>
    </>
  );
}

export function Stops(): ReactNode {
  const isAdmin = useSession().can("org:admin");
  return (
    <Page
      title="Stops and limits"
      about="End what an agent is doing, and keep any one agent from taking the others' share."
    >
      <Card
        padded
        title="Stop by ID"
        about="These work when the day's calls are used up, and while the database is down."
      >
        <div className="flex flex-wrap gap-2">
          <SuspendById />
          {isAdmin && <SuspendMany />}
          <OtherStops />
        </div>
      </Card>
      {isAdmin && <DefaultLimitsCard />}
    </Page>
  );
}
