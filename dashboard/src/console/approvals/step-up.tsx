// The approval policy can ask for a stronger or a newer sign-in than the session has.
import { type ReactNode, useEffect } from "react";
import type { ApprovalPolicy, SignInMethod } from "../../../../core/people/approvals.ts";
import type { AgentIdPError } from "../../../../sdk/typescript/src/index.ts";
import { useSession } from "../../data/session.ts";
import { Store, useStore } from "../../data/store.ts";
import { useSignInOptions } from "../../sign-in/hooks.ts";
import { browserHasPasskeys } from "../../sign-in/passkeys.ts";
import { ProblemNotice } from "../../sign-in/problems.tsx";
import { hasCode } from "../../sign-in/requests.ts";
import { onSessionChange } from "../../sign-in/session-events.ts";
import { WaysToSignIn } from "../../sign-in/ways.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { formatDuration } from "../../ui/format.ts";
import { Notice } from "../../ui/states.tsx";
import { toast } from "../../ui/toasts.tsx";
import { addressOf } from "./waiting.ts";

const METHOD_NAMES = { link: "a sign-in link", passkey: "a passkey", sso: "company sign-in" };

export function waysToSignIn(methods: readonly SignInMethod[]): string {
  return new Intl.ListFormat("en", { type: "disjunction" }).format(methods.map((method) => METHOD_NAMES[method]));
}

interface Demand extends ApprovalPolicy {
  requestId: string;
}

const demand = new Store<Demand | undefined>(undefined);
const close = (): void => demand.set(undefined);

/** Opens the dialog if this error is the policy's, and says whether it was. */
export function offerSignIn(error: unknown, requestId: string): boolean {
  if (!hasCode(error, "SIGN_IN_AGAIN")) return false;
  demand.set({ ...((error as AgentIdPError).details as unknown as ApprovalPolicy), requestId });
  return true;
}

function StepUpDialog({ signInMethods, maxSignInAgeSeconds, requestId }: Demand): ReactNode {
  const { organizationId, person } = useSession();
  const { data: options, error } = useSignInOptions(organizationId);
  useEffect(() => {
    async function carryOn(): Promise<void> {
      // A stored secret is approved with a token, which has to be the new session's.
      await person?.recheck();
      close();
      if (!person?.interruption.get()) toast("You are signed in again. Press Approve once more.");
    }
    return onSessionChange((changed) => void (changed === organizationId && carryOn()));
  }, [organizationId, person]);
  const works = { link: true, passkey: options?.passkeys && browserHasPasskeys(), sso: options?.sso };
  return (
    <Dialog title="Sign in again to approve" onClose={close}>
      <div className="grid grid-cols-1 gap-4">
        <p>
          Nothing is approved yet. Your organization asks for {waysToSignIn(signInMethods)}
          {maxSignInAgeSeconds !== null &&
            `, used in the last ${formatDuration(maxSignInAgeSeconds).replace(/^1 /, "")}`}
          . You then come back to this request.
        </p>
        {options && (
          <WaysToSignIn
            {...{ organizationId, options }}
            only={signInMethods}
            destination={addressOf(organizationId, requestId)}
          />
        )}
        {options && !signInMethods.some((way) => works[way]) && (
          <Notice tone="warn">No such way works here. Use another browser, or tell an admin.</Notice>
        )}
        {signInMethods.includes("passkey") && works.passkey && (
          <p className="text-muted">If you have no passkey yet, add one under My account.</p>
        )}
        {error && <ProblemNotice error={error} />}
      </div>
    </Dialog>
  );
}

export function StepUp(): ReactNode {
  const asked = useStore(demand);
  useEffect(() => close, []);
  return asked && <StepUpDialog {...asked} />;
}
