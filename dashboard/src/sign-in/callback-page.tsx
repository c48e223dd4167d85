import { type ReactNode, useEffect, useState } from "react";
import { buttonClass } from "../ui/button.tsx";
import { goToDestination, takeCallbackQuery } from "./destination.ts";
import { finishCompanySignIn } from "./flows.ts";
import { Waiting } from "./frame.tsx";
import { ProblemPage } from "./problems.tsx";
import { issuerPath } from "./requests.ts";

/** The provider's code works once, however often React runs the effect. */
let handingIn: Promise<void> | undefined;

async function handIn(organizationId: string, providerId: string): Promise<void> {
  goToDestination(organizationId, await finishCompanySignIn(organizationId, providerId, takeCallbackQuery()));
}

export function CallbackPage({
  organizationId,
  providerId,
}: {
  organizationId: string;
  providerId: string;
}): ReactNode {
  const [error, setError] = useState<unknown>();
  useEffect(() => {
    (handingIn ??= handIn(organizationId, providerId)).catch(setError);
  }, [organizationId, providerId]);
  if (!error) return <Waiting title="Signing you in" />;
  return (
    <ProblemPage error={error}>
      <a href={`${issuerPath(organizationId)}/sign-in`} className={`${buttonClass("primary")} min-h-11`}>
        Back to sign-in
      </a>
      <p className="text-muted">If you began with a sign-in link, open that link again.</p>
    </ProblemPage>
  );
}
