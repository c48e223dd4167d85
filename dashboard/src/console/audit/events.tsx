import type { UseQueryResult } from "@tanstack/react-query";
import { ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import type { AuditEvent, Page } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { formatTime } from "../../ui/format.ts";
import { Facts } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Copyable, Json, Mono, Status } from "../../ui/values.tsx";
import { detailsOf, Party, subjectOf, summaryOf } from "./details.tsx";

function EventFacts({ event }: { event: AuditEvent }): ReactNode {
  return (
    <Facts
      facts={{
        Action: <Mono>{event.action}</Mono>,
        Outcome: <Status is={event.outcome} />,
        Time: `${formatTime(event.timestamp)} (${event.timestamp})`,
        About: <Party id={subjectOf(event)} event={event} />,
        By: <Party id={event.actorId} event={event} />,
        ...detailsOf(event),
        Address: event.ipAddress,
        "User agent": event.userAgent,
        Metadata: <Json value={event.metadata} what="Metadata" />,
        Sequence: event.sequence,
        "Event ID": <Copyable text={event.eventId} what="the event ID" />,
        Hash: <Mono>{event.hash}</Mono>,
        "Previous hash": <Mono>{event.previousHash}</Mono>,
      }}
    />
  );
}

/** An event that is in the list costs no call. */
function EventDialog({
  id,
  known,
  onClose,
}: {
  id: string;
  known: AuditEvent | undefined;
  onClose: () => void;
}): ReactNode {
  const query = useApi(["event", id], async ({ audit }) => known ?? audit.get(id));
  return (
    <Dialog title="Audit event" wide onClose={onClose}>
      <Loaded query={query}>{(event) => <EventFacts event={event} />}</Loaded>
    </Dialog>
  );
}

function PartyCell({ id, event }: { id: string | null; event: AuditEvent }): ReactNode {
  return (
    <div className="@[46rem]:w-32 @5xl:w-48">
      <Party id={id} event={event} />
    </div>
  );
}

function Summary({ event }: { event: AuditEvent }): ReactNode {
  const summary = summaryOf(event);
  return summary && <div className="line-clamp-2 max-w-72 text-xs wrap-anywhere text-muted">{summary}</div>;
}

export function EventTable({ query }: { query: UseQueryResult<Page<AuditEvent>> }): ReactNode {
  const { get, set } = useFilters();
  const openId = get("event");
  const open = (event: string | undefined): void => set({ event, page: get("page") });
  return (
    <>
      <PagedTable
        label="Events"
        query={query}
        idOf={({ eventId }) => eventId}
        columns={{
          Action: (event) => (
            <>
              <button
                type="button"
                aria-haspopup="dialog"
                className="link font-mono text-xs"
                onClick={() => open(event.eventId)}
              >
                {event.action}
              </button>
              <Summary event={event} />
            </>
          ),
          By: (event) => <PartyCell id={event.actorId} event={event} />,
          About: (event) => subjectOf(event) && <PartyCell id={subjectOf(event)} event={event} />,
          Outcome: ({ outcome }) => <Status is={outcome} />,
          Time: ({ timestamp, sequence }) => (
            <span className="tabular-nums">
              <span className="whitespace-nowrap">{formatTime(timestamp)}</span>{" "}
              <span className="text-xs whitespace-nowrap text-muted @[46rem]:block">No. {sequence}</span>
            </span>
          ),
        }}
        empty={
          <Empty icon={ScrollText} title="No event matches">
            Try fewer filters, or a longer period.
          </Empty>
        }
      />
      {openId && (
        <EventDialog
          id={openId}
          known={query.data?.data.find(({ eventId }) => eventId === openId)}
          onClose={() => open(undefined)}
        />
      )}
    </>
  );
}
