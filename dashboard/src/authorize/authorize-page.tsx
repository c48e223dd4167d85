import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useState } from "react";
import { Waiting } from "../sign-in/frame.tsx";
import { ProblemPage } from "../sign-in/problems.tsx";
import { hasCode } from "../sign-in/requests.ts";
import { onReturnToTab, onSessionChange } from "../sign-in/session-events.ts";
import { Button } from "../ui/button.tsx";
import { ConsentStep } from "./consent-step.tsx";
import { Leaving } from "./leaving.tsx";
import { RefusedStep } from "./refused-step.tsx";
import { SignInStep } from "./sign-in-step.tsx";
import { reviewRequest } from "./steps.ts";

export function AuthorizePage({ organizationId }: { organizationId: string }): ReactNode {
  const [answerUrl, setAnswerUrl] = useState<string>();
  const [isSwitching, setSwitching] = useState(false);
  const { data, error, refetch, isFetching } = useQuery({
    queryKey: ["authorization", organizationId],
    queryFn: () => reviewRequest(organizationId),
    staleTime: Infinity,
  });
  const url = answerUrl ?? (data?.step === "redirect" ? data.url : undefined);
  const isAnswered = url !== undefined;
  const needsSignIn = data?.step === "sign-in";

  // A request that has its answer is not reviewed again, which could send a code after a denial.
  useEffect(() => {
    if (isAnswered) return undefined;
    return onSessionChange((changed) => {
      if (changed === organizationId) void refetch().then(() => setSwitching(false));
    });
  }, [organizationId, refetch, isAnswered]);
  useEffect(
    () => (needsSignIn ? onReturnToTab(() => void refetch({ cancelRefetch: false })) : undefined),
    [refetch, needsSignIn],
  );

  if (isAnswered) return <Leaving url={url} />;
  if (error)
    return (
      <ProblemPage error={error}>
        {!hasCode(error, "WRONG_REDIRECT_URI") && (
          <Button className="min-h-11" busy={isFetching} onClick={() => void refetch()}>
            Try again
          </Button>
        )}
      </ProblemPage>
    );
  if (needsSignIn) return <SignInStep organizationId={organizationId} reason={data.isAgain ? "again" : "first"} />;
  if (isSwitching)
    return <SignInStep organizationId={organizationId} reason="switch" onCancel={() => setSwitching(false)} />;
  const ways = { onAnswer: setAnswerUrl, onSwitch: () => setSwitching(true) };
  if (data?.step === "consent")
    return <ConsentStep key={data.state} organizationId={organizationId} consent={data} {...ways} />;
  if (data?.step === "refused") return <RefusedStep refused={data} {...ways} />;
  return <Waiting title="Checking the request" />;
}
