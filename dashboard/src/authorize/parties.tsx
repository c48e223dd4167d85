// Who is asked, and who is asking.
import type { ReactNode } from "react";
import { Host } from "../sign-in/ways.tsx";
import { Button } from "../ui/button.tsx";
import { ForeignText } from "../ui/foreign-text.tsx";
import { Notice } from "../ui/states.tsx";
import type { Consent } from "./steps.ts";

type Client = Consent["client"];

interface SignedInProps {
  step: { organizationName: string; person: { name: string | null; email: string } };
  onSwitch: () => void;
}

export function SignedInPerson({ step, onSwitch }: SignedInProps): ReactNode {
  const { name, email } = step.person;
  return (
    <div className="flex flex-wrap items-center justify-between gap-x-3 gap-y-2 rounded-lg bg-sunken px-4 py-3">
      <div className="min-w-0">
        <p className="text-xs text-muted">
          Signed in to <ForeignText>{step.organizationName}</ForeignText> as
        </p>
        <p className="font-medium">
          <ForeignText>{name ?? email}</ForeignText>
        </p>
        {name && <p className="text-muted">{email}</p>}
      </div>
      <Button small onClick={onSwitch}>
        Switch account
      </Button>
    </div>
  );
}

export function Fact({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <dt className="text-xs text-muted">{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function Source({ client: { kind, documentHost } }: { client: Client }): ReactNode {
  if (documentHost)
    return (
      <>
        <Host>{documentHost}</Host>
        <p className="text-xs text-muted">It chose its own name, so go by this host.</p>
      </>
    );
  if (kind === "agent") return "An agent that is registered in your organization";
  return kind === "cli" ? "A command line on this device" : "Unknown: it registered itself";
}

export function ClientFacts({ client }: { client: Client }): ReactNode {
  return (
    <>
      <Fact label="The client comes from">
        <Source client={client} />
      </Fact>
      <Fact label="Your answer goes to">
        <Host>{client.redirectHost}</Host>
        {client.isLocal && " (a program on this device)"}
      </Fact>
    </>
  );
}

export function ClientWarning({ client: { kind, isLocal, isAssured } }: { client: Client }): ReactNode {
  if (isAssured) return null;
  return (
    <Notice tone="warn">
      {kind === "registered" && "This client chose its own name, and nobody has checked it. "}
      {isLocal && "Any program on this device can ask under this name. "}
      Allow it only if you have just started this yourself
      {!isLocal && ", and you know the host that your answer goes to"}.
    </Notice>
  );
}
