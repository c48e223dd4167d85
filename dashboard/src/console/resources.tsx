import { Plus, Server } from "lucide-react";
import type { ReactNode } from "react";
import type { NewResource, Resource } from "../../../sdk/typescript/src/index.ts";
import { guardedChangesTo } from "../data/changes.ts";
import { useFilters } from "../data/filters.ts";
import { collect, useAgentDirectory, useApi } from "../data/queries.ts";
import { useSession } from "../data/session.ts";
import { AreaField, SelectField, TextField, Tick, type Values } from "../ui/form.tsx";
import { formatDuration, shortId } from "../ui/format.ts";
import { Card, Page } from "../ui/layout.tsx";
import { Empty, Notice } from "../ui/states.tsx";
import { PagedTable } from "../ui/table.tsx";
import { Badge, Lines, Muted, Tags } from "../ui/values.tsx";
import { ActionDialog, EditDialog } from "./actions.tsx";
import { IssuerCard } from "./issuer.tsx";
import { AgentLink, nameOf } from "./names.tsx";

/** For the choices in other pages' forms. */
export function useResources(): Resource[] {
  return useApi(["all-resources"], ({ resources }) => collect(resources.list({ limit: 100 }), 1_000)).data?.items ?? [];
}

function descriptionLines({ scopes, scopeDescriptions = {} }: Resource): string {
  return Object.entries(scopeDescriptions)
    .filter(([scope]) => scopes.includes(scope))
    .map((entry) => entry.join(" "))
    .join("\n");
}

function readDescriptions(values: Values): Record<string, string> {
  return Object.fromEntries(
    values.lines("scopeDescriptions").map((line) => {
      const [scope = ""] = line.split(/\s/);
      return [scope, line.slice(scope.length).trim()];
    }),
  );
}

/** The present agent is always a choice, or saving the form would drop it. Without the directory, an id is typed. */
function AgentField({ agentId }: { agentId: string | undefined }): ReactNode {
  const directory = useAgentDirectory();
  const field = { name: "agentId", label: "Agent that runs it", optional: true, defaultValue: agentId };
  const hint = "It can exchange a person's token for one to the resources below.";
  if (!useSession().can("agents:read")) return <TextField {...field} hint={`Its id. ${hint}`} />;
  const choices = new Map([["", "None"]]);
  if (agentId) choices.set(agentId, agentId);
  for (const [id, agent] of directory ?? [])
    if (agent.status !== "decommissioned") choices.set(id, `${nameOf(agent)} (${shortId(id)})`);
  return <SelectField {...field} hint={hint} choices={[...choices]} />;
}

function ResourceFields({ resource }: { resource?: Resource }): ReactNode {
  return (
    <>
      {!resource && (
        <TextField
          name="identifier"
          label="Identifier"
          placeholder="https://files.example.com"
          hint="Usually its URL. It is the audience of its tokens, and cannot be changed."
        />
      )}
      <TextField name="name" label="Name" defaultValue={resource?.name} />
      <TextField
        name="scopes"
        label="Scopes"
        placeholder="files:read files:write"
        defaultValue={resource?.scopes.join(" ")}
      />
      <AreaField
        name="scopeDescriptions"
        label="Scope descriptions"
        optional
        placeholder="files:read Read your files"
        defaultValue={resource && descriptionLines(resource)}
        hint="On each line, a scope and then what it lets a client do. People read this on the consent page."
      />
      <TextField
        name="tokenTtlSeconds"
        label="Token lifetime, in seconds"
        type="number"
        defaultValue={resource?.tokenTtlSeconds ?? 3600}
      />
      <Tick
        name="requireDpop"
        label="Require tokens that are bound to a key (DPoP)"
        defaultChecked={resource?.requireDpop}
      />
      <Tick
        name="requireProvenActor"
        label="Require that every agent in a token has authenticated"
        defaultChecked={resource ? resource.requireProvenActor : true}
      />
      <AgentField agentId={resource?.agentId ?? undefined} />
      <AreaField
        name="mayCall"
        label="May call"
        optional
        placeholder="https://payments.example.com"
        defaultValue={resource?.mayCall?.join("\n")}
        hint="On each line, the identifier of another resource. People are asked for their consent to each."
      />
      <AreaField
        name="authorizationDetailsTypes"
        label="Types of action"
        optional
        placeholder="payment"
        defaultValue={resource?.authorizationDetailsTypes?.join("\n")}
        hint="On each line, a type of authorization details that an agent may ask a person to approve here."
      />
    </>
  );
}

function readResource(values: Values): Omit<NewResource, "identifier"> {
  return {
    name: values.text("name"),
    scopes: values.list("scopes"),
    scopeDescriptions: readDescriptions(values),
    tokenTtlSeconds: values.number("tokenTtlSeconds"),
    requireDpop: values.isTicked("requireDpop"),
    requireProvenActor: values.isTicked("requireProvenActor"),
    agentId: values.optional("agentId") ?? null,
    mayCall: values.lines("mayCall"),
    authorizationDetailsTypes: values.lines("authorizationDetailsTypes"),
  };
}

function Changes({ resource }: { resource: Resource }): ReactNode {
  const { resourceId, name } = resource;
  return (
    <>
      <EditDialog
        label="Edit"
        small
        title={`Edit ${name}`}
        run={({ resources }, values) => resources.update(resourceId, guardedChangesTo(resource, readResource(values)))}
      >
        <ResourceFields resource={resource} />
        <Notice tone="warn">
          Taking away a scope, a call onward or its agent, or requiring DPoP or proven actors, ends its live tokens.
        </Notice>
      </EditDialog>
      <ActionDialog
        label="Delete"
        small
        look="danger"
        title={`Delete ${name}?`}
        done="The resource is deleted."
        run={({ resources }) => resources.delete(resourceId)}
      >
        <p className="wrap-anywhere">
          Every token for {resource.identifier} ends at once. The identifier stays your organization's.
        </p>
      </ActionDialog>
    </>
  );
}

export function Resources(): ReactNode {
  const isAdmin = useSession().can("org:admin");
  const { page } = useFilters();
  const add = (
    <ActionDialog
      label="Add resource"
      look="primary"
      icon={Plus}
      title="Add a resource"
      done="The resource is added. Agents can now be given its scopes."
      run={({ resources }, values) =>
        resources.create({ ...readResource(values), identifier: values.text("identifier") })
      }
    >
      <ResourceFields />
    </ActionDialog>
  );
  return (
    <Page
      title="Resources"
      about="The APIs and MCP servers that your agents call. A token for one is of no use at another."
      actions={isAdmin && add}
    >
      <IssuerCard />
      <Card>
        <PagedTable
          label="Resources"
          query={useApi(["resources", page], ({ resources }) => resources.list({ page }), { keepsPrevious: true })}
          idOf={({ resourceId }) => resourceId}
          columns={{
            Resource: ({ name, identifier, hasSharedIssuer, agentId, mayCall = [] }) => (
              <>
                <Lines below={identifier}>{name}</Lines>
                {agentId && (
                  <p className="mt-1 max-w-sm text-xs wrap-anywhere text-muted">
                    Run by <AgentLink id={agentId} />
                    {mayCall.length > 0 && `, which may call ${mayCall.join(", ")}`}
                  </p>
                )}
                {hasSharedIssuer === false && (
                  <p className="mt-1 max-w-sm text-xs text-warn">
                    Another organization has this identifier at the shared issuer, so your agents get its tokens only
                    from your own issuer.
                  </p>
                )}
              </>
            ),
            Scopes: ({ scopes }) => <Tags of={scopes} />,
            "Tokens last": ({ tokenTtlSeconds }) => formatDuration(tokenTtlSeconds),
            DPoP: ({ requireDpop }) => (requireDpop ? <Badge tone="accent">Required</Badge> : <Muted>Optional</Muted>),
            "Proven actors": ({ requireProvenActor }) =>
              requireProvenActor ? <Badge tone="accent">Required</Badge> : <Muted>Optional</Muted>,
          }}
          actions={isAdmin && ((resource) => <Changes resource={resource} />)}
          empty={
            <Empty icon={Server} title="No resources">
              Add an API and its scopes, and agents can get tokens for it.
            </Empty>
          }
        />
      </Card>
    </Page>
  );
}
