import { Plus, Webhook as WebhookIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { AgentIdPError, type NewWebhook, type Webhook } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { AreaField, TextField, Tick, type Values } from "../../ui/form.tsx";
import { Card, Page } from "../../ui/layout.tsx";
import { Empty, Notice } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Lines, Status, Tags, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { useTier } from "../overview/usage.tsx";
import { showSecret } from "../secrets.tsx";

export function WebhookFields({ webhook }: { webhook?: Webhook }): ReactNode {
  const names = webhook?.headerNames?.join(", ");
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
      <AreaField
        name="headers"
        label="Headers"
        optional
        mono
        autoComplete="off"
        placeholder="Authorization: Bearer …"
        hint={
          names
            ? `What you type replaces ${names}. If the URL moves to another host, type them again or they are dropped.`
            : "What the receiver needs, one on each line. The values are not shown again."
        }
      />
      {names && <Tick name="removesHeaders" label="Remove the present headers" />}
    </>
  );
}

/** Undefined leaves them as they are. */
function readHeaders(values: Values): NewWebhook["headers"] {
  const lines = values.lines("headers");
  if (lines.length === 0) return values.isTicked("removesHeaders") ? {} : undefined;
  const headers = Object.fromEntries(
    lines.map((line) => [line.slice(0, Math.max(0, line.indexOf(":"))).trim(), line.slice(line.indexOf(":") + 1)]),
  );
  if (!("" in headers) && Object.keys(headers).length === lines.length) return headers;
  const message = "headers must be lines like Name: value, each with a name of its own";
  throw new AgentIdPError("VALIDATION_ERROR", message, { details: { field: "headers" } });
}

export function readWebhook(values: Values): NewWebhook {
  return {
    name: values.text("name"),
    url: values.text("url"),
    events: values.list("events"),
    headers: readHeaders(values),
  };
}

export function revealSigningSecret({ secret }: { secret: string }): void {
  showSecret("The webhook's secret", { "Signing secret": secret });
}

export function Webhooks(): ReactNode {
  const { page } = useFilters();
  const isInPlan = useTier().data?.limits.maxWebhooks !== 0;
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
    <Page
      title="Webhooks"
      about="Audit events, signed and sent to your systems at least once."
      actions={isInPlan && add}
    >
      {!isInPlan && (
        <Notice tone="accent">
          <p>
            Your plan has no webhooks.{" "}
            <Link href="/billing" className="link">
              See the plans
            </Link>
          </p>
        </Notice>
      )}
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
