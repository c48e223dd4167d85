import { Plus, Users } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { ROLES } from "../../../../core/people/roles.ts";
import type { Person, Query } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { Button, buttonClass } from "../../ui/button.tsx";
import { ChoiceFilter, FilterBar, TextFilter } from "../../ui/filter-bar.tsx";
import { Pair, TextField } from "../../ui/form.tsx";
import { humanize } from "../../ui/format.ts";
import { Card, Page } from "../../ui/layout.tsx";
import { Empty } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Lines, Status, Tags, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { personName, ResourceScopeTicks, RoleField } from "./fields.tsx";
import { showSignInLink } from "./links.ts";
import { PersonActions } from "./person-actions.tsx";
import { SponsoredAgents } from "./sponsored.tsx";

function Invite(): ReactNode {
  return (
    <ActionDialog
      label="Invite person"
      submitLabel="Invite"
      look="primary"
      icon={Plus}
      title="Invite a person"
      run={async ({ people }, values) => {
        const person = await people.invite({
          email: values.text("email"),
          name: values.optional("name"),
          role: values.text("role"),
          scopes: values.list("scopes"),
        });
        showSignInLink(`Sign-in link for ${personName(person)}`, person);
      }}
    >
      <Pair>
        <TextField name="email" label="Email" inputMode="email" />
        <TextField name="name" label="Name" optional />
      </Pair>
      <RoleField />
      <ResourceScopeTicks />
    </ActionDialog>
  );
}

export function People(): ReactNode {
  const { get, page } = useFilters();
  const query: Query<"listPeople"> = { email: get("email"), role: get("role"), status: get("status"), page };
  const [stopped, setStopped] = useState<Person>();
  return (
    <Page title="People" about="Each signs in under their own name, which the audit log keeps." actions={<Invite />}>
      {stopped && <SponsoredAgents key={stopped.personId} person={stopped} onClose={() => setStopped(undefined)} />}
      <Card>
        <FilterBar>
          <TextFilter name="email" label="Whole email address" />
          <ChoiceFilter name="role" label="Role" choices={ROLES} />
          <ChoiceFilter name="status" label="Status" choices={["active", "suspended"]} />
        </FilterBar>
        <PagedTable
          label="People"
          query={useApi(["people", query], ({ people }) => people.list(query), { keepsPrevious: true })}
          idOf={({ personId }) => personId}
          columns={{
            Person: (person) => <Lines below={person.name && person.email}>{personName(person)}</Lines>,
            Role: ({ role }) => humanize(role),
            Scopes: ({ scopes }) => <Tags of={scopes} />,
            Status: ({ status }) => <Status is={status} />,
            "Last signed in": ({ lastSignedInAt }) => <Time at={lastSignedInAt} />,
          }}
          actions={(person) => (
            <>
              {person.status === "suspended" && (
                <Button small onClick={() => setStopped(person)}>
                  Their agents
                </Button>
              )}
              <Link href={`/grants?personId=${person.personId}`} className={buttonClass("plain", true)}>
                Their grants
              </Link>
              <PersonActions person={person} onStopped={() => setStopped(person)} />
            </>
          )}
          empty={
            <Empty icon={Users} title="No one matches">
              Invite a person, or use fewer filters.
            </Empty>
          }
        />
      </Card>
    </Page>
  );
}
