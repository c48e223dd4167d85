import type { ReactNode } from "react";
import type { Grant } from "../../../../sdk/typescript/src/index.ts";
import { ForeignText } from "../../ui/foreign-text.tsx";
import { SelectField } from "../../ui/form.tsx";
import { Notice } from "../../ui/states.tsx";
import { ActionDialog } from "../actions.tsx";

export function RevokeGrant({ grant: { grantId, clientName, resource, partnerId } }: { grant: Grant }): ReactNode {
  return (
    <ActionDialog
      label="Revoke"
      small
      look="danger"
      title="Revoke this grant?"
      done="The grant is revoked."
      run={({ grants }) => grants.revoke(grantId)}
    >
      <p className="wrap-anywhere">
        The tokens that it gave <ForeignText>{clientName}</ForeignText> for {resource ?? "AgentIdP itself"} end at once.{" "}
        {partnerId
          ? "The partner that gave it can give it again, unless the client is blocked."
          : "The client has to ask for consent again."}
      </p>
    </ActionDialog>
  );
}

export function BlockClient({ grant: { clientId, clientName, clientKind, hosts } }: { grant: Grant }): ReactNode {
  return (
    <ActionDialog
      label="Block client"
      submitLabel="Block"
      small
      look="danger"
      title="Block this client?"
      done="The client is blocked."
      run={async ({ grants }, values) => {
        const { allow, block = [] } = await grants.getClientPolicy();
        await grants.replaceClientPolicy({ allow, block: [...new Set([...block, values.text("entry")])] });
      }}
    >
      <p>
        Everyone's grants to <ForeignText>{clientName}</ForeignText> end at once, and nobody can give it another.
      </p>
      <SelectField
        name="entry"
        label="What to block"
        choices={[[clientId, "Only this client"], ...hosts.map((host) => [host, `Every client at ${host}`] as const)]}
      />
      {clientKind === "registered" && (
        <Notice tone="warn">
          This client registered itself, and can register again under a new ID. To keep it out, block its host, or allow
          only the clients that you list.
        </Notice>
      )}
    </ActionDialog>
  );
}
