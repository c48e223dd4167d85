import type { ReactNode } from "react";
import type { Agent } from "../../../../sdk/typescript/src/index.ts";
import { Button } from "../../ui/button.tsx";
import { Tick } from "../../ui/form.tsx";
import { countOf } from "../../ui/format.ts";
import { toast } from "../../ui/toasts.tsx";
import { ActionDialog } from "../actions.tsx";
import { nameOf } from "../names.tsx";

/** By id. It outlives a change of page or filter, so the confirmation names every agent in it. */
export type Selection = ReadonlyMap<string, Agent>;

interface Props {
  selection: Selection;
  onChange: (selection: Selection) => void;
}

export function SelectionTick({
  selection,
  onChange,
  agents,
  label,
  isForAll,
}: Props & { agents: Agent[]; label: string; isForAll?: boolean }): ReactNode {
  function toggle(isTicked: boolean): void {
    const next = new Map(selection);
    for (const agent of agents) {
      if (isTicked) next.set(agent.agentId, agent);
      else next.delete(agent.agentId);
    }
    onChange(next);
  }
  return (
    <Tick
      label={<span className={isForAll ? "font-medium @[46rem]:sr-only" : "hidden"}>{isForAll && label}</span>}
      aria-label={label}
      disabled={agents.length === 0}
      checked={agents.length > 0 && agents.every(({ agentId }) => selection.has(agentId))}
      onChange={({ target }) => toggle(target.checked)}
    />
  );
}

export function SelectionBar({ selection, onChange }: Props): ReactNode {
  if (selection.size === 0) return null;
  const count = countOf(selection.size, "agent");
  return (
    <div className="card sticky bottom-4 flex flex-wrap items-center gap-2 p-3 shadow-lg">
      <span role="status" className="mr-auto font-medium">
        {selection.size} selected
      </span>
      <Button onClick={() => onChange(new Map())}>Clear</Button>
      <ActionDialog
        label="Suspend selected"
        submitLabel="Suspend"
        look="danger"
        title={`Suspend ${count}?`}
        run={async ({ agents }) => {
          const { suspended } = await agents.suspendMany({ agentIds: [...selection.keys()] });
          toast(`Suspended ${countOf(suspended, "agent")}.`);
          onChange(new Map());
        }}
      >
        <ul className="list-inside list-disc wrap-anywhere">
          {[...selection.values()].map((agent) => (
            <li key={agent.agentId}>{nameOf(agent)}</li>
          ))}
        </ul>
        <p>Their tokens, delegations and leases end at once, and they get no token until they are reactivated.</p>
      </ActionDialog>
    </div>
  );
}
