import { Plus, Webhook as WebhookIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { NewWebhook, Webhook } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { TextField, type Values } from "../../ui/form.tsx";
import { Card, Page } from "../../ui/layout.tsx";
import { Empty } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Lines, Status, Tags, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { showSecret } from "../secrets.tsx";

export function WebhookFields({ webhook }: { webhook?: Webhook }): ReactNode {
  return (
    <>
      <TextField name="name" label="Name" defaultValue={webhook?.name} />
      <TextField name="url" label="URL" placeholder="https://" defaultValue={webhook?.url} />
      <TextField
        name="events"
        label="Events"
        defaultValue={webhook?.events.join(" ") ?? "agent.*"}
        hint="Audit actions like credential.revoked, groups like agent.*, or * for all."
      />
    </>
  );
}

export function readWebhook(values: Values): NewWebhook {
  return { name: values.text("name"), url: values.text("url"), events: values.list("events") };
}

export function revealSigningSecret({ secret }: { secret: string }): void {
  showSecret("The webhook's secret", { "Signing secret": secret });
}

export function Webhooks(): ReactNode {
  const { page } = useFilters();
  const add = (
    <ActionDialog
      label="Add webhook"
      look="primary"
      icon={Plus}
      title="Add a webhook"
      run={async ({ webhooks }, values) => revealSigningSecret(await webhooks.create(readWebhook(values)))}
    >
      <WebhookFields />
    </ActionDialog>
  );
  return (
    <Page title="Webhooks" about="Audit events, signed and sent to your systems at least once." actions={add}>
      <Card>
        <PagedTable
          label="Webhooks"
          query={useApi(["webhooks", page], ({ webhooks }) => webhooks.list({ page }), { keepsPrevious: true })}
          idOf={({ id }) => id}
          columns={{
            Webhook: ({ id, name, url }) => (
              <Lines below={url}>
                <Link href={`/webhooks/${id}`} className="link">
                  {name}
                </Link>
              </Lines>
            ),
            Status: ({ active }) => <Status is={active ? "active" : "disabled"} />,
            Events: ({ events }) => <Tags of={events} />,
            "Failures in a row": ({ failureCount }) => failureCount,
            Added: ({ createdAt }) => <Time at={createdAt} />,
          }}
          empty={
            <Empty icon={WebhookIcon} title="No webhooks">
              Add one to hear at once when an agent is suspended, or a login fails.
            </Empty>
          }
        />
      </Card>
    </Page>
  );
}
