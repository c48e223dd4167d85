import { Bot, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import { AGENT_STATUSES, AGENT_TYPES, DEPLOYMENT_ENVS } from "../../../../core/agents/kinds.ts";
import type { Agent, Query } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { ChoiceFilter, FilterBar, TextFilter } from "../../ui/filter-bar.tsx";
import { humanize } from "../../ui/format.ts";
import { Card, Page } from "../../ui/layout.tsx";
import { Empty } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Badge, Lines, Status, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { nameOf } from "../names.tsx";
import { AgentFields, readAgentFields, ScopeTicks } from "./fields.tsx";
import { type Selection, SelectionBar, SelectionTick } from "./selection.tsx";
import { SuspendMany } from "./suspend-many.tsx";

function Register(): ReactNode {
  const [, navigate] = useLocation();
  return (
    <ActionDialog
      label="Register agent"
      title="Register an agent"
      submitLabel="Register"
      look="primary"
      icon={Plus}
      wide
      done="The agent is registered. Give it a credential next."
      run={async ({ agents }, values) => {
        const { agentId } = await agents.register({
          ...readAgentFields(values),
          email: values.text("email"),
          scopes: values.list("scopes"),
        });
        navigate(`/agents/${agentId}`);
      }}
    >
      <AgentFields />
      <ScopeTicks ticked={["agents:read"]} />
    </ActionDialog>
  );
}

export function Agents(): ReactNode {
  const { can, partyId } = useSession();
  const { get, page } = useFilters();
  const query: Query<"listAgents"> = {
    q: get("q"),
    owner: get("owner"),
    status: get("status"),
    agentType: get("type"),
    deploymentEnv: get("env"),
    page,
  };
  const found = useApi(["agents", query], ({ agents }) => agents.list({ ...query, include: "lastActiveAt" }), {
    keepsPrevious: true,
  });
  const [selection, onChange] = useState<Selection>(new Map());
  const canBeSuspended = ({ agentId, status }: Agent): boolean => status === "active" && agentId !== partyId;
  const tick = (label: string, agents: Agent[], isForAll?: boolean): ReactNode => (
    <SelectionTick {...{ selection, onChange, label, isForAll }} agents={agents.filter(canBeSuspended)} />
  );
  return (
    <Page
      title="Agents"
      about="Each has its own identity, credentials and kill switch."
      actions={
        <>
          {can("org:admin") && <SuspendMany />}
          {can("agents:write") && <Register />}
        </>
      }
    >
      <Card>
        <FilterBar
          more={
            <>
              <TextFilter name="owner" label="Owner" narrow />
              <ChoiceFilter name="status" label="Status" choices={AGENT_STATUSES} />
              <ChoiceFilter name="type" label="Type" choices={AGENT_TYPES} />
              <ChoiceFilter name="env" label="Environment" choices={DEPLOYMENT_ENVS} />
            </>
          }
        >
          <TextFilter name="q" label="Search agents" />
        </FilterBar>
        <PagedTable
          label="Agents"
          query={found}
          ticks={
            can("org:admin") && {
              all: tick("Select all on this page", found.data?.data ?? [], true),
              of: (agent) => tick(`Select ${nameOf(agent)}`, [agent]),
            }
          }
          idOf={({ agentId }) => agentId}
          columns={{
            Agent: (agent) => (
              <Lines below={agent.name && agent.email}>
                <Link href={`/agents/${agent.agentId}`} className="link">
                  {nameOf(agent)}
                </Link>
              </Lines>
            ),
            Status: ({ status, suspendedByAdmin, unconfirmedAttributes }) => (
              <div className="flex flex-wrap items-center gap-1">
                <Status is={status} />
                {suspendedByAdmin && <Badge>By an admin</Badge>}
                {unconfirmedAttributes && <Badge tone="warn">Unconfirmed change</Badge>}
              </div>
            ),
            "Last active": ({ lastActiveAt }) => <Time at={lastActiveAt} none="No token on record" />,
            Type: ({ agentType }) => humanize(agentType),
            Environment: ({ deploymentEnv }) => humanize(deploymentEnv),
            Owner: ({ owner }) => <div className="min-w-24 wrap-anywhere">{owner}</div>,
          }}
          empty={
            <Empty icon={Bot} title="No agent matches">
              Try another search, or fewer filters.
            </Empty>
          }
        />
      </Card>
      <SelectionBar {...{ selection, onChange }} />
    </Page>
  );
}
