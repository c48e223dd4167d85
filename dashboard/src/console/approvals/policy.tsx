import type { ReactNode } from "react";
import { SIGN_IN_METHODS, type SignInMethod } from "../../../../core/people/approvals.ts";
import { checkedChangesTo } from "../../data/changes.ts";
import { useApi } from "../../data/queries.ts";
import { TextField, Ticks } from "../../ui/form.tsx";
import { formatDuration, humanize } from "../../ui/format.ts";
import { Card, Facts } from "../../ui/layout.tsx";
import { Loaded } from "../../ui/states.tsx";
import { EditDialog } from "../actions.tsx";
import { waysToSignIn } from "./step-up.tsx";

const nameOf = (method: string): string => waysToSignIn([method as SignInMethod]).replace(/^./, humanize);

export function ApprovalPolicyCard(): ReactNode {
  const query = useApi(["approval-policy"], ({ approvals }) => approvals.getPolicy());
  const policy = query.data;
  const edit = policy && (
    <EditDialog
      label="Edit"
      small
      title="Edit the approval policy"
      run={async ({ approvals }, values) => {
        const present = await approvals.getPolicy();
        const edited = {
          signInMethods: values.list<SignInMethod>("signInMethods"),
          maxSignInAgeSeconds: values.number("maxSignInAgeSeconds") ?? null,
        };
        await approvals.replacePolicy({ ...present, ...checkedChangesTo(policy, present, edited) });
      }}
    >
      <Ticks
        name="signInMethods"
        label="Signed in with"
        choices={SIGN_IN_METHODS}
        ticked={policy.signInMethods}
        nameOf={nameOf}
      />
      <TextField
        name="maxSignInAgeSeconds"
        label="Oldest sign-in, in seconds"
        type="number"
        optional
        defaultValue={policy.maxSignInAgeSeconds ?? ""}
        hint="From 60 to 86,400. Leave it empty to take any live session."
      />
    </EditDialog>
  );
  return (
    <Card
      padded
      title="Approval policy"
      about="How people must have signed in to approve an action or a stored secret. Denying needs only a session."
      actions={edit}
    >
      <Loaded query={query}>
        {({ signInMethods = SIGN_IN_METHODS, maxSignInAgeSeconds }) => (
          <Facts
            facts={{
              "Signed in with": waysToSignIn(signInMethods).replace(/^./, humanize),
              "Oldest sign-in": maxSignInAgeSeconds ? formatDuration(maxSignInAgeSeconds) : "Any live session",
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}
