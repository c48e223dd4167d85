import { type ReactNode, useEffect, useState } from "react";
import { Button } from "../ui/button.tsx";
import { Waiting } from "./frame.tsx";
import { useSignInOptions } from "./hooks.ts";
import { LinkPage } from "./link-page.tsx";
import { PlainPage } from "./plain-page.tsx";
import { ProblemPage } from "./problems.tsx";

/** The server would refuse anything else as bad input, where a person needs to hear that the link does not work. */
const COULD_BE_SECRET = /^[!-~]{1,512}$/;

/** A second link that is pasted into the same tab changes only the fragment, and so loads nothing. */
function useFragment(): string {
  const [fragment, setFragment] = useState(location.hash);
  useEffect(() => {
    const onChange = (): void => setFragment(location.hash);
    addEventListener("hashchange", onChange);
    return () => removeEventListener("hashchange", onChange);
  }, []);
  return fragment.slice(1);
}

export function SignInPage({ organizationId }: { organizationId: string }): ReactNode {
  const secret = useFragment();
  const query = useSignInOptions(organizationId, COULD_BE_SECRET.test(secret) ? secret : undefined);
  const options = query.data;
  if (options?.link) return <LinkPage key={secret} {...{ organizationId, options, secret }} link={options.link} />;
  if (options) return <PlainPage organizationId={organizationId} options={options} hasDeadLink={secret !== ""} />;
  if (!query.isError) return <Waiting title="Sign in" />;
  return (
    <ProblemPage error={query.error}>
      <Button onClick={() => void query.refetch()}>Try again</Button>
    </ProblemPage>
  );
}
