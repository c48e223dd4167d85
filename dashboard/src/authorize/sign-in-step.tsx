import { type ReactNode, useEffect } from "react";
import { forgetDestination, rememberDestination } from "../sign-in/destination.ts";
import { Frame, Waiting } from "../sign-in/frame.tsx";
import { useSignInOptions } from "../sign-in/hooks.ts";
import { ProblemPage } from "../sign-in/problems.tsx";
import { issuerPath } from "../sign-in/requests.ts";
import { WaysToSignIn } from "../sign-in/ways.tsx";
import { Button } from "../ui/button.tsx";
import { Form, TextField } from "../ui/form.tsx";

const REASONS = {
  first: "A client asks to act for you. Sign in to see what it asks for.",
  again: "The client asks that you sign in again, although this browser is signed in.",
  switch: "Sign in as the person whom the client is to act for.",
  connect: "Sign in as the person whose account is to be connected.",
};

/** The link's own page says whom it signs in, and then comes back here. */
async function openPastedLink(organizationId: string, pasted: string): Promise<void> {
  const link = URL.parse(pasted);
  const path = `${issuerPath(organizationId)}/sign-in`;
  if (link?.pathname !== path || !link.hash)
    return Promise.reject(
      new Error("That is not a sign-in link of this organization. Check that you copied all of it."),
    );
  location.assign(path + link.hash);
}

interface Props {
  organizationId: string;
  reason: keyof typeof REASONS;
  onCancel?: () => void;
}

export function SignInStep({ organizationId, reason, onCancel }: Props): ReactNode {
  const query = useSignInOptions(organizationId);
  // A link that is pasted into the address bar also leads back to this request.
  useEffect(() => {
    rememberDestination();
    return forgetDestination;
  }, []);
  const options = query.data;
  if (!options)
    return query.isError ? (
      <ProblemPage error={query.error}>
        <Button onClick={() => void query.refetch()}>Try again</Button>
      </ProblemPage>
    ) : (
      <Waiting title="Sign in" />
    );
  return (
    <Frame title={`Sign in to ${options.organizationName}`}>
      <p>{REASONS[reason]}</p>
      <WaysToSignIn organizationId={organizationId} options={options} />
      <Form
        submitLabel="Use this link"
        look="plain"
        onSubmit={(values) => openPastedLink(organizationId, values.text("link"))}
        {...(onCancel && { onCancel })}
      >
        <TextField
          name="link"
          label="Sign-in link"
          inputMode="url"
          hint="Paste it here. Or open it in another tab of this browser, and then come back to this one."
        />
      </Form>
    </Frame>
  );
}
