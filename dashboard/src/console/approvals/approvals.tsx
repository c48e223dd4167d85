// Agents choose when a request arrives and when it expires. So the list changes its shape only when the person asks for that.
import { CircleCheck, RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { AccessRequest, Approval } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useMe } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { useSignInOptions } from "../../sign-in/hooks.ts";
import { Button } from "../../ui/button.tsx";
import { ForeignText } from "../../ui/foreign-text.tsx";
import { countOf } from "../../ui/format.ts";
import { Card, Page } from "../../ui/layout.tsx";
import { describeError, Empty, Notice } from "../../ui/states.tsx";
import { ActionCard } from "./action-card.tsx";
import { ApprovalPolicyCard } from "./policy.tsx";
import { SecretCard } from "./secret-card.tsx";
import { useWaitingActions, useWaitingSecrets } from "./waiting.ts";

/** A lease can be up for renewal after it was approved, and that is another question. */
const questionOf = ({ requestId, status, durationSeconds }: AccessRequest): string =>
  `${requestId} ${status} ${durationSeconds}`;

/** The first list that was read for this view. */
function useHeld<T>(isReady: boolean, list: T[] | undefined): T[] | undefined {
  const [held, setHeld] = useState<T[]>();
  if (!held && isReady) setHeld(list ?? []);
  return held;
}

interface ListProps {
  linkedId: string | undefined;
  personName: string;
  onRefresh: () => void;
  onShowAll: () => void;
}

function Requests({ linkedId, personName, onRefresh, onShowAll }: ListProps): ReactNode {
  const isAdmin = useSession().can("org:admin");
  const [actionsQuery, secretsQuery] = [useWaitingActions(), useWaitingSecrets()];
  const [nowActions, nowSecrets] = [actionsQuery.data ?? [], secretsQuery.data?.requests ?? []];
  const heldActions = useHeld<Approval>(!actionsQuery.isFetching, actionsQuery.data);
  const heldSecrets = useHeld<AccessRequest>(!secretsQuery.isFetching && heldActions !== undefined, nowSecrets);
  const isShown = (id: string): boolean => linkedId === undefined || id === linkedId;
  const actions = (heldActions ?? []).filter(({ approvalId }) => isShown(approvalId));
  const secrets = (heldSecrets ?? []).filter(({ requestId }) => isShown(requestId));
  const [shown, waiting] = [
    new Set([...actions.map(({ approvalId }) => approvalId), ...secrets.map(questionOf)]),
    new Set([...nowActions.map(({ approvalId }) => approvalId), ...nowSecrets.map(questionOf)]),
  ];
  const others = heldSecrets ? [...waiting].filter((id) => !shown.has(id)).length : 0;
  const unlisted = (secretsQuery.data?.total ?? 0) - nowSecrets.length;
  const error = actionsQuery.error ?? secretsQuery.error;
  const isLinked = linkedId !== undefined;
  return (
    <>
      <div className="flex h-9 items-center justify-between gap-3">
        <p role="status" className={`truncate ${others > 0 ? "font-medium" : "text-muted"}`}>
          {error
            ? "Not all could be read"
            : others > 0 && `${countOf(others, isLinked ? "other request" : "new request")} waiting`}
        </p>
        <Button
          icon={isLinked ? undefined : RefreshCw}
          onClick={
            isLinked
              ? onShowAll
              : () => void Promise.all([actionsQuery.refetch(), secretsQuery.refetch()]).then(onRefresh)
          }
        >
          {isLinked ? "Show all" : "Refresh"}
        </Button>
      </div>
      {actions.map((approval) => (
        <ActionCard
          key={approval.approvalId}
          {...{ approval, personName, isLinked }}
          isWaiting={waiting.has(approval.approvalId)}
        />
      ))}
      {secrets.map((request) => (
        <SecretCard key={questionOf(request)} {...{ request, isLinked }} isWaiting={waiting.has(questionOf(request))} />
      ))}
      {!heldSecrets && <div role="status" aria-label="Loading" aria-busy />}
      {error && <Notice tone="bad">Some requests could not be read. {describeError(error)}</Notice>}
      {heldSecrets && !error && shown.size === 0 && (
        <Card>
          {isLinked ? (
            <Empty title="That request is not waiting for you">
              It has been decided, it has expired, or it was sent to another person than the one named above.
            </Empty>
          ) : (
            <Empty icon={CircleCheck} title="Nothing is waiting for you" />
          )}
        </Card>
      )}
      {unlisted > 0 && (
        <Link href="/access?tab=all" className="link">
          See {countOf(unlisted, "more request")} for stored secrets
        </Link>
      )}
      {heldSecrets && isAdmin && !isLinked && <ApprovalPolicyCard />}
    </>
  );
}

export function Approvals(): ReactNode {
  const { organizationId, partyId } = useSession();
  const { get, set } = useFilters();
  const [view, setView] = useState(0);
  const [me, options] = [useMe(), useSignInOptions(organizationId)];
  const linkedId = get("approval")?.toLowerCase();
  // Both names are above the buttons, so they are waited for, and then kept as they are.
  const [personName, organizationName] =
    useHeld(!me.isPending && !options.isPending, [
      me.data ? (me.data.name ? `${me.data.name} (${me.data.email})` : me.data.email) : partyId,
      options.data?.organizationName ?? organizationId,
    ]) ?? [];
  return (
    <div className="max-w-2xl">
      <Page
        title="Approvals"
        about={
          personName &&
          organizationName && (
            <>
              For <ForeignText>{personName}</ForeignText> at <ForeignText>{organizationName}</ForeignText>
            </>
          )
        }
      >
        {personName ? (
          <Requests
            key={`${linkedId} ${view}`}
            {...{ linkedId, personName }}
            onRefresh={() => setView(view + 1)}
            onShowAll={() => set({ approval: undefined, organization: undefined })}
          />
        ) : (
          <div role="status" aria-label="Loading" aria-busy />
        )}
      </Page>
    </div>
  );
}
