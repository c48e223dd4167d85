import { Pause, Play } from "lucide-react";
import type { ReactNode } from "react";
import type { Agent } from "../../../../sdk/typescript/src/index.ts";
import { useSession } from "../../data/session.ts";
import { Notice } from "../../ui/states.tsx";
import { ActionButton, ActionDialog } from "../actions.tsx";
import { nameOf } from "../names.tsx";
import { useMayStop } from "./permissions.ts";

/** `agent` is undefined where it could not be read. The stops need only its id. */
export function Switches({ agentId, agent }: { agentId: string; agent: Agent | undefined }): ReactNode {
  const session = useSession();
  const isAdmin = session.can("org:admin");
  const isSuspended = agent?.status === "suspended";
  const name = agent ? nameOf(agent) : `the agent ${agentId}`;
  const warning = session.partyId === agentId && (
    <Notice tone="warn">You are signed in as this agent, and will be signed out.</Notice>
  );
  if (!useMayStop(agent)) return null;
  return (
    <>
      <ActionDialog
        label="Revoke tokens"
        look="danger"
        title={`Revoke every token of ${name}?`}
        done="Its tokens have ended."
        run={({ agents }) => agents.revokeTokens(agentId)}
      >
        <p>Its live tokens end at once, with all that were delegated from them. It can get new ones.</p>
        {warning}
      </ActionDialog>
      {isSuspended && isAdmin && !agent.suspendedByAdmin && (
        <ActionButton
          label="Keep suspended"
          done={`Only an admin can reactivate ${name} now.`}
          run={({ agents }) => agents.suspend(agentId)}
        />
      )}
      {isSuspended && (isAdmin || !agent.suspendedByAdmin) && (
        <ActionButton
          label="Reactivate"
          look="primary"
          icon={Play}
          done={`${name} is active again.`}
          run={({ agents }) => agents.reactivate(agentId)}
        />
      )}
      {!isSuspended && (
        <ActionDialog
          label="Suspend"
          look="danger"
          icon={Pause}
          title={`Suspend ${name}?`}
          done={`${name} is suspended.`}
          run={({ agents }) => agents.suspend(agentId)}
        >
          <p>Its tokens, delegations and leases end at once, and it gets no token until it is reactivated.</p>
          {warning}
        </ActionDialog>
      )}
      <ActionDialog
        label="Decommission"
        look="danger"
        title={`Decommission ${name}?`}
        done={`${name} is decommissioned.`}
        run={({ agents }) => agents.decommission(agentId)}
      >
        <p>This cannot be undone. Its tokens and credentials end for good. Its record and its audit trail stay.</p>
        {warning}
      </ActionDialog>
    </>
  );
}
