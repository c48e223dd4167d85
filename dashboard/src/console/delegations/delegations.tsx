import { Bot, GitFork, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { unprovenActorsOf } from "../../../../core/tokens/delegation-chains.ts";
import { BUILT_IN_SCOPES, isBuiltInScope, isDelegable } from "../../../../core/tokens/scopes.ts";
import { useFilters } from "../../data/filters.ts";
import { useAgentDirectory, useApi, useMe } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { SelectField, Tick } from "../../ui/form.tsx";
import { Card, Page } from "../../ui/layout.tsx";
import { Empty, Loaded, Notice } from "../../ui/states.tsx";
import { Mono, Status, Tags, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { Chain, Party } from "../chain.tsx";
import { AgentLink, nameOf } from "../names.tsx";
import { useResources } from "../resources.tsx";
import { ScopePicker } from "../scope-picker.tsx";
import { showSecret } from "../secrets.tsx";
import { type Branch, holderOf, readLinks, treesOf } from "./forest.ts";
import { RevokeLink } from "./revoke.tsx";

function DelegationFields(): ReactNode {
  const { partyId, can } = useSession();
  const directory = useAgentDirectory();
  const others = [...(directory?.values() ?? [])].filter(
    (agent) =>
      agent.status === "active" &&
      agent.agentId !== partyId &&
      (agent.acceptsDelegationFrom?.includes(partyId) ?? true),
  );
  const self = useMe().data ?? directory?.get(partyId);
  const resourceScopes = self?.scopes.filter((scope) => !isBuiltInScope(scope)) ?? [];
  const resources = useResources().filter(({ scopes }) => scopes.some((scope) => resourceScopes.includes(scope)));
  return (
    <>
      <p className="text-muted">The token acts for you, with only these scopes, and ends when your own does.</p>
      <SelectField
        name="delegatee_id"
        label="To"
        choices={others.map((agent) => [agent.agentId, nameOf(agent)] as const)}
      />
      <SelectField
        name="resource"
        label="For"
        optional
        hint="A resource that requires proven actors takes no token from this form. Use token exchange for it."
        choices={[["", "This API"], ...resources.map(({ identifier, name }) => [identifier, name] as const)]}
      />
      <ScopePicker
        name="scope"
        choices={[...BUILT_IN_SCOPES.filter((scope) => can(scope) && isDelegable(scope)), ...resourceScopes]}
      />
    </>
  );
}

function Delegate(): ReactNode {
  return (
    <ActionDialog
      label="Delegate"
      look="primary"
      icon={Plus}
      title="Delegate to an agent"
      run={async ({ delegations }, values) => {
        const link = {
          delegatee_id: values.text("delegatee_id"),
          scope: values.list("scope").join(" "),
          resource: values.optional("resource"),
        };
        showSecret("The delegated token", { Token: (await delegations.delegate(link)).token });
      }}
    >
      <DelegationFields />
    </ActionDialog>
  );
}

/** Each item draws the elbow that leads to it, and the trunk past it to the next. */
const ITEM =
  "relative pt-3 pl-2.5 sm:pl-7 before:absolute before:top-0 before:left-0 before:h-10 before:w-2.5 sm:before:w-7 before:rounded-bl-lg before:border-b before:border-l before:border-edge after:absolute after:inset-y-0 after:left-0 after:border-l after:border-edge last:after:hidden";

function Branches({ of, isTop }: { of: Branch[]; isTop?: boolean }): ReactNode {
  const { partyId, can } = useSession();
  return (
    <ul className="ml-1.5 sm:ml-4">
      {of.map(({ link, below }) => (
        <li key={link.chain_id} className={ITEM}>
          <div className="flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border px-3.5 py-2.5">
            <div className="min-w-0 max-sm:w-full sm:min-w-40">
              {isTop && link.chain.length > 2 ? (
                // The links above this one were not read, so the tree does not show them.
                <Chain of={holderOf(link)} />
              ) : (
                <Party
                  id={link.delegatee_id}
                  isUnproven={unprovenActorsOf(holderOf(link)).includes(link.delegatee_id)}
                />
              )}
              <div className="text-xs wrap-anywhere text-muted">
                {link.resources.join(", ") || "This API"}
                {link.status === "active" && (
                  <>
                    {" "}
                    · ends <Time at={link.expires_at} />
                  </>
                )}
              </div>
            </div>
            <div className="min-w-0 max-sm:w-full sm:min-w-40 sm:flex-1">
              <Tags of={link.scope.split(" ")} />
            </div>
            <Status is={link.status} />
            {link.status === "active" && (can("org:admin") || link.chain.slice(0, -1).includes(partyId)) && (
              <RevokeLink link={link} />
            )}
          </div>
          {below.length > 0 && <Branches of={below} />}
        </li>
      ))}
    </ul>
  );
}

export function Delegations(): ReactNode {
  const { can } = useSession();
  const { get, set } = useFilters();
  const status = get("ended") ? undefined : "active";
  const links = useApi(["delegations", status], (client) => readLinks(client, status), { keepsPrevious: true });
  return (
    <Page
      title="Delegations"
      about="Who acts for whom. Each link can only narrow the one above it. An unproven agent was only named, so its delegator may be using the token."
      actions={
        <div className="flex items-center gap-4">
          <Tick
            label="Show ended links"
            checked={!status}
            onChange={(event) => set({ ended: event.target.checked ? "shown" : undefined })}
          />
          {can("tokens:delegate", "agents:write") && <Delegate />}
        </div>
      }
    >
      <Loaded query={links}>
        {({ items, total }) => (
          <>
            {total > items.length && (
              <Notice tone="warn">
                These are the newest {items.length} of {total} links.
              </Notice>
            )}
            {total === 0 && (
              <Card>
                <Empty icon={GitFork} title="No delegations">
                  When an agent hands a sub-agent a token, the chain is drawn here.
                </Empty>
              </Card>
            )}
            {treesOf(items).map(([delegator, branches]) => (
              <Card key={delegator} padded>
                <h2 className="flex items-center gap-2.5 text-base">
                  <Bot aria-hidden className="size-8 shrink-0 rounded-lg bg-accent-soft p-1.5 text-accent" />
                  <AgentLink id={delegator} />
                </h2>
                <p className="mt-1 text-muted">
                  <Mono>{delegator}</Mono>
                </p>
                <Branches of={branches} isTop />
              </Card>
            ))}
          </>
        )}
      </Loaded>
    </Page>
  );
}
