import { useMutation } from "@tanstack/react-query";
import { Building2, KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { SIGN_IN_METHODS, type SignInMethod } from "../../../core/people/approvals.ts";
import type { SignInOptions } from "../../../sdk/typescript/src/index.ts";
import { Button, buttonClass } from "../ui/button.tsx";
import { beginCompanySignIn, signInByPasskey } from "./flows.ts";
import { browserHasPasskeys } from "./passkeys.ts";
import { ProblemNotice } from "./problems.tsx";
import { issuerPath } from "./requests.ts";

interface Props {
  organizationId: string;
  options: SignInOptions;
  /** After a passkey, which is the one way that ends on this page. */
  onSignedIn?: (personId: string) => void;
  /** For a page that holds unsaved work: the company's sign-in then opens in another tab. */
  staysOnPage?: boolean;
  /** The ways that count. The default is all of them. */
  only?: readonly SignInMethod[];
  /** Where the company's sign-in comes back to. The default is this page. */
  destination?: string;
}

export function Host({ children }: { children: string }): ReactNode {
  return <strong className="font-medium text-ink">{children}</strong>;
}

export function WaysToSignIn({
  organizationId,
  options,
  onSignedIn,
  staysOnPage,
  only = SIGN_IN_METHODS,
  destination,
}: Props): ReactNode {
  const sso = only.includes("sso") ? options.sso : undefined;
  const { mutate, error, isPending, variables } = useMutation({
    async mutationFn(way: "passkey" | "company") {
      if (way === "company") return beginCompanySignIn(organizationId, {}, destination);
      const personId = await signInByPasskey(organizationId);
      onSignedIn?.(personId);
    },
  });
  // Offered also where the company's sign-in is required, since that holds no admin until one has proved it to work.
  const offersPasskey = only.includes("passkey") && options.passkeys && browserHasPasskeys();
  return (
    <div className="grid grid-cols-1 gap-4">
      {sso && (
        <div className="grid grid-cols-1 gap-1.5">
          {staysOnPage ? (
            <a
              href={`${issuerPath(organizationId)}/sign-in`}
              target="_blank"
              rel="noreferrer"
              className={`${buttonClass("primary")} min-h-11`}
            >
              Sign in with your company, in a new tab
            </a>
          ) : (
            <Button
              look="primary"
              className="min-h-11"
              icon={Building2}
              busy={isPending && variables === "company"}
              onClick={() => mutate("company")}
            >
              Sign in with your company
            </Button>
          )}
          <p className="text-xs text-muted">
            This takes you to <Host>{sso.host}</Host>.{sso.required && " Your organization requires it."}
          </p>
        </div>
      )}
      {offersPasskey && (
        <Button
          look={sso ? "plain" : "primary"}
          className="min-h-11"
          icon={KeyRound}
          busy={isPending && variables === "passkey"}
          onClick={() => mutate("passkey")}
        >
          Sign in with a passkey
        </Button>
      )}
      {error && <ProblemNotice error={error} />}
      {only.includes("link") && (
        <p className="text-muted">
          {(sso ?? offersPasskey) ? "You can also open" : "Open"} a sign-in link
          {(staysOnPage ?? destination) && " in another tab"}. Make one under My account on a device where you are
          signed in, or ask an admin for one.
        </p>
      )}
    </div>
  );
}
