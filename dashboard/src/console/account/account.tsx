import type { ReactNode } from "react";
import type { Person } from "../../../../sdk/typescript/src/index.ts";
import { useMe, useOrganization } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { beginCompanySignIn } from "../../sign-in/flows.ts";
import { useSignInOptions } from "../../sign-in/hooks.ts";
import { Host } from "../../sign-in/ways.tsx";
import { humanize } from "../../ui/format.ts";
import { Card, Facts, Page } from "../../ui/layout.tsx";
import { Loaded, Notice } from "../../ui/states.tsx";
import { Copyable, Mono, Tags } from "../../ui/values.tsx";
import { ActionButton, ActionDialog } from "../actions.tsx";
import { showSignInLink } from "../people/links.ts";
import { OwnAccounts } from "./own-accounts.tsx";
import { OwnGrants } from "./own-grants.tsx";
import { Passkeys } from "./passkeys.tsx";
import { Sessions } from "./sessions.tsx";

function ConnectCompanyAccount({ me, host }: { me: Person; host: string }): ReactNode {
  const { organizationId } = useSession();
  return (
    <ActionDialog
      label={me.identity ? "Change company account" : "Connect company account"}
      title="Connect your company account"
      submitLabel="Continue"
      run={async ({ me: account }) => {
        // The binding goes by the cookie. This call fails if that has become another person's than this tab's.
        await account.get();
        await beginCompanySignIn(organizationId, { bind: true });
      }}
    >
      <p className="wrap-anywhere">
        This takes you to <Host>{host}</Host>. The account that you use there will sign you in here from now on.
      </p>
      {me.identity && <Notice tone="warn">Connecting another account ends all of your sessions and passkeys.</Notice>}
    </ActionDialog>
  );
}

function Profile({ me }: { me: Person }): ReactNode {
  const organization = useOrganization();
  return (
    <Facts
      facts={{
        Name: me.name,
        Email: me.email,
        Organization: organization?.name,
        Role: humanize(me.role),
        Scopes: <Tags of={me.scopes} />,
        "Company account": me.identity && <Mono>{`${me.identity.subject} at ${me.identity.issuer}`}</Mono>,
        "Sign-in page": organization && (
          <Copyable text={`${organization.issuer}/sign-in`} what="the sign-in page's address" />
        ),
      }}
    />
  );
}

export function Account(): ReactNode {
  const query = useMe();
  const options = useSignInOptions(useSession().organizationId).data;
  const me = query.data;
  const actions = me && (
    <>
      {options?.sso && <ConnectCompanyAccount me={me} host={options.sso.host} />}
      <ActionButton
        label="Link for another device"
        run={async ({ people }) => showSignInLink("Your sign-in link", await people.createSignInLink(me.personId))}
      />
    </>
  );
  return (
    <Page
      title="My account"
      about="Who you are here, which clients act for you, and how you sign in."
      actions={actions}
    >
      <Card padded>
        <Loaded query={query}>{(loaded) => <Profile me={loaded} />}</Loaded>
      </Card>
      {me && <OwnGrants personId={me.personId} />}
      {me && <OwnAccounts personId={me.personId} />}
      <Passkeys serverHasPasskeys={options?.passkeys} />
      <Sessions />
    </Page>
  );
}
