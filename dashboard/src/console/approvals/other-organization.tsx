// Anyone can write an approval's link, and any organization can take another's name. So a link never switches by itself.
import type { ReactNode } from "react";
import { useLocation, useSearchParams } from "wouter";
import { Frame, Waiting } from "../../sign-in/frame.tsx";
import { useSignInOptions } from "../../sign-in/hooks.ts";
import { ProblemPage } from "../../sign-in/problems.tsx";
import { Button, buttonClass } from "../../ui/button.tsx";
import { ExactText } from "../../ui/exact-text.tsx";
import { Mono } from "../../ui/values.tsx";

/** The organization that the address names, if it is an approval's link. It may be any text. */
export function useLinkedOrganization(): string | undefined {
  const [[location], [search]] = [useLocation(), useSearchParams()];
  return (location.split("/")[1] === "approvals" && search.get("organization")?.toLowerCase()) || undefined;
}

const STAY = (
  <a href="/dashboard" className={`${buttonClass()} min-h-11`}>
    Go to my usual dashboard
  </a>
);

export function BrokenLink(): ReactNode {
  return (
    <Frame title="This address leads to no organization">
      <p role="alert">Check that you copied all of it.</p>
      {STAY}
    </Frame>
  );
}

interface Props {
  organizationId: string;
  isAgentsTab: boolean;
  onContinue: () => void;
}

export function OtherOrganization({ organizationId, isAgentsTab, onContinue }: Props): ReactNode {
  const { data: options, error } = useSignInOptions(organizationId);
  if (!options) return error ? <ProblemPage error={error}>{STAY}</ProblemPage> : <Waiting title="Approvals" />;
  return (
    <Frame title={isAgentsTab ? "This link is for a person" : "This link is for another organization"}>
      <p>
        {isAgentsTab
          ? "This tab is signed in as an agent."
          : "It is not the one that you were using here, even if it has the same name."}{" "}
        Continue only if you expected a request from it.
      </p>
      <div className="rounded-lg bg-sunken px-4 py-3">
        <p className="font-medium">
          <ExactText>{options.organizationName}</ExactText>
        </p>
        <Mono>{organizationId}</Mono>
      </div>
      <Button look="primary" className="min-h-11" onClick={onContinue}>
        Switch this tab to it
      </Button>
      {STAY}
    </Frame>
  );
}
