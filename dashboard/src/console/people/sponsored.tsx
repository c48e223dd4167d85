import { type ReactNode, useEffect, useRef } from "react";
import { Link } from "wouter";
import type { Agent, AgentIdPClient, Person } from "../../../../sdk/typescript/src/index.ts";
import { collect, useApi } from "../../data/queries.ts";
import { Button } from "../../ui/button.tsx";
import { SelectField } from "../../ui/form.tsx";
import { countOf } from "../../ui/format.ts";
import { Card } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Table } from "../../ui/table.tsx";
import { toast } from "../../ui/toasts.tsx";
import { Status } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { nameOf } from "../names.tsx";
import { personName, useActivePeople } from "./fields.tsx";

async function readSponsored({ agents }: AgentIdPClient, sponsorId: string): Promise<Agent[]> {
  const { items } = await collect(agents.list({ sponsorId, limit: 100 }), Infinity);
  return items.filter(({ status }) => status !== "decommissioned");
}

function NewSponsorField(): ReactNode {
  return <SelectField name="sponsorId" label="New sponsor" choices={[["", "Choose a person"], ...useActivePeople()]} />;
}

/** Suspending is offered also when the list cannot be read, since it works while Postgres is down. */
export function SponsoredAgents({ person, onClose }: { person: Person; onClose: () => void }): ReactNode {
  const { personId } = person;
  const name = personName(person);
  const query = useApi(["sponsored", personId], (client) => readSponsored(client, personId), { staleTime: 0 });
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => void box.current?.scrollIntoView({ block: "nearest" }), []);
  const reassign = (
    <ActionDialog
      label="Reassign"
      small
      title={`Give the agents of ${name} a new sponsor`}
      done="They have a new sponsor."
      run={async (client, values) => {
        // Read again, so that a second try after a failure goes on with those that are left.
        for (const { agentId } of await readSponsored(client, personId))
          await client.agents.update(agentId, { sponsorId: values.text("sponsorId") });
      }}
    >
      <NewSponsorField />
    </ActionDialog>
  );
  const suspend = (
    <ActionDialog
      label="Suspend them"
      submitLabel="Suspend"
      small
      look="danger"
      title={`Suspend every agent that ${name} sponsored?`}
      run={async ({ agents }) =>
        toast(`Suspended ${countOf((await agents.suspendMany({ sponsorId: personId })).suspended, "agent")}.`)
      }
    >
      <p>Their tokens, delegations and leases end at once.</p>
    </ActionDialog>
  );
  return (
    <div ref={box}>
      <Card
        title={`Agents that ${name} sponsored`}
        about="They go on working until you suspend them, and no one answers for them until you reassign them."
        actions={
          <>
            {Boolean(query.data?.length) && reassign}
            {query.data?.length !== 0 && suspend}
            <Button small onClick={onClose}>
              Done
            </Button>
          </>
        }
      >
        <Loaded query={query}>
          {(agents) => (
            <Table
              label="Sponsored agents"
              rows={agents}
              idOf={({ agentId }) => agentId}
              columns={{
                Agent: (agent) => (
                  <Link href={`/agents/${agent.agentId}`} className="link wrap-anywhere">
                    {nameOf(agent)}
                  </Link>
                ),
                Status: ({ status }) => <Status is={status} />,
              }}
              empty={<Empty title="No agent has them as its sponsor" />}
            />
          )}
        </Loaded>
      </Card>
    </div>
  );
}
