import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useState } from "react";
import type { ConnectRedirect, ConnectReview } from "../../../sdk/typescript/src/index.ts";
import { Fact, SignedInPerson } from "../authorize/parties.tsx";
import { SignInStep } from "../authorize/sign-in-step.tsx";
import { Frame, Waiting } from "../sign-in/frame.tsx";
import { ProblemNotice, ProblemPage } from "../sign-in/problems.tsx";
import { hasCode, post } from "../sign-in/requests.ts";
import { onReturnToTab, onSessionChange } from "../sign-in/session-events.ts";
import { Host } from "../sign-in/ways.tsx";
import { useArmed } from "../ui/armed.ts";
import { Button } from "../ui/button.tsx";
import { ForeignText } from "../ui/foreign-text.tsx";
import { Notice } from "../ui/states.tsx";

export interface ProviderAddress {
  organizationId: string;
  providerId: string;
}

export const FAILED = "The account could not be connected";

export function postToProvider<T>(address: ProviderAddress, step: string, body: object): Promise<T> {
  return post(address.organizationId, `providers/${encodeURIComponent(address.providerId)}/${step}`, body);
}

function Terms({ offer: { agents, scopes } }: ConnectReview): ReactNode {
  return (
    <dl className="grid grid-cols-1 gap-2.5">
      <Fact label="These agents may use it when they act for you">
        {agents.length === 0 && "None yet"}
        <ul>
          {agents.map(({ agentId, name, email }) => (
            <li key={agentId}>
              <strong className="font-medium">
                <ForeignText>{name ?? email}</ForeignText>
              </strong>
              {name && <span className="text-xs text-muted"> {email}</span>}
            </li>
          ))}
        </ul>
      </Fact>
      {scopes.length > 0 && (
        <Fact label="You will be asked for">
          <ul className="font-mono text-xs">
            {scopes.map((scope) => (
              <li key={scope}>{scope}</li>
            ))}
          </ul>
        </Fact>
      )}
    </dl>
  );
}

interface OfferProps {
  address: ProviderAddress;
  review: ConnectReview;
  onSwitch: () => void;
  onOutdated: () => void;
}

/** It leaves this origin only for a click, beside the host's name. */
function Offer({ address, review, onSwitch, onOutdated }: OfferProps): ReactNode {
  const { offer, person, isConnected } = review;
  const isArmed = useArmed();
  const { mutate, error, isPending } = useMutation({
    mutationFn: () =>
      postToProvider<ConnectRedirect>(address, "connect", { personId: person.personId, version: offer.version }),
    onSuccess: ({ url }) => location.assign(url),
    onError: onOutdated,
  });
  return (
    <Frame
      title="Connect an account"
      heading={
        <>
          Connect your <ForeignText>{offer.name}</ForeignText> account
        </>
      }
    >
      <SignedInPerson step={review} onSwitch={onSwitch} />
      <Terms {...review} />
      {isConnected && <p>This replaces the account that you connected there before.</p>}
      {hasCode(error, "CONNECT_OUTDATED") ? (
        <Notice tone="warn">An admin has just changed this provider. Read the page again before you go on.</Notice>
      ) : (
        error && <ProblemNotice error={error} title={FAILED} />
      )}
      <Button look="primary" className="min-h-11" busy={isPending} disabled={!isArmed} onClick={() => mutate()}>
        Connect
      </Button>
      <p className="text-xs text-muted">
        This takes you to <Host>{offer.host}</Host>.{" "}
        {offer.tokenHost !== offer.host && (
          <>
            Your access is then fetched from <Host>{offer.tokenHost}</Host>.{" "}
          </>
        )}
        {offer.revocationHost && offer.revocationHost !== offer.tokenHost && (
          <>
            When the account is disconnected, your access is sent to <Host>{offer.revocationHost}</Host> to be
            ended.{" "}
          </>
        )}
        You can disconnect the account at any time, under My account in the dashboard.
      </p>
    </Frame>
  );
}

export function ConnectPage(address: ProviderAddress): ReactNode {
  const { organizationId } = address;
  const [isSwitching, setSwitching] = useState(false);
  const personId = new URLSearchParams(location.search).get("person") ?? undefined;
  // It is never read again unasked, or the list of agents could change between a glance and the click.
  const { data, error, refetch } = useQuery({
    queryKey: ["connect", address, personId],
    queryFn: () => postToProvider<ConnectReview>(address, "review", { personId }),
    staleTime: Infinity,
    refetchOnWindowFocus: false,
  });
  const needsSignIn = hasCode(error, "NOT_SIGNED_IN");
  useEffect(
    () =>
      onSessionChange((changed) => {
        if (changed === organizationId) void refetch().then(() => setSwitching(false));
      }),
    [organizationId, refetch],
  );
  useEffect(
    () => (needsSignIn ? onReturnToTab(() => void refetch({ cancelRefetch: false })) : undefined),
    [refetch, needsSignIn],
  );

  if (needsSignIn) return <SignInStep organizationId={organizationId} reason="connect" />;
  if (isSwitching)
    return <SignInStep organizationId={organizationId} reason="connect" onCancel={() => setSwitching(false)} />;
  const onSwitch = (): void => setSwitching(true);
  if (error) {
    const isAnothers = hasCode(error, "LINK_FOR_ANOTHER_PERSON");
    return (
      <ProblemPage error={error} title={FAILED}>
        <Button className="min-h-11" onClick={isAnothers ? onSwitch : () => void refetch()}>
          {isAnothers ? "Switch account" : "Try again"}
        </Button>
      </ProblemPage>
    );
  }
  if (!data) return <Waiting title="Connect an account" />;
  return <Offer address={address} review={data} onSwitch={onSwitch} onOutdated={() => void refetch()} />;
}
