import { RefreshCw, Send } from "lucide-react";
import { useState, type ReactNode } from "react";
import { flushSync } from "react-dom";
import { useLocation } from "wouter";
import type { Query, Webhook, WebhookDelivery } from "../../../../sdk/typescript/src/index.ts";
import { checkedChangesTo } from "../../data/changes.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { ChoiceFilter } from "../../ui/filter-bar.tsx";
import { SelectField } from "../../ui/form.tsx";
import { BackLink, Card, Facts, Page } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Json, Mono, Status, Tags, Time } from "../../ui/values.tsx";
import { ActionButton, ActionDialog, EditDialog } from "../actions.tsx";
import { readWebhook, revealSigningSecret, WebhookFields } from "./webhooks.tsx";

const OVERLAPS = [
  ["86400", "For a day"],
  ["3600", "For an hour"],
  ["0", "No longer"],
] as const;

function Changes({ webhook }: { webhook: Webhook }): ReactNode {
  const { id, name, active } = webhook;
  const [, navigate] = useLocation();
  return (
    <>
      <EditDialog
        label="Edit"
        title={`Edit ${name}`}
        run={async ({ webhooks }, values) =>
          webhooks.update(id, checkedChangesTo(webhook, await webhooks.get(id), readWebhook(values)))
        }
      >
        <WebhookFields webhook={webhook} />
      </EditDialog>
      <ActionDialog
        label="Rotate secret"
        title={`Rotate the secret of ${name}?`}
        run={async ({ webhooks }, values) =>
          revealSigningSecret(await webhooks.rotateSecret(id, { gracePeriodSeconds: values.number("grace") }))
        }
      >
        <SelectField name="grace" label="The old secret also signs" choices={OVERLAPS} />
      </ActionDialog>
      {active ? (
        <ActionDialog
          label="Disable"
          look="danger"
          title={`Disable ${name}?`}
          done="It is disabled."
          run={({ webhooks }) => webhooks.update(id, { active: false })}
        >
          <p>No event is sent to it until it is enabled again.</p>
        </ActionDialog>
      ) : (
        <ActionButton
          label="Enable"
          look="primary"
          done="It is enabled."
          run={({ webhooks }) => webhooks.update(id, { active: true })}
        />
      )}
      <ActionDialog
        label="Delete"
        look="danger"
        title={`Delete ${name}?`}
        done="The webhook is deleted."
        run={async ({ webhooks }) => {
          await webhooks.delete(id);
          // Leaves at once, before the page reads the deleted webhook again.
          flushSync(() => navigate("/webhooks"));
        }}
      >
        <p>This cannot be undone. Deliveries that are still waiting are dropped.</p>
      </ActionDialog>
    </>
  );
}

function Payload({ delivery: { eventType, payload } }: { delivery: WebhookDelivery }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button
        type="button"
        className="link"
        aria-label={`Show the payload of ${eventType}`}
        onClick={() => setOpen(true)}
      >
        <Mono>{eventType}</Mono>
      </button>
      {isOpen && (
        <Dialog title={`The payload of ${eventType}`} wide onClose={() => setOpen(false)}>
          <Json value={payload} what="The payload" />
        </Dialog>
      )}
    </>
  );
}

function Deliveries({ webhook: { id, active } }: { webhook: Webhook }): ReactNode {
  const { get, page } = useFilters();
  const query: Query<"listWebhookDeliveries"> = { status: get("status"), page };
  const deliveries = useApi(["deliveries", id, query], ({ webhooks }) => webhooks.deliveries(id, query), {
    keepsPrevious: true,
  });
  const actions = (
    <>
      <ChoiceFilter name="status" label="Status" choices={["pending", "delivered", "failed", "dead_letter"]} />
      <Button icon={RefreshCw} busy={deliveries.isFetching} onClick={() => void deliveries.refetch()}>
        Refresh
      </Button>
      {active && (
        <ActionButton
          label="Send test"
          icon={Send}
          done="A test event is on its way."
          run={({ webhooks }) => webhooks.test(id)}
        />
      )}
    </>
  );
  return (
    <Card title="Deliveries" actions={actions}>
      <PagedTable
        label="Deliveries"
        query={deliveries}
        idOf={(delivery) => delivery.id}
        columns={{
          Event: (delivery) => <Payload delivery={delivery} />,
          Status: ({ status }) => <Status is={status} />,
          Attempts: ({ attempts }) => attempts,
          "Last answer": ({ lastStatusCode, lastError }) => lastStatusCode ?? lastError,
          Created: ({ createdAt }) => <Time at={createdAt} />,
          "Next attempt": ({ nextAttemptAt }) => <Time at={nextAttemptAt} none="None" />,
        }}
        actions={
          active &&
          ((delivery) =>
            ["failed", "dead_letter"].includes(delivery.status) && (
              <ActionButton
                label="Retry"
                small
                done="It is being sent again."
                run={({ webhooks }) => webhooks.retry(id, delivery.id)}
              />
            ))
        }
        empty={<Empty icon={Send} title="No deliveries" />}
      />
    </Card>
  );
}

export function WebhookPage({ id }: { id: string }): ReactNode {
  const query = useApi(["webhook", id], ({ webhooks }) => webhooks.get(id));
  return (
    <Page
      title={query.data?.name ?? "Webhook"}
      above={<BackLink to="/webhooks">Webhooks</BackLink>}
      actions={query.data && <Changes webhook={query.data} />}
    >
      <Loaded query={query}>
        {(webhook) => (
          <>
            <Card padded>
              <Facts
                facts={{
                  Status: <Status is={webhook.active ? "active" : "disabled"} />,
                  Why: webhook.disabledReason,
                  "Failures in a row": webhook.failureCount?.toString(),
                  URL: <Mono>{webhook.url}</Mono>,
                  Events: <Tags of={webhook.events} />,
                  Headers: webhook.headerNames?.join(", ") || undefined,
                }}
              />
            </Card>
            <Deliveries webhook={webhook} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
