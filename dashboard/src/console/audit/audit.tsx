import { Pause, Radio, ShieldCheck } from "lucide-react";
import { type ReactNode, useState } from "react";
import { AUDIT_ACTIONS } from "../../../../core/audit/actions.ts";
import type { AuditVerification, Query } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useAgentDirectory, useApi, usePersonNames } from "../../data/queries.ts";
import { Button } from "../../ui/button.tsx";
import { ChoiceFilter, DateFilter, FilterBar, TextFilter } from "../../ui/filter-bar.tsx";
import { countOf } from "../../ui/format.ts";
import { Card, Page } from "../../ui/layout.tsx";
import { Notice } from "../../ui/states.tsx";
import { ActionButton } from "../actions.tsx";
import { useNames } from "../names.tsx";
import { EventTable } from "./events.tsx";
import { ExportEvents, SaveCheckpoint } from "./export.tsx";
import { useLiveTail } from "./live-tail.ts";

const OTHER_ACTORS = ["operator", "system", "stripe"];

function Verdict({ of: { verified, checkedCount, brokenAtSequence, reason } }: { of: AuditVerification }): ReactNode {
  if (verified) return <Notice tone="good">The chain is intact: {countOf(checkedCount, "event")} checked.</Notice>;
  return (
    <Notice tone="bad">
      The chain is broken{brokenAtSequence !== undefined && ` at event ${brokenAtSequence}`}. {reason}
    </Notice>
  );
}

export function Audit(): ReactNode {
  const { get, set, page } = useFilters();
  const filters: Query<"listAuditEvents"> = {
    involving: get("involving"),
    agentId: get("agentId"),
    actorId: get("actorId"),
    jti: get("jti"),
    action: get("action"),
    outcome: get("outcome"),
    fromDate: get("from"),
    toDate: get("to"),
  };
  const events = useApi(["audit", filters, page], ({ audit }) => audit.query({ ...filters, page }), {
    keepsPrevious: true,
    staleTime: 5_000,
  });
  const [isLive, setLive] = useLiveTail(() => events.refetch({ cancelRefetch: false }));
  const [verdict, setVerdict] = useState<AuditVerification>();
  const name = useNames();
  const agentIds = [...(useAgentDirectory()?.keys() ?? [])].sort((a, b) => name(a).localeCompare(name(b)));
  const parties = [...(usePersonNames()?.keys() ?? []), ...agentIds];

  function switchLive(): void {
    if (page > 1) set({});
    setLive(!isLive);
  }
  return (
    <Page
      title="Audit log"
      about="Every token and every change, in a hash chain."
      actions={
        <>
          <Button
            look={isLive ? "primary" : "plain"}
            icon={isLive ? Pause : Radio}
            aria-pressed={isLive}
            onClick={switchLive}
          >
            Live tail
          </Button>
          <ActionButton
            label="Verify chain"
            icon={ShieldCheck}
            run={async ({ audit }) => {
              setVerdict(undefined);
              setVerdict(await audit.verify());
            }}
          />
          <SaveCheckpoint />
          <ExportEvents filters={filters} total={events.data?.total ?? 0} />
        </>
      }
    >
      {verdict && <Verdict of={verdict} />}
      <Card>
        <FilterBar
          more={
            <>
              <ChoiceFilter
                name="involving"
                label="Party involved"
                choices={parties}
                nameOf={(id) => `Involving ${name(id)}`}
              />
              <ChoiceFilter name="agentId" label="Subject" choices={agentIds} nameOf={(id) => `About ${name(id)}`} />
              <ChoiceFilter
                name="actorId"
                label="Actor"
                choices={[...OTHER_ACTORS, ...parties]}
                nameOf={(id) => `By ${name(id)}`}
              />
              <ChoiceFilter name="action" label="Action" choices={AUDIT_ACTIONS} nameOf={String} />
              <ChoiceFilter name="outcome" label="Outcome" choices={["success", "failure"]} />
              <DateFilter name="from" label="From (UTC)" />
              <DateFilter name="to" label="To" />
              <TextFilter name="jti" label="Token ID (jti)" />
            </>
          }
        />
        <EventTable query={events} />
      </Card>
    </Page>
  );
}
