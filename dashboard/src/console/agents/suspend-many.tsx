import { Pause } from "lucide-react";
import { type ReactNode, useState } from "react";
import { DEPLOYMENT_ENVS } from "../../../../core/agents/kinds.ts";
import type { AgentSelection } from "../../../../sdk/typescript/src/index.ts";
import { AreaField, SelectField, TextField, type Values } from "../../ui/form.tsx";
import { countOf } from "../../ui/format.ts";
import { toast } from "../../ui/toasts.tsx";
import { ActionDialog } from "../actions.tsx";

const WAYS = [
  ["agentIds", "Their IDs"],
  ["owner", "Their owner"],
  ["deploymentEnv", "Their environment"],
] as const;

function SelectionFields(): ReactNode {
  const [way, setWay] = useState("agentIds");
  return (
    <>
      <SelectField name="way" label="Choose them by" choices={WAYS} onChoose={setWay} />
      {way === "agentIds" && (
        <AreaField name="agentIds" label="Client IDs" mono hint="Up to 1,000, between spaces, commas or line ends." />
      )}
      {way === "owner" && <TextField name="owner" label="Owner" />}
      {way === "deploymentEnv" && <SelectField name="deploymentEnv" label="Environment" choices={DEPLOYMENT_ENVS} />}
    </>
  );
}

function readSelection(values: Values): AgentSelection {
  const way = values.text("way");
  return { [way]: way === "agentIds" ? [...new Set(values.list(way))] : values.text(way) };
}

export function SuspendMany(): ReactNode {
  return (
    <ActionDialog
      label="Suspend many"
      submitLabel="Suspend"
      look="danger"
      icon={Pause}
      title="Suspend all of these agents?"
      run={async ({ agents }, values) => {
        const { suspended, unknownAgentIds } = await agents.suspendMany(readSelection(values));
        const outcome = `Suspended ${countOf(suspended, "agent")}.`;
        // As a failure, so that the dialog stays open and a mistyped id can be put right.
        if (unknownAgentIds) throw new Error(`${outcome} These IDs name no agent: ${unknownAgentIds.join(", ")}`);
        toast(outcome);
      }}
    >
      <SelectionFields />
      <p>Their tokens, delegations and leases end at once. If you are signed in as one of them, it is left out.</p>
    </ActionDialog>
  );
}
