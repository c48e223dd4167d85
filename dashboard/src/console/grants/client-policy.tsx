import { type ReactNode, useState } from "react";
import type { ClientPolicy } from "../../../../sdk/typescript/src/index.ts";
import { checkedChangesTo } from "../../data/changes.ts";
import { useApi } from "../../data/queries.ts";
import { AreaField, SelectField, type Values } from "../../ui/form.tsx";
import { Card, Facts } from "../../ui/layout.tsx";
import { Loaded, Notice } from "../../ui/states.tsx";
import { Tags } from "../../ui/values.tsx";
import { EditDialog } from "../actions.tsx";

const ENTRIES = "One on each line: a client's ID, a host with its subdomains, or an app's scheme such as cursor:";

function PolicyFields({ policy: { allow = "any", block = [] } }: { policy: ClientPolicy }): ReactNode {
  const [mode, setMode] = useState(allow === "any" ? "any" : "listed");
  return (
    <>
      <SelectField
        name="mode"
        label="People may consent to"
        choices={[
          ["any", "Any client"],
          ["listed", "Only the listed clients"],
        ]}
        defaultValue={mode}
        onChoose={setMode}
      />
      {mode === "listed" && (
        <AreaField
          name="allow"
          label="Allowed"
          optional
          mono
          hint={ENTRIES}
          defaultValue={allow === "any" ? "" : allow.join("\n")}
        />
      )}
      <AreaField name="block" label="Blocked" optional mono hint={ENTRIES} defaultValue={block.join("\n")} />
      <Notice tone="warn">The grants of every client that is no longer allowed end at once.</Notice>
    </>
  );
}

function readPolicy(values: Values): ClientPolicy {
  return { allow: values.has("allow") ? values.lines("allow") : "any", block: values.lines("block") };
}

export function ClientPolicyCard(): ReactNode {
  const query = useApi(["client-policy"], ({ grants }) => grants.getClientPolicy());
  const policy = query.data;
  const edit = policy && (
    <EditDialog
      label="Edit"
      small
      title="Edit the client policy"
      // The API replaces the whole policy, so a list that was left alone is read again rather than sent as shown.
      run={async ({ grants }, values) => {
        const present = await grants.getClientPolicy();
        await grants.replaceClientPolicy({ ...present, ...checkedChangesTo(policy, present, readPolicy(values)) });
      }}
    >
      <PolicyFields policy={policy} />
    </EditDialog>
  );
  return (
    <Card
      padded
      title="Client policy"
      about="Which clients people may consent to. A block comes first, and the command line is always allowed."
      actions={edit}
    >
      <Loaded query={query}>
        {({ allow = "any", block = [] }) => (
          <Facts
            facts={{ Allowed: allow === "any" ? "Any client" : <Tags of={allow} />, Blocked: <Tags of={block} /> }}
          />
        )}
      </Loaded>
    </Card>
  );
}
