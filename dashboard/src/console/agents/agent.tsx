import { Pause, Play } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { Agent } from "../../../../sdk/typescript/src/index.ts";
import { changesTo } from "../../data/changes.ts";
import { useFilters } from "../../data/filters.ts";
import { useAgentDirectory, useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { Ticks } from "../../ui/form.tsx";
import { formatTime, humanize } from "../../ui/format.ts";
import { BackLink, Card, Facts, Page, Tabs } from "../../ui/layout.tsx";
import { Loaded, Notice } from "../../ui/states.tsx";
import { Address, Copyable, Json, Status, Tags } from "../../ui/values.tsx";
import { ActionButton, ActionDialog } from "../actions.tsx";
import { EventTable } from "../audit/events.tsx";
import { nameOf, useNames } from "../names.tsx";
import { Credentials } from "./credentials.tsx";
import { AgentFields, readAgentFields, ScopeTicks } from "./fields.tsx";
import { Keys, TrustRules } from "./other-logins.tsx";

interface Props {
  agent: Agent;
}

/** As the policy has it: without org:admin, a caller cannot change an agent that holds a scope which it lacks. */
function useMayChange(agent: Agent): boolean {
  const { can } = useSession();
  return (
    agent.status !== "decommissioned" && can("agents:write") && agent.scopes.every((scope) => can("org:admin", scope))
  );
}

function Switches({ agent }: Props): ReactNode {
  const { agentId } = agent;
  const name = nameOf(agent);
  const warning = useSession().agentId === agentId && (
    <Notice tone="warn">You are signed in as this agent, and will be signed out.</Notice>
  );
  if (!useMayChange(agent)) return null;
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
      {agent.status === "suspended" ? (
        <ActionButton
          label="Reactivate"
          look="primary"
          icon={Play}
          done={`${name} is active again.`}
          run={({ agents }) => agents.reactivate(agentId)}
        />
      ) : (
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

function Details({ agent }: Props): ReactNode {
  const { agentId } = agent;
  const mayChange = useMayChange(agent);
  const name = useNames();
  const others = [...(useAgentDirectory()?.values() ?? [])].filter(
    (other) => other.agentId !== agentId && other.status === "active",
  );
  const edit = (
    <ActionDialog
      label="Edit"
      small
      wide
      title={`Edit ${nameOf(agent)}`}
      submitLabel="Save"
      done="Saved."
      run={({ agents }, values) => agents.update(agentId, changesTo(agent, readAgentFields(values)))}
    >
      <AgentFields agent={agent} />
    </ActionDialog>
  );
  const editScopes = (
    <ActionDialog
      label="Change"
      small
      title={`Change what ${nameOf(agent)} may do`}
      submitLabel="Save"
      done="Saved."
      run={({ agents }, values) =>
        agents.update(
          agentId,
          changesTo(agent, { scopes: values.list("scopes"), mayDelegateTo: values.list("mayDelegateTo") }),
        )
      }
    >
      <ScopeTicks ticked={agent.scopes} />
      <Notice tone="warn">Taking a scope away ends this agent's live tokens.</Notice>
      {others.length + agent.mayDelegateTo.length > 0 && (
        <Ticks
          name="mayDelegateTo"
          label="Agents that may exchange its tokens"
          choices={others.map((other) => other.agentId)}
          ticked={agent.mayDelegateTo}
          nameOf={name}
        />
      )}
    </ActionDialog>
  );
  return (
    <div className="grid grid-cols-1 items-start gap-5 xl:grid-cols-[3fr_2fr]">
      <Card padded title="Details" actions={mayChange && edit}>
        <Facts
          facts={{
            "Client ID": <Copyable text={agentId} what="the client ID" />,
            Email: agent.email,
            Description: agent.description,
            Owner: agent.owner,
            Type: humanize(agent.agentType),
            Environment: humanize(agent.deploymentEnv),
            Version: agent.version,
            Capabilities: <Tags of={agent.capabilities} />,
            Endpoint: agent.endpoint && <Address url={agent.endpoint} />,
            Marketplace: agent.isPublic ? "Listed" : "Private",
            Registered: formatTime(agent.createdAt),
            Metadata: agent.metadata && <Json value={agent.metadata} what="Metadata" />,
          }}
        />
      </Card>
      <Card padded title="Authority" actions={mayChange && editScopes}>
        <Facts
          facts={{
            Scopes: <Tags of={agent.scopes} />,
            "May exchange its tokens": agent.mayDelegateTo.map(name).join(", ") || "No other agent",
          }}
        />
      </Card>
    </div>
  );
}

function Did({ agent }: Props): ReactNode {
  return (
    <Card padded title="Decentralized identifier" about={<Copyable text={agent.did} what="the DID" />}>
      <Loaded query={useApi(["did", agent.agentId], ({ dids }) => dids.resolve(agent.agentId))}>
        {({ didDocument }) => <Json value={didDocument} what="The DID document" />}
      </Loaded>
    </Card>
  );
}

function Events({ agent: { agentId } }: Props): ReactNode {
  const { page } = useFilters();
  return (
    <Card
      title="Recent events"
      actions={
        <Link href={`/audit?involving=${agentId}`} className="link">
          Open in the audit log
        </Link>
      }
    >
      <EventTable
        query={useApi(
          ["audit", { involving: agentId, page }],
          ({ audit }) => audit.query({ involving: agentId, page }),
          {
            keepsPrevious: true,
            staleTime: 5_000,
          },
        )}
      />
    </Card>
  );
}

const VIEWS = { details: Details, credentials: Credentials, keys: Keys, trust: TrustRules, did: Did, events: Events };

function Views({ agent }: Props): ReactNode {
  const { can, agentId } = useSession();
  const { get, set } = useFilters();
  const seesLogins = can("org:admin") || agentId === agent.agentId;
  const tabs = {
    details: "Details",
    credentials: seesLogins && "Credentials",
    keys: seesLogins && "Keys",
    trust: seesLogins && "Trust rules",
    did: "DID",
    events: can("audit:read") && "Events",
  };
  const current =
    (Object.keys(VIEWS) as (keyof typeof VIEWS)[]).find((tab) => tab === get("tab") && tabs[tab]) ?? "details";
  const View = VIEWS[current];
  return (
    <>
      <Tabs label="About this agent" tabs={tabs} current={current} onChoose={(tab) => set({ tab })} />
      <View agent={agent} />
    </>
  );
}

export function AgentPage({ id }: { id: string }): ReactNode {
  const query = useApi(["agent", id], ({ agents }) => agents.get(id));
  const agent = query.data;
  return (
    <Page
      title={agent ? nameOf(agent) : "Agent"}
      above={<BackLink to="/agents">Agents</BackLink>}
      about={query.isSuccess && <Status is={query.data.status} />}
      actions={agent && <Switches agent={agent} />}
    >
      <Loaded query={query}>{(loaded) => <Views agent={loaded} />}</Loaded>
    </Page>
  );
}
