import type { ReactNode } from "react";
import { Frame } from "../sign-in/frame.tsx";
import { Button } from "../ui/button.tsx";
import { ForeignText } from "../ui/foreign-text.tsx";
import { Notice } from "../ui/states.tsx";
import { ClientFacts, Fact, SignedInPerson } from "./parties.tsx";
import type { Refused } from "./steps.ts";

const ASKED_FOR_NO_PAGE =
  "The client asked to go on without asking you, which is not possible. Start again from the client.";

const ADVICE: Record<string, string> = {
  access_denied: "Ask an admin of your organization, and then start again from the client.",
  invalid_target: "Check the server's address in the client, or ask an admin to register that API as a resource.",
  invalid_scope: "Check the scopes in the client's settings, or ask an admin which scopes the API has.",
  login_required: ASKED_FOR_NO_PAGE,
  consent_required: ASKED_FOR_NO_PAGE,
};

interface Props {
  refused: Refused;
  onAnswer: (url: string) => void;
  onSwitch: () => void;
}

/** Anyone can register any address as a client's, so only a click leads there (RFC 9700 §4.11.2). */
export function RefusedStep({ refused, onAnswer, onSwitch }: Props): ReactNode {
  const { client, error, message, url } = refused;
  return (
    <Frame title="This request cannot be allowed">
      <Notice tone="bad">
        <ForeignText>{message}</ForeignText>
      </Notice>
      <p>
        Nothing was shared.{" "}
        {ADVICE[error] ?? "Start again from the client. If it fails again, show this to its makers."}
      </p>
      <SignedInPerson step={refused} onSwitch={onSwitch} />
      <dl className="grid grid-cols-1 gap-2.5">
        <Fact label="The client calls itself">
          <ForeignText>{client.name}</ForeignText>
        </Fact>
        <ClientFacts client={client} />
      </dl>
      <Button className="min-h-11 py-2" onClick={() => onAnswer(url)}>
        <span className="min-w-0 whitespace-normal">Return to {client.redirectHost}</span>
      </Button>
    </Frame>
  );
}
