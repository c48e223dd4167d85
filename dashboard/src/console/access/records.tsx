import { Plus, RefreshCw, Vault } from "lucide-react";
import type { ReactNode } from "react";
import type { AgentIdPClient, NewRecord, SecretRecord } from "../../../../sdk/typescript/src/index.ts";
import { checkedChangesTo } from "../../data/changes.ts";
import { useFilters } from "../../data/filters.ts";
import { collect, useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { AreaField, TextField, type Values } from "../../ui/form.tsx";
import { shortId } from "../../ui/format.ts";
import { Card } from "../../ui/layout.tsx";
import { Empty, Notice } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { toast } from "../../ui/toasts.tsx";
import { Lines, Status, Time } from "../../ui/values.tsx";
import { ActionButton, ActionDialog, EditDialog } from "../actions.tsx";
import { KeeperCard, SetUpKeeper } from "./keeper.tsx";

const STORE_NAMES = { vault: "Vault", keeper: "Keeper" };

interface Stores {
  hasVault: boolean;
  hasKeeper: boolean;
}

export function useRecordTitles(): { ids: string[]; titleOf: (recordId: string) => string } {
  const { data } = useApi(["record-titles"], ({ records }) => collect(records.list({ limit: 100 }), 1_000), {
    staleTime: 600_000,
  });
  const titles = new Map(data?.items.map(({ recordId, title }) => [recordId, title]));
  return { ids: [...titles.keys()], titleOf: (recordId) => titles.get(recordId) ?? shortId(recordId) };
}

function RecordFields({ record, hasVault, hasKeeper }: Stores & { record?: SecretRecord }): ReactNode {
  const mayBeIn = (store: SecretRecord["store"]): boolean => !record || record.store === store;
  const hint = record
    ? "Leave it empty to keep the present value."
    : "It is sealed, and only an approved agent can read it back.";
  return (
    <>
      <TextField name="title" label="Title" defaultValue={record?.title} />
      {mayBeIn("builtin") && (
        <AreaField
          name="value"
          label="Value"
          mono
          autoComplete="off"
          optional={hasVault || hasKeeper || record !== undefined}
          hint={hint}
        />
      )}
      {hasVault && mayBeIn("vault") && (
        <TextField
          name="vaultPath"
          label="Path in Vault"
          optional
          defaultValue={record?.vaultPath ?? ""}
          hint="In place of a value. It is inside the organization's folder."
        />
      )}
      {hasKeeper && mayBeIn("keeper") && (
        <TextField
          name="keeperUid"
          label="UID in Keeper"
          optional
          defaultValue={record?.keeperUid ?? ""}
          hint="In place of a value."
        />
      )}
    </>
  );
}

function readRecord(values: Values): Omit<NewRecord, "store"> {
  return {
    title: values.text("title"),
    value: values.exact("value") || undefined,
    vaultPath: values.optional("vaultPath"),
    keeperUid: values.optional("keeperUid"),
  };
}

/** A sync that fails still answers, and the page then shows its error. */
async function syncWithVault({ records }: AgentIdPClient): Promise<void> {
  if (!(await records.sync()).lastError) toast("The records are in step with Vault.");
}

export function Records(): ReactNode {
  const isAdmin = useSession().can("org:admin");
  const { page } = useFilters();
  const sync = useApi(["vault-sync"], ({ records }) => records.syncStatus(), { enabled: isAdmin }).data;
  const hasVault = sync?.vaultConfigured ?? false;
  const hasKeeper = sync?.keeperConfigured ?? false;
  const actions = (
    <>
      {sync && !hasKeeper && <SetUpKeeper />}
      {hasVault && <ActionButton label="Sync with Vault" small icon={RefreshCw} run={syncWithVault} />}
      <ActionDialog
        label="Add record"
        small
        look="primary"
        icon={Plus}
        title="Add a record"
        done="The record is added."
        run={({ records }, values) => records.create(readRecord(values))}
      >
        <RecordFields {...{ hasVault, hasKeeper }} />
      </ActionDialog>
    </>
  );
  const changes = (record: SecretRecord): ReactNode => (
    <>
      <EditDialog
        label="Edit"
        small
        title={`Edit ${record.title}`}
        run={async ({ records }, values) =>
          records.update(
            record.recordId,
            checkedChangesTo(record, await records.get(record.recordId), readRecord(values)),
          )
        }
      >
        <RecordFields {...{ record, hasVault, hasKeeper }} />
      </EditDialog>
      <ActionDialog
        label="Delete"
        small
        look="danger"
        title={`Delete ${record.title}?`}
        done="The record is deleted."
        run={({ records }) => records.delete(record.recordId)}
      >
        <p>
          Its open requests end.{" "}
          {record.store === "builtin"
            ? "Its value is erased for good."
            : `The secret itself stays in ${STORE_NAMES[record.store]}.`}
        </p>
      </ActionDialog>
    </>
  );
  return (
    <>
      {sync?.lastError && <Notice tone="warn">The last sync with Vault failed: {sync.lastError}</Notice>}
      <Card
        title="Records"
        about="The secrets that agents can ask for. No value is ever shown here."
        actions={isAdmin && actions}
      >
        <PagedTable
          label="Records"
          query={useApi(["records", page], ({ records }) => records.list({ page }), { keepsPrevious: true })}
          idOf={({ recordId }) => recordId}
          columns={{
            Record: ({ title, recordId }) => <Lines below={recordId}>{title}</Lines>,
            Store: ({ store, vaultPath, keeperUid, syncStatus }) =>
              store !== "builtin" ? (
                <Lines below={vaultPath ?? keeperUid}>
                  {STORE_NAMES[store]} <Status is={syncStatus} />
                </Lines>
              ) : (
                "Built in"
              ),
            Changed: ({ updatedAt }) => <Time at={updatedAt} />,
          }}
          actions={isAdmin && changes}
          empty={
            <Empty icon={Vault} title="No records">
              A record is another system's secret, such as a database password.
            </Empty>
          }
        />
      </Card>
      {hasKeeper && <KeeperCard />}
    </>
  );
}
