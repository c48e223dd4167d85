import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Frame } from "../sign-in/frame.tsx";
import { hasCode } from "../sign-in/requests.ts";
import { useArmed } from "../ui/armed.ts";
import { Button } from "../ui/button.tsx";
import { ForeignText } from "../ui/foreign-text.tsx";
import { describeError, Notice } from "../ui/states.tsx";
import { OnwardCalls } from "./onward.tsx";
import { ClientFacts, ClientWarning, Fact, SignedInPerson } from "./parties.tsx";
import { RequestedScopes } from "./scopes.tsx";
import { type Consent, sendDecision } from "./steps.ts";

interface Props {
  organizationId: string;
  consent: Consent;
  onAnswer: (url: string) => void;
  onSwitch: () => void;
}

function Outdated(): ReactNode {
  return (
    <Frame title="This page is out of date">
      <p role="alert">
        Your sign-in or what you can give has changed, or the page was open too long. Nothing was shared.
      </p>
      <Button look="primary" className="min-h-11" onClick={() => location.reload()}>
        Load it again
      </Button>
    </Frame>
  );
}

export function ConsentStep({ organizationId, consent, onAnswer, onSwitch }: Props): ReactNode {
  const { client, resource } = consent;
  const isArmed = useArmed();
  const { mutate, error, isPending, variables } = useMutation({
    mutationFn: (allow: boolean) => sendDecision(organizationId, consent, allow),
    onSuccess: ({ url }) => onAnswer(url),
  });
  if (hasCode(error, "CONSENT_OUTDATED") || hasCode(error, "NOT_SIGNED_IN")) return <Outdated />;
  const choice = (allow: boolean): ReactNode => (
    <Button
      look={allow ? "primary" : "plain"}
      className="min-h-11"
      busy={isPending && variables === allow}
      disabled={(allow && !isArmed) || (isPending && variables !== allow)}
      onClick={() => mutate(allow)}
    >
      {allow ? "Allow" : "Deny"}
    </Button>
  );
  return (
    <Frame
      title="A client asks to act for you"
      heading={
        <>
          <ForeignText>{client.name}</ForeignText> asks to act for you
        </>
      }
    >
      <SignedInPerson step={consent} onSwitch={onSwitch} />
      <dl className="grid grid-cols-1 gap-2.5">
        <ClientFacts client={client} />
        <Fact label="It will use">
          <strong className="font-medium">
            <ForeignText>{resource ? (resource.name ?? resource.identifier) : "AgentIdP itself"}</ForeignText>
          </strong>
          {resource?.name && <p className="text-xs text-muted">{resource.identifier}</p>}
        </Fact>
      </dl>
      <RequestedScopes consent={consent} />
      <OnwardCalls consent={consent} />
      <ClientWarning client={client} />
      {error && <Notice tone="bad">{describeError(error)}</Notice>}
      <div className="grid grid-cols-2 gap-3">
        {choice(false)}
        {choice(true)}
      </div>
      <p className="text-xs text-muted">You can revoke this at any time, under My account in the dashboard.</p>
    </Frame>
  );
}
