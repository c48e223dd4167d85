import type { ReactNode } from "react";
import { type Holder, provenAgentOf, unprovenActorsOf } from "../../../core/tokens/delegation-chains.ts";
import { Notice } from "../ui/states.tsx";
import { Badge, Mono } from "../ui/values.tsx";
import { AgentLink, useNames } from "./names.tsx";

export function Party({ id, isUnproven }: { id: string; isUnproven?: boolean }): ReactNode {
  return (
    <>
      <AgentLink id={id} /> {isUnproven && <Badge tone="warn">Unproven</Badge>}
      <div className="font-normal text-muted">
        <Mono>{id}</Mono>
      </div>
    </>
  );
}

/** Everyone from the first delegator to the holder. It shows ids, because an agent can choose its own name. */
export function Chain({ of }: { of: Holder }): ReactNode {
  const unproven = unprovenActorsOf(of);
  return (
    <ol aria-label="Delegation chain" className="grid grid-cols-1 gap-1.5">
      {(of.chain ?? [of.agentId]).map((id, index) => (
        <li key={index}>
          {index > 0 && <span className="font-normal text-muted">to </span>}
          <Party id={id} isUnproven={unproven.includes(id)} />
        </li>
      ))}
    </ol>
  );
}

export function UnprovenNotice({ of }: { of: Holder }): ReactNode {
  const name = useNames();
  const proven = provenAgentOf(of);
  if (proven === of.agentId) return null;
  return (
    <Notice tone="warn">
      {name(of.agentId)} was only named by a delegator, and has not authenticated. The caller may be {name(proven)} (
      <Mono>{proven}</Mono>).
    </Notice>
  );
}
