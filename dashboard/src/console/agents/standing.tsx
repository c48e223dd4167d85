import { type ReactNode, useState } from "react";
import type { Agent, AgentChanges } from "../../../../sdk/typescript/src/index.ts";
import { useSession } from "../../data/session.ts";
import { Facts } from "../../ui/layout.tsx";
import { Notice } from "../../ui/states.tsx";
import { Tags } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { nameOf } from "../names.tsx";
import { useMayChange } from "./permissions.ts";

const LABELS = { agentType: "Type", deploymentEnv: "Environment", owner: "Owner", capabilities: "Capabilities" };

type Attribute = keyof typeof LABELS;

/** It keeps the values that it first showed, so a change that is made meanwhile is never confirmed unseen. */
function ShownValues({ agent, attributes }: { agent: Agent; attributes: Attribute[] }): ReactNode {
  const [shown] = useState(() => attributes.map((name) => [name, agent[name]] as const));
  return (
    <>
      <Facts facts={Object.fromEntries(shown.map(([name, value]) => [LABELS[name], <Tags of={[value].flat()} />]))} />
      <input type="hidden" name="shown" value={JSON.stringify(Object.fromEntries(shown))} />
    </>
  );
}

function Unconfirmed({ agent, attributes }: { agent: Agent; attributes: Attribute[] }): ReactNode {
  const isAdmin = useSession().can("org:admin");
  const mayConfirm = useMayChange(agent) && isAdmin;
  return (
    <Notice tone="warn">
      <p>
        A non-admin changed this agent's {attributes.map((name) => LABELS[name].toLowerCase()).join(", ")}. No rule
        approves a request by that until an admin confirms it.
      </p>
      {mayConfirm && (
        <div className="mt-2 text-ink">
          <ActionDialog
            label="Confirm"
            small
            title={`Let access rules trust these values for ${nameOf(agent)}?`}
            done="Confirmed."
            run={({ agents }, values) => agents.update(agent.agentId, values.json("shown") as AgentChanges)}
          >
            <ShownValues agent={agent} attributes={attributes} />
          </ActionDialog>
        </div>
      )}
    </Notice>
  );
}

/** What about an agent waits for an admin. */
export function Standing({ agent }: { agent: Agent }): ReactNode {
  return (
    <>
      {agent.status === "suspended" && (
        <Notice tone="warn">
          {agent.suspendedByAdmin
            ? "An admin suspended this agent, so only an admin can reactivate it."
            : "A non-admin suspended this agent, so another agent with agents:write can reactivate it."}
        </Notice>
      )}
      {agent.unconfirmedAttributes && <Unconfirmed agent={agent} attributes={agent.unconfirmedAttributes} />}
    </>
  );
}
