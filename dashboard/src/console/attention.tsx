// The server counts what the caller may see, in one call. This gives each kind its words and its place in the menu.
import type { UseQueryResult } from "@tanstack/react-query";
import { ChevronRight, CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { AgentIdPClient } from "../../../sdk/typescript/src/index.ts";
import { useApi } from "../data/queries.ts";
import { useSession } from "../data/session.ts";
import { countOf, formatNumber } from "../ui/format.ts";
import { Card } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { Badge } from "../ui/values.tsx";

interface Kind {
  /** The path of the section whose count it adds to, if any. */
  section?: string;
  /** The default is that section. */
  href?: () => string;
  title: (count: number) => string;
  about: string;
}

const KINDS: Record<string, Kind> = {
  pending_approvals: {
    section: "approvals",
    title: (count) => `${countOf(count, "action")} waiting for your approval`,
    about: "An agent asked you first, and its request expires.",
  },
  pending_requests: {
    section: "access",
    title: (count) => `${countOf(count, "access request")} waiting for approval`,
    about: "An agent cannot get its secret until someone decides.",
  },
  pending_renewals: {
    section: "access",
    title: (count) => `${countOf(count, "renewal")} waiting for approval`,
    about: "A lease ends unless someone gives it more time.",
  },
  requests_in_triage: {
    section: "access",
    href: () => "/access?tab=triage",
    title: (count) => `${countOf(count, "access request")} in triage`,
    about: "No rule applies, or the rules disagree.",
  },
  disabled_webhooks: {
    section: "webhooks",
    title: (count) => countOf(count, "disabled webhook"),
    about: "No event is sent there until you enable it again.",
  },
  failed_logins: {
    section: "audit",
    href: () => `/audit?action=auth.failed&from=${new Date(Date.now() - 86_400_000).toISOString().slice(0, 10)}`,
    title: (count) => `${countOf(count, "failed login")} in the last 24 hours`,
    about: "A wrong secret, or an agent that was stopped. A burst of them may count as one.",
  },
  expiring_credentials: {
    href: () => "#expiring",
    title: (count) => `${countOf(count, "credential")} expired or expiring within 7 days`,
    about: "Rotate a secret before its agent is locked out, or revoke it.",
  },
};

type Item = Kind & { kind: string; count: number };

async function readItems({ organizations }: AgentIdPClient, isPerson: boolean): Promise<Item[]> {
  const { items } = await organizations.attention();
  return items.flatMap((item) => {
    const kind = KINDS[item.kind];
    if (!kind || item.count === 0) return [];
    // A person decides everything on one page, which an agent does not have.
    return { ...kind, ...item, ...(isPerson && kind.section === "access" && { section: "approvals" }) };
  });
}

function useAttention(): UseQueryResult<Item[]> {
  const { person } = useSession();
  return useApi(["attention"], (client) => readItems(client, person !== undefined));
}

/** Beside a link. A count that could not be read again is not shown, since it may no longer be so. */
export function AttentionCount({ section }: { section?: string }): ReactNode {
  const { data = [], isError } = useAttention();
  const items = data.filter((item) => section === undefined || item.section === section);
  const count = items.reduce((sum, item) => sum + item.count, 0);
  if (isError || count === 0) return null;
  return (
    <span
      aria-hidden
      data-count
      title={items.map((item) => item.title(item.count)).join(", ")}
      className="ml-auto leading-none"
    >
      <Badge tone="warn">{count > 99 ? "99+" : formatNumber(count)}</Badge>
    </span>
  );
}

function Row({ item: { section, href, title, about, count } }: { item: Item }): ReactNode {
  const address = href?.() ?? `/${section}`;
  const Anchor = address.startsWith("#") ? "a" : Link;
  return (
    <li>
      <Anchor href={address} className="flex items-center gap-3 px-5 py-3 -outline-offset-2 hover:bg-page">
        <span aria-hidden className="size-2 shrink-0 rounded-full bg-warn" />
        <span className="min-w-0 flex-1">
          <span className="block font-medium">{title(count)}</span>
          <span className="block text-xs text-muted">{about}</span>
        </span>
        <ChevronRight aria-hidden className="size-4 shrink-0 text-muted" />
      </Anchor>
    </li>
  );
}

export function AttentionCard(): ReactNode {
  return (
    <Card title="Needs attention">
      <Loaded query={useAttention()}>
        {(items) =>
          items.length === 0 ? (
            <p className="flex items-center gap-2.5 px-5 py-4 text-muted">
              <CircleCheck aria-hidden className="size-4 shrink-0 text-good" />
              Nothing needs your attention.
            </p>
          ) : (
            <ul className="divide-y">
              {items.map((item) => (
                <Row key={item.kind} item={item} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}
