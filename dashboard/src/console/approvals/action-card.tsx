import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { personIdOf } from "../../../../core/people/parties.ts";
import type { Approval } from "../../../../sdk/typescript/src/index.ts";
import { queryClient } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { hasCode, post } from "../../sign-in/requests.ts";
import { useArmed } from "../../ui/armed.ts";
import { Button } from "../../ui/button.tsx";
import { ExactText } from "../../ui/exact-text.tsx";
import { countOf } from "../../ui/format.ts";
import { Facts } from "../../ui/layout.tsx";
import { describeError, Notice } from "../../ui/states.tsx";
import { toast } from "../../ui/toasts.tsx";
import { Mono } from "../../ui/values.tsx";
import { Actions, Quoted } from "./details.tsx";
import { Outcome, RequestCard } from "./request-card.tsx";
import { offerSignIn } from "./step-up.tsx";

const GONE = "This request is no longer waiting.";

function useNow(): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1_000);
    return () => clearInterval(timer);
  }, []);
  return now;
}

function timeLeft(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  if (seconds >= 7_200) return `${countOf(Math.floor(seconds / 3_600), "hour")} left`;
  return `${seconds >= 120 ? countOf(Math.floor(seconds / 60), "minute") : countOf(Math.max(0, seconds), "second")} left`;
}

function Parties({ approval, personName }: { approval: Approval; personName: string }): ReactNode {
  const { chain, agentId, agentName, agentOwner } = approval;
  return (
    <ol aria-label="Delegation chain" className="grid grid-cols-1 gap-1.5">
      {chain.map((id, index) => (
        <li key={id}>
          {personIdOf(id) ? (
            <>
              You, <ExactText>{personName}</ExactText>
            </>
          ) : (
            <>
              {index > 0 && "to "}the agent {id === agentId && <Quoted>{agentName}</Quoted>}
            </>
          )}
          <div className="text-xs text-muted">
            <Mono>{id}</Mono>
            {id === agentId && (
              <p>
                Owner: <ExactText>{agentOwner}</ExactText>
              </p>
            )}
          </div>
        </li>
      ))}
    </ol>
  );
}

function Terms({ approval, personName }: { approval: Approval; personName: string }): ReactNode {
  const { resource, resourceName, scopes, scopeDescriptions, bindingMessage } = approval;
  const descriptions = new Map(Object.entries(scopeDescriptions));
  const named = (id: string, name: string | null | undefined): ReactNode => (
    <div key={id}>
      {name && <ExactText>{name}</ExactText>}
      <div>
        <Mono>{id}</Mono>
      </div>
    </div>
  );
  return (
    <Facts
      facts={{
        Resource: named(resource, resourceName),
        Scopes: scopes.length > 0 ? scopes.map((scope) => named(scope, descriptions.get(scope))) : "None",
        Chain: <Parties approval={approval} personName={personName} />,
        "The agent's own words": bindingMessage && (
          <>
            <Quoted>{bindingMessage}</Quoted>
            <p className="mt-1 text-xs text-muted">Nobody has checked them, and they do not limit what it can do.</p>
          </>
        ),
      }}
    />
  );
}

interface Props {
  approval: Approval;
  personName: string;
  isLinked: boolean;
  isWaiting: boolean;
}

export function ActionCard({ approval, personName, isLinked, isWaiting }: Props): ReactNode {
  const { approvalId, agentId, authorizationDetails: details, expiresAt } = approval;
  const { organizationId, person } = useSession();
  const left = Date.parse(expiresAt) - useNow();
  const isArmed = useArmed();
  const [isRead, setRead] = useState(false);
  const endOfDetails = useRef<HTMLDivElement>(null);
  const foot = useRef<HTMLDivElement>(null);
  const hasReachedEnd = (): boolean =>
    (endOfDetails.current?.getBoundingClientRect().bottom ?? 0) <=
    Math.min(innerHeight, foot.current?.getBoundingClientRect().top ?? 0) + 1;
  useEffect(() => {
    const look = (): void => void (hasReachedEnd() && setRead(true));
    look();
    addEventListener("scroll", look, { passive: true });
    return () => removeEventListener("scroll", look);
  }, []);

  async function decide(approve: boolean): Promise<string | undefined> {
    try {
      await post(organizationId, `approvals/${approvalId}/decision`, { approve });
      return approve ? "You approved this." : "You denied this.";
    } catch (error) {
      if (offerSignIn(error, approvalId)) return undefined;
      if (!hasCode(error, "APPROVAL_NOT_FOUND") && !hasCode(error, "NOT_SIGNED_IN")) throw error;
      // The server takes a decision only from the person who was asked, and the cookie may be another's by now.
      await person?.renew();
      return person?.interruption.get() || hasCode(error, "NOT_SIGNED_IN") ? undefined : GONE;
    }
  }
  const { mutate, data, isPending, variables } = useMutation({
    mutationFn: decide,
    onSuccess: () => void queryClient.invalidateQueries({ queryKey: ["attention"] }),
    onError: (error) => toast(describeError(error), "bad"),
  });
  function choose(approve: boolean): void {
    // The buttons are always in sight, so an agent could put what matters below them.
    if (approve && !isRead && !hasReachedEnd()) scrollBy(0, innerHeight * 0.6);
    else mutate(approve);
  }
  const button = (approve: boolean): ReactNode => (
    <Button
      look={approve ? "primary" : "plain"}
      busy={isPending && variables === approve}
      disabled={!isArmed || (isPending && variables !== approve)}
      onClick={() => choose(approve)}
    >
      {approve ? "Approve" : "Deny"}
    </Button>
  );
  // Only the server says that a request is over, since this device's clock may be wrong.
  const isOver = left <= 0;
  useEffect(() => void (isOver && queryClient.invalidateQueries({ queryKey: ["approvals"] })), [isOver]);
  const outcome = data ?? (isWaiting || isPending ? undefined : isOver ? "This request has expired." : GONE);
  return (
    <RequestCard
      title={
        details && details.length > 1
          ? `An agent asks to do ${details.length} things for you`
          : "An agent asks to act for you"
      }
      isLinked={isLinked}
      footRef={foot}
      note={
        outcome ? "" : `${timeLeft(left)} · ${isRead ? `Agent …${agentId.slice(-8)}` : "Scroll down to read all of it"}`
      }
      foot={
        outcome ? (
          <Outcome>{outcome}</Outcome>
        ) : (
          <>
            {button(false)}
            {button(true)}
          </>
        )
      }
    >
      <div ref={endOfDetails} className="grid grid-cols-1 gap-4">
        {details ? (
          <Actions details={details} />
        ) : (
          <Notice tone="warn">
            It names no action. If you approve, it can do all that the scopes allow, for up to five minutes.
          </Notice>
        )}
      </div>
      <Terms approval={approval} personName={personName} />
    </RequestCard>
  );
}
