import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import type { AgentIdPClient, KeeperChanges, KeeperSetting } from "../../../../sdk/typescript/src/index.ts";
import { useApi } from "../../data/queries.ts";
import { hasCode } from "../../sign-in/requests.ts";
import { AreaField, TextField, type Values } from "../../ui/form.tsx";
import { Card, Facts } from "../../ui/layout.tsx";
import { Loaded, Notice } from "../../ui/states.tsx";
import { toast } from "../../ui/toasts.tsx";
import { Mono, Time } from "../../ui/values.tsx";
import { ActionButton, ActionDialog, EditDialog } from "../actions.tsx";

function KeeperFields({ setting }: { setting?: KeeperSetting }): ReactNode {
  const keep = setting ? " Leave it empty to keep the present one." : "";
  return (
    <>
      <AreaField
        name="configuration"
        label="Configuration"
        mono
        autoComplete="off"
        optional={setting !== undefined}
        hint={`That of a device of your Secrets Manager application, as JSON or base64.${keep}`}
      />
      <TextField
        name="commander.url"
        label="Commander's address"
        optional
        defaultValue={setting?.commanderUrl ?? ""}
        hint="For one-time shares. Emptying it ends the requests for them."
      />
      <TextField
        name="commander.apiKey"
        label="Commander's API key"
        type="password"
        optional
        hint="Enter it with a new address, or to replace the key."
      />
    </>
  );
}

function readChanges(values: Values, setting?: KeeperSetting): KeeperChanges {
  const [url, apiKey] = [values.text("commander.url"), values.text("commander.apiKey")];
  const configuration = values.optional("configuration");
  if (!apiKey && url === (setting?.commanderUrl ?? "")) return { configuration };
  return { configuration, commander: url || apiKey ? { url, apiKey } : null };
}

function EditKeeper({ setting }: { setting?: KeeperSetting }): ReactNode {
  return (
    <EditDialog
      label={setting ? "Edit Keeper" : "Set up Keeper"}
      small
      wide
      title="Your organization's Keeper"
      run={({ keeper }, values) => keeper.set(readChanges(values, setting))}
    >
      <KeeperFields setting={setting} />
    </EditDialog>
  );
}

/** A sync that fails still answers, and the card then shows its error. */
async function syncWithKeeper({ keeper }: AgentIdPClient): Promise<void> {
  if (!(await keeper.sync()).lastError) toast("The records are in step with Keeper.");
}

function Setting({ setting }: { setting: KeeperSetting }): ReactNode {
  const { hostname, commanderUrl, openShares, failingWithdrawals, lastSuccessAt, lastError, ambiguousTitles } = setting;
  return (
    <div className="grid grid-cols-1 gap-4 p-5">
      {lastError && <Notice tone="warn">The last sync failed: {lastError}</Notice>}
      {failingWithdrawals > 0 && (
        <Notice tone="warn">Shares that Commander has failed to withdraw so far: {failingWithdrawals}</Notice>
      )}
      {ambiguousTitles.length > 0 && (
        <Notice tone="warn">These titles fit more than one way, and need a UID: {ambiguousTitles.join(", ")}</Notice>
      )}
      <Facts
        facts={{
          Host: <Mono>{hostname}</Mono>,
          Commander: commanderUrl ? <Mono>{commanderUrl}</Mono> : "Not set up",
          "Open shares": String(openShares),
          "Last synced": lastSuccessAt ? <Time at={lastSuccessAt} /> : "Never",
        }}
      />
    </div>
  );
}

/** It may have been removed a moment ago. */
function readSetting({ keeper }: AgentIdPClient): Promise<KeeperSetting | null> {
  return keeper.get().catch((error: unknown) => {
    if (hasCode(error, "KEEPER_NOT_CONFIGURED")) return null;
    throw error;
  });
}

export function SetUpKeeper(): ReactNode {
  return <EditKeeper />;
}

export function KeeperCard(): ReactNode {
  const query = useApi(["keeper"], readSetting);
  const actions = query.data && (
    <>
      <ActionButton label="Sync with Keeper" small icon={RefreshCw} run={syncWithKeeper} />
      <EditKeeper setting={query.data} />
      <ActionDialog
        label="Remove Keeper"
        small
        look="danger"
        title="Remove Keeper?"
        done="Keeper is removed."
        run={({ keeper }) => keeper.delete()}
      >
        <p>The requests for its records end, and their one-time shares are withdrawn. The records stay, as stale.</p>
      </ActionDialog>
    </>
  );
  return (
    <Card title="Keeper" about="Its credentials are sealed, and never shown." actions={actions}>
      <Loaded query={query}>{(setting) => setting && <Setting setting={setting} />}</Loaded>
    </Card>
  );
}
