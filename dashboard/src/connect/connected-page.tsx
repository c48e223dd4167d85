import { type ReactNode, useEffect, useState } from "react";
import type { ConnectedAccount } from "../../../sdk/typescript/src/index.ts";
import { takeCallbackQuery } from "../sign-in/destination.ts";
import { Frame, Waiting } from "../sign-in/frame.tsx";
import { ProblemPage } from "../sign-in/problems.tsx";
import { pinTab, rememberOrganization } from "../sign-in/remembered.ts";
import { issuerPath } from "../sign-in/requests.ts";
import { buttonClass } from "../ui/button.tsx";
import { ForeignText } from "../ui/foreign-text.tsx";
import { FAILED, postToProvider, type ProviderAddress } from "./connect-page.tsx";

/** The provider's code works once, however often React runs the effect. */
let handingIn: Promise<ConnectedAccount> | undefined;

async function handIn(address: ProviderAddress): Promise<ConnectedAccount> {
  const account = await postToProvider<ConnectedAccount>(address, "callback", { query: takeCallbackQuery() });
  pinTab({ organizationId: address.organizationId, personId: account.personId });
  rememberOrganization(address.organizationId);
  return account;
}

/** Where a provider sends the browser back to. */
export function ConnectedPage({ organizationId, providerId }: ProviderAddress): ReactNode {
  const [account, setAccount] = useState<ConnectedAccount>();
  const [error, setError] = useState<unknown>();
  useEffect(() => {
    (handingIn ??= handIn({ organizationId, providerId })).then(setAccount, setError);
  }, [organizationId, providerId]);
  if (error)
    return (
      <ProblemPage error={error} title={FAILED}>
        <a
          href={`${issuerPath(organizationId)}/providers/${encodeURIComponent(providerId)}/connect`}
          className={`${buttonClass("primary")} min-h-11`}
        >
          Start again
        </a>
      </ProblemPage>
    );
  if (!account) return <Waiting title="Connecting your account" />;
  return (
    <Frame title="Your account is connected">
      <p role="status">
        Agents that act for you can now use your <ForeignText>{account.providerName}</ForeignText> account. You can
        close this tab, and ask the agent to try again.
      </p>
      <a href="/dashboard/account" className={`${buttonClass("plain")} min-h-11`}>
        My account
      </a>
    </Frame>
  );
}
