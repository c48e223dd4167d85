import { type ReactNode, useEffect, useState } from "react";
import { expectedOrganization, resumeSession, signInAsAgent } from "../data/session.ts";
import { rememberDestination } from "../sign-in/destination.ts";
import { Frame } from "../sign-in/frame.tsx";
import { useSignInOptions } from "../sign-in/hooks.ts";
import { ProblemNotice } from "../sign-in/problems.tsx";
import { unpinTab } from "../sign-in/remembered.ts";
import { hasCode } from "../sign-in/requests.ts";
import { onReturnToTab, onSessionChange } from "../sign-in/session-events.ts";
import { WaysToSignIn } from "../sign-in/ways.tsx";
import { Button } from "../ui/button.tsx";
import { Form, TextField } from "../ui/form.tsx";
import { Notice } from "../ui/states.tsx";

function AsPerson({ organizationId, onChosen }: { organizationId: string; onChosen: () => void }): ReactNode {
  const { data: options, error } = useSignInOptions(organizationId);
  if (hasCode(error, "ORGANIZATION_NOT_FOUND")) return <AboutLinks />;
  if (!options) return error ? <ProblemNotice error={error} /> : <p aria-busy />;
  return (
    <>
      <h2 className="font-semibold">{options.organizationName}</h2>
      <WaysToSignIn organizationId={organizationId} options={options} onSignedIn={onChosen} />
    </>
  );
}

function AboutLinks(): ReactNode {
  return (
    <p className="text-muted">
      Open the sign-in link that an admin gave you, or your organization's sign-in page. A local stack prints a link
      when it starts.
    </p>
  );
}

function AsAgent({ hasEnded, hasFocus }: { hasEnded: boolean; hasFocus: boolean }): ReactNode {
  return (
    <div className="border-t pt-4">
      <h2 className="font-semibold">As an agent</h2>
      <p className="mt-1 mb-4 text-muted">
        Use an agent's credential. Only its token is kept, in this tab, for an hour.
      </p>
      <Form
        submitLabel="Sign in"
        onSubmit={(values) => signInAsAgent(values.text("clientId"), values.text("clientSecret"))}
      >
        {hasEnded && <Notice tone="warn">Your token has expired or was revoked. Sign in again.</Notice>}
        <TextField name="clientId" label="Client ID" autoComplete="username" autoFocus={hasFocus} />
        <TextField
          name="clientSecret"
          label="Client secret"
          type="password"
          autoComplete="current-password"
          hint="A local stack has both in .data/admin.env."
        />
      </Form>
    </div>
  );
}

interface Props {
  hasEnded: boolean;
  wasAgent: boolean;
  /** The organization of an approval's link, which only a person can follow. */
  linked: string | undefined;
}

/** It looks for a person's session, except in a tab that was just an agent's, which must not turn into someone else's. */
export function SignIn({ hasEnded, wasAgent, linked }: Props): ReactNode {
  const organizationId = linked ?? expectedOrganization();
  const [found, setFound] = useState<Awaited<ReturnType<typeof resumeSession>> | undefined>(
    organizationId && !wasAgent ? undefined : "none",
  );
  const [error, setError] = useState<unknown>();
  const [looks, setLooks] = useState(wasAgent ? 0 : 1);
  useEffect(() => {
    if (looks === 0) return;
    resumeSession(linked).then(
      (result) => (setFound(result), setError(undefined)),
      (failure: unknown) => (setFound("none"), setError(failure)),
    );
  }, [looks, linked]);
  useEffect(() => {
    if (wasAgent) return;
    rememberDestination();
    const lookAgain = (): void => setLooks((count) => count + 1);
    const stops = [onSessionChange(lookAgain), onReturnToTab(lookAgain)];
    return () => stops.forEach((stop) => stop());
  }, [wasAgent]);

  function takeBrowsersSession(): void {
    unpinTab();
    resumeSession(organizationId).then(setFound, setError);
  }
  if (found === undefined || found === "resumed") return <div role="status" aria-label="Loading" aria-busy />;
  return (
    <Frame title="Sign in">
      {linked && <p>An agent asks for your approval. Sign in to see its request.</p>}
      {found === "replaced" && (
        <Notice tone="warn">
          <p>Someone else has signed in to this organization in this browser.</p>
          <Button small className="mt-2 text-ink" onClick={takeBrowsersSession}>
            Use their session in this tab
          </Button>
        </Notice>
      )}
      {error !== undefined && <ProblemNotice error={error} />}
      {organizationId ? <AsPerson organizationId={organizationId} onChosen={takeBrowsersSession} /> : <AboutLinks />}
      {!linked && <AsAgent hasEnded={hasEnded} hasFocus={wasAgent || !organizationId} />}
      <p className="text-center text-muted">
        New here?{" "}
        <a href="/portal" className="link">
          Get started
        </a>
      </p>
    </Frame>
  );
}
