import { type ReactNode, useState } from "react";
import type { Agent } from "../../../../sdk/typescript/src/index.ts";
import { guardedChangesTo } from "../../data/changes.ts";
import { useAgentDirectory } from "../../data/queries.ts";
import { Tick, Ticks } from "../../ui/form.tsx";
import { shortId } from "../../ui/format.ts";
import { Card } from "../../ui/layout.tsx";
import { EditDialog } from "../actions.tsx";
import { Party } from "../chain.tsx";
import { nameOf, useNames } from "../names.tsx";
import { useMayRestrict } from "./permissions.ts";

function DelegatorFields({ agent }: { agent: Agent }): ReactNode {
  const name = useNames();
  const [acceptsAny, setAcceptsAny] = useState(!agent.acceptsDelegationFrom);
  const others = [...(useAgentDirectory()?.values() ?? [])].filter(
    (other) => other.agentId !== agent.agentId && other.status === "active",
  );
  return (
    <>
      <Tick
        name="acceptsAny"
        label="Any agent of the organization"
        checked={acceptsAny}
        onChange={({ target }) => setAcceptsAny(target.checked)}
      />
      {!acceptsAny && (
        <Ticks
          name="acceptsDelegationFrom"
          label="Only these agents"
          choices={others.map(({ agentId }) => agentId)}
          ticked={agent.acceptsDelegationFrom ?? []}
          nameOf={(id) => `${name(id)} (${shortId(id)})`}
        />
      )}
    </>
  );
}

/** Who may name this agent in a delegated token. */
export function DelegatorsCard({ agent }: { agent: Agent }): ReactNode {
  const accepted = agent.acceptsDelegationFrom;
  const edit = (
    <EditDialog
      label="Choose"
      small
      title={`Choose who may delegate to ${nameOf(agent)}`}
      run={({ agents }, values) => {
        const acceptsDelegationFrom = values.isTicked("acceptsAny") ? null : values.list("acceptsDelegationFrom");
        return agents.update(agent.agentId, guardedChangesTo(agent, { acceptsDelegationFrom }));
      }}
    >
      <DelegatorFields agent={agent} />
    </EditDialog>
  );
  return (
    <Card padded title="Accepts delegation from" actions={useMayRestrict(agent) && edit}>
      {accepted?.length ? (
        <ul className="grid grid-cols-1 gap-1.5">
          {accepted.map((id) => (
            <li key={id}>
              <Party id={id} />
            </li>
          ))}
        </ul>
      ) : (
        <p>{accepted ? "No agent" : "Any agent of the organization"}</p>
      )}
    </Card>
  );
}
