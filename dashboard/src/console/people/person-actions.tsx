import type { ReactNode } from "react";
import type { Person } from "../../../../sdk/typescript/src/index.ts";
import { changesOrStop } from "../../data/changes.ts";
import { useSession } from "../../data/session.ts";
import { TextField } from "../../ui/form.tsx";
import { Notice } from "../../ui/states.tsx";
import { ActionButton, ActionDialog, EditDialog } from "../actions.tsx";
import { personName, ResourceScopeTicks, RoleField } from "./fields.tsx";
import { showSignInLink } from "./links.ts";

function Edit({ person }: { person: Person }): ReactNode {
  return (
    <EditDialog
      label="Edit"
      small
      title={`Edit ${personName(person)}`}
      run={({ people }, values) =>
        people.update(
          person.personId,
          changesOrStop(person, {
            name: values.optional("name") ?? null,
            role: values.text<Person["role"]>("role"),
            scopes: values.list("scopes"),
          }),
        )
      }
    >
      <TextField name="name" label="Name" optional defaultValue={person.name ?? ""} />
      <RoleField role={person.role} />
      <ResourceScopeTicks ticked={person.scopes} />
      {person.groups.length > 0 && (
        <Notice tone="accent">
          This includes what their groups give them ({person.groups.join(", ")}), which cannot be taken away here.
        </Notice>
      )}
    </EditDialog>
  );
}

function NewLink({ person }: { person: Person }): ReactNode {
  const name = personName(person);
  const isRecovery = (person.lastSignedInAt ?? person.identity) !== null;
  return (
    <ActionDialog
      label="New link"
      small
      look={isRecovery ? "danger" : "plain"}
      title={isRecovery ? `Recover the account of ${name}?` : `Invite ${name} again?`}
      submitLabel={isRecovery ? "Recover" : "Make link"}
      run={async ({ people }) =>
        showSignInLink(`Sign-in link for ${name}`, await people.createSignInLink(person.personId))
      }
    >
      {isRecovery ? (
        <Notice tone="warn">
          This is a recovery. It ends all of their sessions, passkeys, connected accounts and tokens at once, with all
          that they have delegated or granted. If they can still sign in somewhere, they can make a link under My
          account instead.
        </Notice>
      ) : (
        <p>Their earlier link stops working. If they have used it by now, this is a recovery, and signs them out.</p>
      )}
    </ActionDialog>
  );
}

/** `onStopped` is for after a suspension or a removal. */
export function PersonActions({ person, onStopped }: { person: Person; onStopped: () => void }): ReactNode {
  const { personId, status } = person;
  const name = personName(person);
  const isSelf = useSession().person?.pin.personId === personId;
  const warning = isSelf && (
    <Notice tone="warn">This is you. You will be signed out, and cannot undo it yourself.</Notice>
  );
  return (
    <>
      <Edit person={person} />
      {status === "active" && !isSelf && <NewLink person={person} />}
      {status === "active" ? (
        <ActionDialog
          label="Suspend"
          small
          look="danger"
          title={`Suspend ${name}?`}
          done={`${name} is suspended.`}
          run={({ people }) => people.update(personId, { status: "suspended" }).then(onStopped)}
        >
          <p>Their sessions, links and tokens end at once. They cannot sign in until they are reactivated.</p>
          {warning}
        </ActionDialog>
      ) : (
        <ActionButton
          label="Reactivate"
          small
          done={`${name} can sign in again.`}
          run={({ people }) => people.update(personId, { status: "active" })}
        />
      )}
      <ActionDialog
        label="Remove"
        small
        look="danger"
        title={`Remove ${name}?`}
        done={`${name} is removed.`}
        run={({ people }) => people.remove(personId).then(onStopped)}
      >
        <p>
          This cannot be undone. Their sessions, links, passkeys, connected accounts and tokens end. Their name stays in
          the audit log.
        </p>
        {warning}
      </ActionDialog>
    </>
  );
}
