import type { ReactNode } from "react";
import type { AccessRequest } from "../../../../sdk/typescript/src/index.ts";
import { Facts } from "../../ui/layout.tsx";
import { Time } from "../../ui/values.tsx";
import { useRecordTitles } from "../access/records.tsx";
import { Decisions, Summary } from "../access/requests.tsx";
import { Outcome, RequestCard } from "./request-card.tsx";

interface Props {
  request: AccessRequest;
  isLinked: boolean;
  isWaiting: boolean;
}

export function SecretCard({ request, isLinked, isWaiting }: Props): ReactNode {
  const { status, recordId, createdAt, statusReason } = request;
  return (
    <RequestCard
      title={`An agent asks ${status === "RENEWAL_PENDING" ? "for more time with" : "for"} a stored secret`}
      isLinked={isLinked}
      note={
        <>
          Asked <Time at={createdAt} />
        </>
      }
      foot={isWaiting ? <Decisions request={request} /> : <Outcome>This request is no longer waiting.</Outcome>}
    >
      <Facts
        facts={{
          Secret: useRecordTitles().titleOf(recordId),
          "In triage": status === "REQUIRES_TRIAGE" ? statusReason : undefined,
        }}
      />
      <Summary request={request} />
    </RequestCard>
  );
}
