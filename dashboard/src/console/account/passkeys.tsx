import { KeyRound, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { collect, useApi } from "../../data/queries.ts";
import { browserHasPasskeys, createPasskey } from "../../sign-in/passkeys.ts";
import { TextField } from "../../ui/form.tsx";
import { Card } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Table } from "../../ui/table.tsx";
import { Lines, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";

function AddPasskey(): ReactNode {
  return (
    <ActionDialog
      label="Add passkey"
      small
      look="primary"
      icon={Plus}
      title="Add a passkey"
      done="The passkey is added."
      run={async ({ me }, values) => {
        const { options, state } = await me.beginPasskey();
        await me.addPasskey({ name: values.text("name"), state, credential: await createPasskey(options) });
      }}
    >
      <TextField name="name" label="Name" maxLength={64} placeholder="Work laptop" />
    </ActionDialog>
  );
}

function advice(serverHasPasskeys: boolean | undefined): string {
  if (serverHasPasskeys === false)
    return "Passkeys need the server's OIDC_ISSUER to have a host name, such as localhost.";
  return browserHasPasskeys() ? "Add one, and you will need no link next time." : "This browser cannot make one.";
}

export function Passkeys({ serverHasPasskeys }: { serverHasPasskeys: boolean | undefined }): ReactNode {
  return (
    <Card
      title="Passkeys"
      about="Sign in with your fingerprint, face or PIN."
      actions={serverHasPasskeys && browserHasPasskeys() && <AddPasskey />}
    >
      <Loaded query={useApi(["own-passkeys"], ({ me }) => collect(me.passkeys({ limit: 100 }), 100))}>
        {({ items }) => (
          <Table
            label="Passkeys"
            rows={items}
            idOf={({ passkeyId }) => passkeyId}
            columns={{
              Passkey: ({ name }) => <Lines>{name}</Lines>,
              Added: ({ createdAt }) => <Time at={createdAt} />,
              "Last used": ({ lastUsedAt }) => <Time at={lastUsedAt} />,
            }}
            actions={({ passkeyId, name }) => (
              <ActionDialog
                label="Remove"
                small
                look="danger"
                title={`Remove ${name}?`}
                done="The passkey is removed."
                run={({ me }) => me.removePasskey(passkeyId)}
              >
                <p>It can no longer sign you in. The sessions that it began go on until you end them.</p>
              </ActionDialog>
            )}
            empty={
              <Empty icon={KeyRound} title="No passkeys">
                {advice(serverHasPasskeys)}
              </Empty>
            }
          />
        )}
      </Loaded>
    </Card>
  );
}
