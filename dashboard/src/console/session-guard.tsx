import { type ReactNode, useEffect, useId, useLayoutEffect, useRef } from "react";
import type { Interruption, PersonLogin } from "../data/person-login.ts";
import { endSession } from "../data/session.ts";
import { useStore } from "../data/store.ts";
import { useSignInOptions } from "../sign-in/hooks.ts";
import { ProblemNotice } from "../sign-in/problems.tsx";
import { onReturnToTab, onSessionChange } from "../sign-in/session-events.ts";
import { WaysToSignIn } from "../sign-in/ways.tsx";
import { Button } from "../ui/button.tsx";

const REASONS: Record<Interruption, string> = {
  ended: "Your session has ended.",
  replaced: "Someone else has signed in to this organization in this browser.",
};

/** Escape would otherwise close this dialog, or the one below it that holds the form. */
function ignoreEscape(event: KeyboardEvent): void {
  if (event.key === "Escape") event.preventDefault();
}

function SignInAgain({ organizationId, reason }: { organizationId: string; reason: Interruption }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const { data: options, error } = useSignInOptions(organizationId);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    addEventListener("keydown", ignoreEscape);
    return () => {
      removeEventListener("keydown", ignoreEscape);
      element?.close();
    };
  }, []);
  return (
    <dialog
      ref={dialog}
      aria-labelledby={titleId}
      onClose={({ currentTarget }) => currentTarget.isConnected && !currentTarget.open && currentTarget.showModal()}
      className="card m-auto grid w-[calc(100%-2rem)] max-w-md grid-cols-1 gap-4 p-6 wrap-anywhere text-ink backdrop:bg-page"
    >
      {/* It takes the focus, so that someone who is still typing presses no button. */}
      <h1 id={titleId} tabIndex={-1} className="text-lg font-semibold outline-none">
        Sign in again{options && ` to ${options.organizationName}`}
      </h1>
      <p>{REASONS[reason]} This tab keeps what you were doing, and carries on once you have signed in.</p>
      {options && <WaysToSignIn organizationId={organizationId} options={options} staysOnPage />}
      {error && <ProblemNotice error={error} />}
      <Button look="quiet" onClick={() => endSession()}>
        Discard this page
      </Button>
    </dialog>
  );
}

/** When a session ends, the page stays mounted, to keep its forms, and is hidden, since its person may be suspended. */
export function SessionGuard({ person, children }: { person: PersonLogin; children: ReactNode }): ReactNode {
  const interruption = useStore(person.interruption);
  const { organizationId } = person.pin;
  useEffect(() => onSessionChange((id) => void (id === organizationId && person.recheck())), [person, organizationId]);
  useEffect(() => interruption && onReturnToTab(() => void person.recheck()), [person, interruption]);
  return (
    <>
      <div className={interruption && "invisible [&_dialog]:invisible"}>{children}</div>
      {interruption && <SignInAgain organizationId={organizationId} reason={interruption} />}
    </>
  );
}
