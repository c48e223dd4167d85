import type { ReactNode } from "react";
import { Redirect } from "wouter";
import { REQUEST_STATUSES } from "../../../../core/stored-secrets/moves.ts";
import { useFilters } from "../../data/filters.ts";
import { useSession } from "../../data/session.ts";
import { ChoiceFilter, FilterBar } from "../../ui/filter-bar.tsx";
import { Card, Page, Tabs } from "../../ui/layout.tsx";
import { Records } from "./records.tsx";
import { Requests } from "./requests.tsx";
import { Rules } from "./rules.tsx";

function Approvals(): ReactNode {
  return (
    <>
      <Card
        title="Waiting for approval"
        about="A rule asks for an approver. No one can approve a request of their own."
      >
        <Requests status="PENDING" none="Nothing is waiting" isQueue />
      </Card>
      <Card title="Renewals" about="Leases whose holders want more time.">
        <Requests status="RENEWAL_PENDING" none="No renewal is waiting" isQueue />
      </Card>
    </>
  );
}

function Triage(): ReactNode {
  return (
    <Card title="Needs triage" about="No rule applies to these, or the rules disagree.">
      <Requests status="REQUIRES_TRIAGE" none="Nothing needs triage" isQueue />
    </Card>
  );
}

function AllRequests(): ReactNode {
  return (
    <Card>
      <FilterBar>
        <ChoiceFilter name="status" label="Status" choices={REQUEST_STATUSES} />
      </FilterBar>
      <Requests status={useFilters().get("status")} none="No requests" />
    </Card>
  );
}

const VIEWS = { approvals: Approvals, triage: Triage, all: AllRequests, records: Records, rules: Rules };

export function Access(): ReactNode {
  const { can, person } = useSession();
  const { get, set } = useFilters();
  const decides = can("access:approve", "org:admin");
  const tabs = {
    approvals: decides && "Approvals",
    triage: decides && "Triage",
    all: decides || person ? "All requests" : "Your requests",
    records: "Records",
    rules: can("org:admin") && "Rules",
  };
  const allowed = (Object.keys(VIEWS) as (keyof typeof VIEWS)[]).filter((tab) => tabs[tab]);
  const current = allowed.find((tab) => tab === get("tab")) ?? (person ? "all" : (allowed[0] ?? "all"));
  // A person has one page for all that they decide.
  if (person && current === "approvals") return <Redirect to="/approvals" replace />;
  const View = VIEWS[current];
  return (
    <Page
      title="Access requests"
      about="Agents ask for stored secrets. Rules or approvers decide, and each secret is handed over once."
    >
      <Tabs label="Access" tabs={tabs} current={current} onChoose={(tab) => set({ tab, status: undefined })} />
      <View />
    </Page>
  );
}
