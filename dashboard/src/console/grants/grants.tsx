import { Plug } from "lucide-react";
import type { ReactNode } from "react";
import { personIdOf, personParty } from "../../../../core/people/parties.ts";
import type { Grant, Query } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi, usePersonNames } from "../../data/queries.ts";
import { ChoiceFilter, FilterBar } from "../../ui/filter-bar.tsx";
import { shortId } from "../../ui/format.ts";
import { Card, Page } from "../../ui/layout.tsx";
import { Empty } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { AgentLink, useNames } from "../names.tsx";
import { useResources } from "../resources.tsx";
import { ClientPolicyCard } from "./client-policy.tsx";
import { GRANT_COLUMNS } from "./columns.tsx";
import { BlockClient, RevokeGrant } from "./grant-actions.tsx";

/** There is no list of clients, so the choices are those of the grants that are shown. */
function GrantFilters({ shown }: { shown: Grant[] }): ReactNode {
  const name = useNames();
  const people = [...(usePersonNames()?.keys() ?? [])].flatMap((party) => personIdOf(party) ?? []);
  const resources = useResources().map(({ identifier }) => identifier);
  const clients = new Map(
    shown.map(({ clientId, clientName, clientKind, hosts }) => [
      clientId,
      `${clientName} (${clientKind === "document" ? hosts[0] : shortId(clientId)})`,
    ]),
  );
  return (
    <FilterBar>
      <ChoiceFilter name="personId" label="Person" choices={people} nameOf={(id) => name(personParty(id))} />
      <ChoiceFilter
        name="clientId"
        label="Client"
        choices={[...clients.keys()]}
        nameOf={(id) => clients.get(id) ?? id}
      />
      <ChoiceFilter name="resource" label="Resource" choices={resources} nameOf={String} />
    </FilterBar>
  );
}

export function Grants(): ReactNode {
  const { get, page } = useFilters();
  const filters: Query<"listGrants"> = {
    personId: get("personId"),
    clientId: get("clientId"),
    resource: get("resource"),
    page,
  };
  const query = useApi(["grants", filters], ({ grants }) => grants.list(filters), {
    keepsPrevious: true,
    staleTime: 5_000,
  });
  return (
    <Page
      title="Grants"
      about="What people have allowed clients to do for them. Revoking a grant ends its tokens at once."
    >
      <Card>
        <GrantFilters shown={query.data?.data ?? []} />
        <PagedTable
          label="Grants"
          query={query}
          idOf={({ grantId }) => grantId}
          columns={{
            Person: ({ personId }) => (
              <div className="min-w-24">
                <AgentLink id={personParty(personId)} />
              </div>
            ),
            ...GRANT_COLUMNS,
          }}
          actions={(grant) => (
            <>
              <RevokeGrant grant={grant} />
              {grant.clientKind !== "cli" && <BlockClient grant={grant} />}
            </>
          )}
          empty={
            <Empty icon={Plug} title="No grant matches">
              A grant appears here when someone allows a client to act for them.
            </Empty>
          }
        />
      </Card>
      <ClientPolicyCard />
    </Page>
  );
}
