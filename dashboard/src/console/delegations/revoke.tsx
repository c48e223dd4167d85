import { type ReactNode, useId } from "react";
import type { Delegation } from "../../../../sdk/typescript/src/index.ts";
import { useApi } from "../../data/queries.ts";
import { countOf } from "../../ui/format.ts";
import { Loaded, Notice } from "../../ui/states.tsx";
import { Tags } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { Chain } from "../chain.tsx";
import { useNames } from "../names.tsx";
import { branchesOf, flatten, holderOf, readLinks } from "./forest.ts";

/** Read afresh for each dialog, since links may have been added below since the page was drawn. */
function Consequences({ link }: { link: Delegation }): ReactNode {
  const name = useNames();
  return (
    <Loaded query={useApi(["delegations", useId()], (client) => readLinks(client, "active"))}>
      {({ items, total }) => {
        const ending = flatten(branchesOf(items).get(link.chain_id) ?? { link, below: [] });
        return (
          <>
            <p>This ends {countOf(ending.length, "token")} at once:</p>
            <ul
              aria-label="What will end"
              tabIndex={0}
              className="grid max-h-72 gap-2.5 overflow-y-auto rounded-lg border p-3"
            >
              {ending.map(({ chain_id, delegator_id, delegatee_id, scope }) => (
                <li key={chain_id} className="grid gap-1 wrap-anywhere">
                  <span>
                    <strong className="font-medium">{name(delegatee_id)}</strong>, from {name(delegator_id)}
                  </span>
                  <Tags of={scope.split(" ")} />
                </li>
              ))}
            </ul>
            {total > items.length && (
              <Notice tone="warn">
                Only the newest {items.length} of {total} links were read, so more may end.
              </Notice>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

export function RevokeLink({ link }: { link: Delegation }): ReactNode {
  const name = useNames();
  return (
    <ActionDialog
      label="Revoke"
      small
      look="danger"
      title={`Revoke the link from ${name(link.delegator_id)} to ${name(link.delegatee_id)}?`}
      done="The link, and all below it, has ended."
      run={({ delegations }) => delegations.revoke(link.chain_id)}
    >
      <Chain of={holderOf(link)} />
      <Consequences link={link} />
    </ActionDialog>
  );
}
