import { Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Role, ROLES } from "../../../../core/people/roles.ts";
import type { NewSsoSetting, SsoSetting } from "../../../../sdk/typescript/src/index.ts";
import { Button } from "../../ui/button.tsx";
import { Pair, SelectField, TextField, Tick, type Values } from "../../ui/form.tsx";
import { ResourceScopeTicks, RoleField } from "./fields.tsx";

function AutoJoinFields({ autoJoin }: { autoJoin: SsoSetting["autoJoin"] | undefined }): ReactNode {
  const [isOn, setOn] = useState(Boolean(autoJoin));
  return (
    <>
      <Tick
        name="autoJoin"
        label="Let anyone whom the provider signs in join without an invitation"
        checked={isOn}
        onChange={({ target }) => setOn(target.checked)}
      />
      {isOn && <RoleField name="autoJoin.role" role={autoJoin?.role} />}
      {isOn && <ResourceScopeTicks name="autoJoin.scopes" ticked={autoJoin?.scopes} />}
    </>
  );
}

function GroupFields({ groups }: { groups: SsoSetting["groups"] }): ReactNode {
  const [rows, setRows] = useState(() =>
    Object.entries(groups).map(([name, access], key) => ({ key, name, ...access })),
  );
  const add = (): void => setRows([...rows, { key: (rows.at(-1)?.key ?? 0) + 1, name: "" }]);
  return (
    <fieldset className="grid min-w-0 gap-3">
      <legend className="mb-1.5 font-medium">Groups</legend>
      <p className="text-xs text-muted">A group's members get this besides what an admin gave them.</p>
      {rows.map(({ key, name, role, scopes }) => (
        <div key={key} className="grid items-end gap-2 sm:grid-cols-[1fr_1fr_1fr_auto]">
          <input type="hidden" name="groupKeys" value={key} />
          <TextField name={`group.${key}.name`} label="Group" defaultValue={name} />
          <SelectField
            name={`group.${key}.role`}
            label="Its role"
            optional
            choices={[["", "None"], ...ROLES]}
            defaultValue={role}
          />
          <TextField name={`group.${key}.scopes`} label="Its scopes" optional defaultValue={scopes?.join(" ")} />
          <Button
            icon={X}
            aria-label="Remove this group"
            onClick={() => setRows(rows.filter((row) => row.key !== key))}
          />
        </div>
      ))}
      <Button small icon={Plus} className="justify-self-start" onClick={add}>
        Add group
      </Button>
    </fieldset>
  );
}

export function SsoFields({ setting }: { setting: SsoSetting | null }): ReactNode {
  return (
    <>
      <TextField name="issuer" label="Issuer" placeholder="https://login.example.com" defaultValue={setting?.issuer} />
      <Pair>
        <TextField name="clientId" label="Client ID" defaultValue={setting?.clientId} />
        <TextField
          name="clientSecret"
          label="Client secret"
          type="password"
          autoComplete="new-password"
          optional={setting !== null}
          hint={setting ? "Leave it empty to keep the present one." : undefined}
        />
      </Pair>
      <AutoJoinFields autoJoin={setting?.autoJoin} />
      <GroupFields groups={setting?.groups ?? {}} />
      <TextField
        name="groupsClaim"
        label="Claim that lists the groups"
        optional
        placeholder="groups"
        defaultValue={setting?.groupsClaim ?? ""}
      />
      <Tick
        name="required"
        label="Require it, so that links and passkeys are not enough"
        defaultChecked={setting?.required}
      />
      <p className="text-xs text-muted">
        Requiring it ends the sessions that began in another way. It holds admins only once an admin has signed in with
        this setting, so that a mistake cannot lock you out.
      </p>
    </>
  );
}

export function readSsoFields(values: Values): NewSsoSetting {
  const groups = values.list("groupKeys").map((key) => {
    const access = {
      role: values.text<Role | "">(`group.${key}.role`) || undefined,
      scopes: values.list(`group.${key}.scopes`),
    };
    return [values.text(`group.${key}.name`), access] as const;
  });
  if (new Set(groups.map(([name]) => name)).size < groups.length) throw new Error("Each group may be named only once.");
  return {
    issuer: values.text("issuer"),
    clientId: values.text("clientId"),
    clientSecret: values.optional("clientSecret"),
    autoJoin: values.isTicked("autoJoin")
      ? { role: values.text("autoJoin.role"), scopes: values.list("autoJoin.scopes") }
      : null,
    groups: Object.fromEntries(groups),
    groupsClaim: values.optional("groupsClaim") ?? null,
    required: values.isTicked("required"),
  };
}
