import { Link2 } from "lucide-react";
import type { ReactNode } from "react";
import type { AgentIdPClient, ConnectedAccount, MyProvider } from "../../../../sdk/typescript/src/index.ts";
import { useApi } from "../../data/queries.ts";
import { buttonClass } from "../../ui/button.tsx";
import { Card } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Lines, Tags } from "../../ui/values.tsx";
import { AccountStatus, Disconnect, UsedBy } from "../providers/accounts.tsx";

interface Entry {
  provider: MyProvider;
  account: ConnectedAccount | undefined;
}

/** The person is named, since an admin would otherwise get everyone's. An organization's providers fit on one page. */
async function readEntries({ connectedAccounts }: AgentIdPClient, personId: string): Promise<Entry[]> {
  const [providers, accounts] = await Promise.all([
    connectedAccounts.providers({ limit: 100 }),
    connectedAccounts.list({ personId, limit: 100 }),
  ]);
  return providers.data.map((provider) => ({
    provider,
    account: accounts.data.find(({ providerId }) => providerId === provider.providerId),
  }));
}

function OwnAccount({ provider, account }: Entry): ReactNode {
  const { pathname, search } = new URL(provider.connectUrl);
  return (
    <li className="flex flex-wrap items-start justify-between gap-3 border-t px-5 py-3 first:border-t-0">
      <div className="grid min-w-0 grid-cols-1 justify-items-start gap-1.5">
        <Lines below={provider.host}>{provider.name}</Lines>
        {account && (
          <>
            <AccountStatus {...account} />
            <Tags of={account.scopes} none="No scopes" />
            <UsedBy {...account} />
          </>
        )}
      </div>
      <div className="flex gap-1.5">
        <a href={pathname + search} className={buttonClass("plain", true)}>
          {account ? "Connect again" : "Connect"}
        </a>
        {account && <Disconnect {...account} />}
      </div>
    </li>
  );
}

export function OwnAccounts({ personId }: { personId: string }): ReactNode {
  const query = useApi(["own-accounts", personId], (client) => readEntries(client, personId), { staleTime: 5_000 });
  return (
    <Card
      title="Connected accounts"
      about="Your accounts at other services, which agents may use when they act for you."
    >
      <Loaded query={query}>
        {(entries) => (
          <>
            {entries.length === 0 && <Empty icon={Link2} title="Your organization has added no such service" />}
            <ul>
              {entries.map((entry) => (
                <OwnAccount key={entry.provider.providerId} {...entry} />
              ))}
            </ul>
          </>
        )}
      </Loaded>
    </Card>
  );
}
