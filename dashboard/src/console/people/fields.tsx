import type { ReactNode } from "react";
import { type Role, ROLES } from "../../../../core/people/roles.ts";
import type { Person } from "../../../../sdk/typescript/src/index.ts";
import { collect, useApi } from "../../data/queries.ts";
import { SelectField } from "../../ui/form.tsx";
import { useResources } from "../resources.tsx";
import { ScopePicker } from "../scope-picker.tsx";

export const personName = ({ name, email }: Person): string => name ?? email;

export function RoleField({ name = "role", role = "member" }: { name?: string; role?: Role }): ReactNode {
  return (
    <SelectField
      name={name}
      label="Role"
      choices={ROLES}
      defaultValue={role}
      hint="A member sees only their own account. An auditor reads, an approver also decides requests, and an admin can do everything."
    />
  );
}

export function ResourceScopeTicks({ name = "scopes", ticked = [] }: { name?: string; ticked?: string[] }): ReactNode {
  const choices = useResources().flatMap(({ scopes }) => scopes);
  return (
    choices.length + ticked.length > 0 && (
      <ScopePicker name={name} hint="What they may hand to an agent or a client." choices={choices} ticked={ticked} />
    )
  );
}

/** As ids with names, for a field that chooses a sponsor. */
export function useActivePeople(): (readonly [string, string])[] {
  const { data } = useApi(["active-people"], ({ people }) =>
    collect(people.list({ status: "active", limit: 100 }), 1_000),
  );
  return (data?.items ?? []).map(({ personId, name, email }) => [personId, name ? `${name} (${email})` : email]);
}
