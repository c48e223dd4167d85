import { Building2 } from "lucide-react";
import type { ReactNode } from "react";
import type { AgentIdPClient, SsoSetting } from "../../../../sdk/typescript/src/index.ts";
import { checkUnchanged } from "../../data/changes.ts";
import { useApi, useOrganization } from "../../data/queries.ts";
import { hasCode } from "../../sign-in/requests.ts";
import { Card, Facts, Page } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Copyable, Mono } from "../../ui/values.tsx";
import { ActionDialog, EditDialog } from "../actions.tsx";
import { readSsoFields, SsoFields } from "./sso-fields.tsx";

function readSetting({ sso }: AgentIdPClient): Promise<SsoSetting | null> {
  return sso.get().catch((error: unknown) => {
    if (hasCode(error, "SSO_NOT_CONFIGURED")) return null;
    throw error;
  });
}

function describeAccess({ role, scopes = [] }: SsoSetting["groups"][string]): string {
  return [role, ...scopes].filter(Boolean).join(", ") || "nothing";
}

function Setting({ setting }: { setting: SsoSetting }): ReactNode {
  const ownIssuer = useOrganization()?.issuer;
  const groups = Object.entries(setting.groups).map(([name, access]) => (
    <div key={name}>
      <Mono>{name}</Mono>: {describeAccess(access)}
    </div>
  ));
  return (
    <div className="grid grid-cols-1 gap-5 p-5">
      <Facts
        facts={{
          Issuer: <Mono>{setting.issuer}</Mono>,
          "Client ID": <Mono>{setting.clientId}</Mono>,
          Required: setting.required ? "Yes" : "No",
          "Who can join": setting.autoJoin
            ? `Anyone whom the provider signs in, with: ${describeAccess(setting.autoJoin)}`
            : "Only invited people",
          Groups: groups.length > 0 ? groups : "None",
          "Sign-in page": ownIssuer && <Copyable text={`${ownIssuer}/sign-in`} what="the sign-in page's address" />,
        }}
      />
      <h2 className="border-t pt-5 font-semibold">Register these at the provider</h2>
      <Facts
        facts={{
          "Redirect URI": <Copyable text={setting.redirectUri} what="the redirect URI" />,
          "Back-channel logout URI": <Copyable text={setting.backchannelLogoutUri} what="the logout URI" />,
        }}
      />
    </div>
  );
}

export function CompanySignIn(): ReactNode {
  const query = useApi(["sso"], readSetting);
  const setting = query.data;
  const actions = setting !== undefined && (
    <>
      {setting && (
        <ActionDialog
          label="Turn off"
          look="danger"
          title="Turn company sign-in off?"
          done="Company sign-in is off."
          run={({ sso }) => sso.delete()}
        >
          <p>People lose what their groups gave them. Those without a passkey will need a new link to sign in.</p>
        </ActionDialog>
      )}
      <EditDialog
        label={setting ? "Edit" : "Set up"}
        look="primary"
        wide
        title="Your company's provider"
        run={async (client, values) => {
          const edited = readSsoFields(values);
          if (setting) checkUnchanged(setting, (await readSetting(client)) ?? {}, Object.keys(edited));
          await client.sso.replace(edited);
        }}
      >
        <SsoFields setting={setting} />
      </EditDialog>
    </>
  );
  return (
    <Page
      title="Company sign-in"
      about="Let people sign in through your company's OpenID Connect provider."
      actions={actions}
    >
      <Card>
        <Loaded query={query}>
          {(loaded) =>
            loaded ? (
              <Setting setting={loaded} />
            ) : (
              <Empty icon={Building2} title="It is not set up">
                Create a web client at your provider, and enter its ID and secret here. This page then shows the
                redirect URI to register there.
              </Empty>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
