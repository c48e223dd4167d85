import type { ReactNode } from "react";
import { rankOf, type Tier } from "../../../core/limits/tiers.ts";
import type { AgentIdPClient } from "../../../sdk/typescript/src/index.ts";
import { useApi } from "../data/queries.ts";
import { useSession } from "../data/session.ts";
import { formatTime, humanize } from "../ui/format.ts";
import { Card, Facts, Page } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { Tiers } from "../ui/tiers.tsx";
import { Copyable, Mono, Status } from "../ui/values.tsx";
import { ActionButton } from "./actions.tsx";
import { Usage, useTier } from "./overview/usage.tsx";

async function goToCheckout({ billing }: AgentIdPClient, tier: Tier): Promise<void> {
  const { checkoutUrl } = await billing.upgrade(tier);
  if (!/^https?:\/\//.test(checkoutUrl)) throw new Error("The checkout's address is not a web address");
  location.assign(checkoutUrl);
}

function Subscription(): ReactNode {
  return (
    <Card padded title="Subscription">
      <Loaded query={useApi(["billing"], ({ billing }) => billing.status())}>
        {({ tenantId, status, currentPeriodEnd, stripeSubscriptionId }) => (
          <Facts
            facts={{
              Status: status === "free" ? "No subscription" : <Status is={status} />,
              "Period ends": currentPeriodEnd && formatTime(currentPeriodEnd),
              Subscription: stripeSubscriptionId && <Mono>{stripeSubscriptionId}</Mono>,
              Organization: <Copyable text={tenantId} what="the organization's ID" />,
            }}
          />
        )}
      </Loaded>
    </Card>
  );
}

export function Billing(): ReactNode {
  const isAdmin = useSession().can("org:admin");
  const current = useTier().data;
  const upgrade = (tier: Tier): ReactNode =>
    isAdmin &&
    current &&
    rankOf(tier) > rankOf(current.tier) && (
      <ActionButton
        look="primary"
        label={`Upgrade to ${humanize(tier)}`}
        run={(client) => goToCheckout(client, tier)}
      />
    );
  return (
    <Page title="Plan and billing" about="Quotas never block revoking, suspending or rotating.">
      <Usage />
      <Tiers current={current} action={upgrade} />
      {isAdmin && <Subscription />}
    </Page>
  );
}
