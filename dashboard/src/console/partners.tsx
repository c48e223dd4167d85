import { Handshake, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { NewPartner, Partner } from "../../../sdk/typescript/src/index.ts";
import { guardedChangesTo } from "../data/changes.ts";
import { useFilters } from "../data/filters.ts";
import { useApi } from "../data/queries.ts";
import { Pair, TextField, Tick, type Values } from "../ui/form.tsx";
import { Card, Page } from "../ui/layout.tsx";
import { Empty, Notice } from "../ui/states.tsx";
import { PagedTable } from "../ui/table.tsx";
import { Badge, Lines, Muted, Status, Tags, Time } from "../ui/values.tsx";
import { ActionButton, ActionDialog, EditDialog } from "./actions.tsx";
import { audienceClaimIn, ClaimChoice, KeySetField, publicKeysIn } from "./key-fields.tsx";

function PartnerFields({ partner }: { partner?: Partner }): ReactNode {
  return (
    <>
      <Pair>
        <TextField name="name" label="Name" defaultValue={partner?.name} />
        {!partner && <TextField name="issuer" label="Issuer" placeholder="https://login.example.com" />}
        <TextField name="jwks_uri" label="Key set URL" optional defaultValue={partner?.jwks_uri} />
        <TextField
          name="audience"
          label="Audience"
          optional
          defaultValue={partner?.audience ?? ""}
          hint="Needed for agents to act for its users."
        />
        <ClaimChoice chosen={partner?.audience_claim} />
        <TextField
          name="allowed_scopes"
          label="Allowed scopes"
          optional
          defaultValue={partner?.allowed_scopes.join(" ")}
        />
        <TextField
          name="allowed_organizations"
          label="Allowed organizations"
          optional
          defaultValue={partner?.allowed_organizations.join(" ")}
          hint="Empty allows all."
        />
        <TextField
          name="expires_at"
          label="Expires"
          optional
          placeholder="2030-01-31"
          defaultValue={partner?.expires_at ?? ""}
        />
      </Pair>
      <KeySetField given={partner?.jwks} />
      <Tick
        name="accepts_id_jag"
        label="Accept its ID-JAG assertions, which let clients act for people with no consent page"
        defaultChecked={partner?.accepts_id_jag}
      />
    </>
  );
}

function readPartner(values: Values): Omit<NewPartner, "issuer"> {
  return {
    name: values.text("name"),
    jwks_uri: values.text("jwks_uri"),
    jwks: publicKeysIn(values, "jwks") ?? null,
    audience_claim: audienceClaimIn(values),
    audience: values.optional("audience") ?? null,
    allowed_scopes: values.list("allowed_scopes"),
    allowed_organizations: values.list("allowed_organizations"),
    accepts_id_jag: values.isTicked("accepts_id_jag"),
    expires_at: values.optional("expires_at") ?? null,
  };
}

function Changes({ partner }: { partner: Partner }): ReactNode {
  const { id, name } = partner;
  return (
    <>
      <EditDialog
        label="Edit"
        small
        wide
        title={`Edit ${name}`}
        run={({ partners }, values) => partners.update(id, guardedChangesTo(partner, readPartner(values)))}
      >
        <PartnerFields partner={partner} />
        <Notice tone="warn">
          Changing the key set or the audience, or narrowing anything, ends the tokens that act for its users.
        </Notice>
      </EditDialog>
      {partner.jwks_uri && (
        <ActionButton
          label="Reload keys"
          small
          done="Its keys are loaded anew."
          run={async ({ partners }) => partners.update(id, { jwks_uri: (await partners.get(id)).jwks_uri })}
        />
      )}
      {partner.status === "suspended" ? (
        <ActionButton
          label="Reactivate"
          small
          done={`${name} is active again.`}
          run={({ partners }) => partners.update(id, { status: "active" })}
        />
      ) : (
        <ActionDialog
          label="Suspend"
          small
          look="danger"
          title={`Suspend ${name}?`}
          done={`${name} is suspended.`}
          run={({ partners }) => partners.update(id, { status: "suspended" })}
        >
          <p>Its tokens are refused, and those that act for its users end at once.</p>
        </ActionDialog>
      )}
      <ActionDialog
        label="Delete"
        small
        look="danger"
        title={`Delete ${name}?`}
        done="The partner is deleted."
        run={({ partners }) => partners.delete(id)}
      >
        <p>This cannot be undone. The tokens that act for its users end at once.</p>
      </ActionDialog>
    </>
  );
}

export function Partners(): ReactNode {
  const { page } = useFilters();
  const add = (
    <ActionDialog
      label="Add partner"
      wide
      look="primary"
      icon={Plus}
      title="Add a partner"
      done="The partner is added."
      run={({ partners }, values) => partners.create({ ...readPartner(values), issuer: values.text("issuer") })}
    >
      <PartnerFields />
    </ActionDialog>
  );
  return (
    <Page title="Partners" about="Other identity providers whose tokens your organization trusts." actions={add}>
      <Card>
        <PagedTable
          label="Partners"
          query={useApi(["partners", page], ({ partners }) => partners.list({ page }), { keepsPrevious: true })}
          idOf={({ id }) => id}
          columns={{
            Partner: ({ name, issuer }) => <Lines below={issuer}>{name}</Lines>,
            Status: ({ status }) => <Status is={status} />,
            "Allowed scopes": ({ allowed_scopes }) => <Tags of={allowed_scopes} />,
            "ID-JAG": ({ accepts_id_jag }) =>
              accepts_id_jag ? <Badge tone="accent">Accepted</Badge> : <Muted>Not accepted</Muted>,
            Expires: ({ expires_at }) => <Time at={expires_at} />,
          }}
          actions={(partner) => <Changes partner={partner} />}
          empty={
            <Empty icon={Handshake} title="No partners">
              Add your company's login, and agents can act for its users.
            </Empty>
          }
        />
      </Card>
    </Page>
  );
}
