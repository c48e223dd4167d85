import type { ReactNode } from "react";
import { Link } from "wouter";
import { personParty } from "../../../../core/people/parties.ts";
import { type Agent, AgentIdPError } from "../../../../sdk/typescript/src/index.ts";
import { changesOrStop, guardedChangesTo } from "../../data/changes.ts";
import { useFilters } from "../../data/filters.ts";
import { useAgentDirectory, useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { Ticks } from "../../ui/form.tsx";
import { formatTime, humanize } from "../../ui/format.ts";
import { BackLink, Card, Facts, Page, Tabs } from "../../ui/layout.tsx";
import { Loaded, Notice } from "../../ui/states.tsx";
import { Address, Copyable, Json, Status, Tags, Time } from "../../ui/values.tsx";
import { EditDialog } from "../actions.tsx";
import { EventTable } from "../audit/events.tsx";
import { AgentLink, nameOf, useNames } from "../names.tsx";
import { Credentials } from "./credentials.tsx";
import { DelegatorsCard } from "./delegators.tsx";
import { AgentFields, readAgentFields, ScopeTicks } from "./fields.tsx";
import { AgentLimitsCard } from "./limits.tsx";
import { Keys } from "./keys.tsx";
import { TrustRules } from "./trust-rules.tsx";
import { useMayChange, useMayStop } from "./permissions.ts";
import { Standing } from "./standing.tsx";
import { Switches } from "./switches.tsx";

interface Props {
  agent: Agent;
}

function LastActive({ agentId }: { agentId: string }): ReactNode {
  const found = useApi(["agent-activity", agentId], ({ agents }) =>
    agents.list({ q: agentId, include: "lastActiveAt" }),
  ).data;
  // The search also finds agents that have the id in their description.
  const agent = found?.data.find((each) => each.agentId === agentId);
  return agent && <Time at={agent.lastActiveAt} none="No token on record" />;
}

function DelegateTicks({ agent }: Props): ReactNode {
  const name = useNames();
  const others = [...(useAgentDirectory()?.values() ?? [])].filter(
    (other) => other.agentId !== agent.agentId && other.status === "active",
  );
  return (
    others.length + agent.mayDelegateTo.length > 0 && (
      <Ticks
        name="mayDelegateTo"
        label="Agents that may exchange its tokens"
        choices={others.map((other) => other.agentId)}
        ticked={agent.mayDelegateTo}
        nameOf={name}
      />
    )
  );
}

function Details({ agent }: Props): ReactNode {
  const { agentId } = agent;
  const mayChange = useMayChange(agent);
  const mayStop = useMayStop(agent);
  const name = useNames();
  const edit = (
    <EditDialog
      label="Edit"
      small
      wide
      title={`Edit ${nameOf(agent)}`}
      run={({ agents }, values) => agents.update(agentId, guardedChangesTo(agent, readAgentFields(values)))}
    >
      <AgentFields agent={agent} />
    </EditDialog>
  );
  const editScopes = (
    <EditDialog
      label="Change"
      small
      wide
      title={`Change what ${nameOf(agent)} may do`}
      run={({ agents }, values) =>
        agents.update(
          agentId,
          changesOrStop(agent, {
            scopes: values.list("scopes"),
            ...(mayChange && { mayDelegateTo: values.list("mayDelegateTo") }),
          }),
        )
      }
    >
      <ScopeTicks ticked={agent.scopes} />
      <Notice tone="warn">Taking a scope away ends this agent's live tokens.</Notice>
      {mayChange && <DelegateTicks agent={agent} />}
    </EditDialog>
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
            Sponsor: <AgentLink id={agent.sponsorId ? personParty(agent.sponsorId) : null} />,
            Type: humanize(agent.agentType),
            Environment: humanize(agent.deploymentEnv),
            Version: agent.version,
            Capabilities: <Tags of={agent.capabilities} />,
            Endpoint: agent.endpoint && <Address url={agent.endpoint} />,
            "Redirect URIs": agent.redirectUris && <Tags of={agent.redirectUris} />,
            Marketplace: agent.isPublic ? "Listed" : "Private",
            "Last active": <LastActive agentId={agent.agentId} />,
            Registered: formatTime(agent.createdAt),
            Metadata: agent.metadata && <Json value={agent.metadata} what="Metadata" />,
          }}
        />
      </Card>
      <div className="grid min-w-0 gap-5">
        <Card padded title="Authority" actions={mayStop && editScopes}>
          <Facts
            facts={{
              Scopes: <Tags of={agent.scopes} />,
              "May exchange its tokens": agent.mayDelegateTo.map(name).join(", ") || "No other agent",
            }}
          />
        </Card>
        <DelegatorsCard agent={agent} />
        <AgentLimitsCard agent={agent} />
      </div>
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
  const { can, partyId } = useSession();
  const { get, set } = useFilters();
  const seesLogins = can("org:admin") || partyId === agent.agentId;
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
      <Standing agent={agent} />
      <Tabs label="About this agent" tabs={tabs} current={current} onChoose={(tab) => set({ tab })} />
      <View agent={agent} />
    </>
  );
}

export function AgentPage({ id }: { id: string }): ReactNode {
  const query = useApi(["agent", id], ({ agents }) => agents.get(id));
  const agent = query.data;
  const isUnknown = query.error instanceof AgentIdPError && [400, 404].includes(query.error.httpStatus);
  // After a failed read, what was read earlier may be out of date, and must not hide a stop.
  const switches = !query.isPending && !isUnknown && (
    <Switches agentId={id} agent={query.isSuccess ? agent : undefined} />
  );
  return (
    <Page
      title={agent ? nameOf(agent) : "Agent"}
      above={<BackLink to="/agents">Agents</BackLink>}
      about={query.isSuccess && <Status is={query.data.status} />}
      actions={switches}
    >
      <Loaded query={query}>{(loaded) => <Views agent={loaded} />}</Loaded>
    </Page>
  );
}
