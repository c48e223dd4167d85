import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import { personParty } from "../../../../core/people/parties.ts";
import { hasEnded, MOVES, type RequestStatus } from "../../../../core/stored-secrets/moves.ts";
import type { Holder } from "../../../../core/tokens/delegation-chains.ts";
import type { AccessRequest } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { TextField } from "../../ui/form.tsx";
import { formatDuration, humanize } from "../../ui/format.ts";
import { Facts } from "../../ui/layout.tsx";
import { Empty } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Lines, Status, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { Quoted } from "../approvals/details.tsx";
import { offerSignIn } from "../approvals/step-up.tsx";
import { Chain, UnprovenNotice } from "../chain.tsx";
import { AgentLink, useNames } from "../names.tsx";
import { useRecordTitles } from "./records.tsx";

function requesterOf({ agentId, personId, delegators, unprovenActors }: AccessRequest): Holder {
  return { agentId, chain: [...(personId ? [personParty(personId)] : []), ...delegators, agentId], unprovenActors };
}

export function Summary({ request }: { request: AccessRequest }): ReactNode {
  const requester = requesterOf(request);
  return (
    <>
      <UnprovenNotice of={requester} />
      <Facts
        facts={{
          "Asked by": <Chain of={requester} />,
          "Their reason": <Quoted>{request.reason}</Quoted>,
          For: formatDuration(request.durationSeconds),
          ...(request.delivery === "one_time_share" && { As: "A one-time share of the whole Keeper record" }),
        }}
      />
    </>
  );
}

export function Decisions({ request }: { request: AccessRequest }): ReactNode {
  const { can, partyId, person } = useSession();
  const name = useNames();
  const { requestId, agentId, status } = request;
  const which = `${name(agentId)}'s access to ${useRecordTitles().titleOf(request.recordId)}`;
  const isAuditor = person && !can("access:approve", "org:admin");
  if (hasEnded(status) || isAuditor) return null;
  if (!MOVES[status].approved || !can("access:approve", "org:admin")) {
    return (
      <ActionDialog
        label="End"
        small
        look="danger"
        title={`End ${which}?`}
        done="The request has ended."
        run={({ accessRequests }) => accessRequests.release(requestId)}
      >
        <Summary request={request} />
        <p>The secret can no longer be redeemed. If the agent has read it, it stays known until you change it.</p>
      </ActionDialog>
    );
  }
  const form = (
    <>
      <Summary request={request} />
      <TextField name="reason" label="Your reason" optional />
    </>
  );
  return (
    <>
      <ActionDialog
        label="Deny"
        small
        look="danger"
        title={`Deny ${which}?`}
        done="Denied."
        run={({ accessRequests }, values) => accessRequests.deny(requestId, { reason: values.optional("reason") })}
      >
        {form}
      </ActionDialog>
      {can("access:approve") && !requesterOf(request).chain?.includes(partyId) && (
        <ActionDialog
          label="Approve"
          small
          look="primary"
          title={`Approve ${which}?`}
          done="Approved."
          run={({ accessRequests }, values) =>
            accessRequests.approve(requestId, { reason: values.optional("reason") }).catch((error: unknown) => {
              if (!offerSignIn(error, requestId)) throw error;
              throw new Error("This is not approved yet. Once you have signed in again, press Approve.", {
                cause: error,
              });
            })
          }
        >
          {form}
        </ActionDialog>
      )}
    </>
  );
}

export function Requests({
  status,
  none,
  isQueue,
}: {
  status: RequestStatus | undefined;
  none: string;
  isQueue?: boolean;
}): ReactNode {
  const { page } = useFilters();
  const { titleOf } = useRecordTitles();
  const query = { status, page, ...(isQueue && { limit: 100 }) };
  return (
    <PagedTable
      label={status ? `Requests that are ${status}` : "Requests"}
      query={useApi(["access-requests", query], ({ accessRequests }) => accessRequests.list(query), {
        keepsPrevious: true,
        staleTime: 15_000,
      })}
      idOf={({ requestId }) => requestId}
      columns={{
        Agent: (request) => (
          <Lines below={<Time at={request.createdAt} />}>
            <Chain of={requesterOf(request)} />
          </Lines>
        ),
        Secret: ({ recordId, durationSeconds }) => (
          <Lines below={`For ${formatDuration(durationSeconds)}`}>{titleOf(recordId)}</Lines>
        ),
        Reason: ({ reason }) => <span className="line-clamp-3 min-w-32 wrap-anywhere">{reason}</span>,
        Status: (request) => (
          <Lines below={request.statusReason !== humanize(request.status) && request.statusReason}>
            <Status is={request.status} />
            {request.decidedBy && request.decidedBy !== "policy" && (
              <div className="mt-1 text-xs font-normal">
                Decided by <AgentLink id={request.decidedBy} />
              </div>
            )}
          </Lines>
        ),
      }}
      actions={(request) => <Decisions request={request} />}
      empty={<Empty icon={isQueue ? CircleCheck : undefined} title={none} />}
    />
  );
}
