import { Link2, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { personParty } from "../../../../core/people/parties.ts";
import type { Provider } from "../../../../sdk/typescript/src/index.ts";
import { guardedChangesTo } from "../../data/changes.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { Card, Page } from "../../ui/layout.tsx";
import { Empty, Loaded, Notice } from "../../ui/states.tsx";
import { PagedTable, Table } from "../../ui/table.tsx";
import { Badge, Copyable, Lines, Muted, Tags } from "../../ui/values.tsx";
import { ActionDialog, EditDialog } from "../actions.tsx";
import { AgentLink } from "../names.tsx";
import { AccountStatus, Disconnect, UsedBy } from "./accounts.tsx";
import { NewProviderFields, ProviderFields, readNewProvider, readProvider } from "./fields.tsx";

function Changes({ provider }: { provider: Provider }): ReactNode {
  const { providerId, name } = provider;
  return (
    <>
      <EditDialog
        label="Edit"
        small
        wide
        title={`Edit ${name}`}
        run={({ providers }, values) =>
          providers.update(providerId, {
            ...guardedChangesTo(provider, readProvider(values)),
            clientSecret: values.optional("clientSecret"),
          })
        }
      >
        <ProviderFields shown={provider} />
        <Notice tone="warn">
          Changing an endpoint or the client ID disconnects everyone's account. People must connect again before a new
          agent or scope counts, and after a scope is removed.
        </Notice>
      </EditDialog>
      <ActionDialog
        label="Delete"
        small
        look="danger"
        title={`Delete ${name}?`}
        done="The provider is deleted."
        run={({ providers }) => providers.delete(providerId)}
      >
        <p>Everyone's account there is disconnected at once.</p>
      </ActionDialog>
    </>
  );
}

const PROVIDER_COLUMNS: Record<string, (provider: Provider) => ReactNode> = {
  Provider: ({ name, identifier, hasClientSecret }) => (
    <>
      <Lines below={identifier}>{name}</Lines>
      {!hasClientSecret && <Badge tone="warn">Needs its client secret</Badge>}
    </>
  ),
  Scopes: ({ scopes }) => <Tags of={scopes} />,
  Agents: ({ agentIds }) =>
    agentIds.length === 0 ? (
      <Muted>None</Muted>
    ) : (
      agentIds.map((id) => (
        <div key={id}>
          <AgentLink id={id} />
        </div>
      ))
    ),
  "Redirect URI": ({ redirectUri }) => <Copyable text={redirectUri} what="the redirect URI" />,
};

function AllAccounts(): ReactNode {
  const { page } = useFilters();
  const query = useApi(["connected-accounts", page], ({ connectedAccounts }) => connectedAccounts.list({ page }), {
    keepsPrevious: true,
  });
  return (
    <Card title="Connected accounts" about="People connect theirs under My account, or by a link from an agent.">
      <PagedTable
        label="Connected accounts"
        query={query}
        idOf={({ accountId }) => accountId}
        columns={{
          Person: ({ personId }) => <AgentLink id={personParty(personId)} />,
          Provider: ({ providerName }) => <span className="wrap-anywhere">{providerName}</span>,
          Status: AccountStatus,
          Agents: UsedBy,
        }}
        actions={(account) => <Disconnect {...account} />}
        empty={<Empty title="No one has connected an account" />}
      />
    </Card>
  );
}

export function Providers(): ReactNode {
  // An organization has fewer than a page can hold.
  const query = useApi(["providers"], ({ providers }) => providers.list({ limit: 100 }));
  const add = (
    <ActionDialog
      label="Add provider"
      look="primary"
      icon={Plus}
      wide
      title="Add a provider"
      done="The provider is added. Now register its redirect URI there."
      run={({ providers }, values) => providers.create(readNewProvider(values))}
    >
      <NewProviderFields />
    </ActionDialog>
  );
  return (
    <Page
      title="Providers"
      about="The services at which people connect their accounts, for the agents that you list."
      actions={add}
    >
      <Card>
        <Loaded query={query}>
          {({ data }) => (
            <Table
              label="Providers"
              rows={data}
              idOf={({ providerId }) => providerId}
              columns={PROVIDER_COLUMNS}
              actions={(provider) => <Changes provider={provider} />}
              empty={
                <Empty icon={Link2} title="No providers">
                  Add GitHub, Google, Microsoft, Slack or any other OAuth service.
                </Empty>
              }
            />
          )}
        </Loaded>
      </Card>
      <AllAccounts />
    </Page>
  );
}
