import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { SignInOptions } from "../../../sdk/typescript/src/index.ts";
import { Button } from "../ui/button.tsx";
import { goToDestination } from "./destination.ts";
import { beginCompanySignIn, signInByLink } from "./flows.ts";
import { Frame } from "./frame.tsx";
import { ProblemNotice } from "./problems.tsx";
import { Host } from "./ways.tsx";

type Link = NonNullable<SignInOptions["link"]>;

const KINDS: Record<Link["kind"], string> = {
  invitation: "This is an invitation.",
  recovery: "This is a recovery link from an admin. Your earlier sessions and passkeys have ended.",
  own: "This is a link that you made for another device.",
  operator: "This link was made by the operator of this server.",
};

interface Props {
  organizationId: string;
  options: SignInOptions;
  link: Link;
  secret: string;
}

/** Only a click spends the link, since mail scanners and chat previews open every address that they see. */
export function LinkPage({ organizationId, options: { organizationName, sso }, link, secret }: Props): ReactNode {
  const { mutate, error, isPending, variables } = useMutation({
    async mutationFn(way: "link" | "company") {
      if (way === "company") return beginCompanySignIn(organizationId, { link: secret });
      const personId = await signInByLink(organizationId, secret);
      history.replaceState(null, "", location.pathname);
      goToDestination(organizationId, personId);
    },
  });
  const mainWay = link.needsSso ? "company" : "link";
  return (
    <Frame title={`Sign in to ${organizationName}`}>
      <div className="rounded-lg bg-sunken px-4 py-3">
        <p className="text-xs text-muted">You will be signed in as</p>
        <p className="font-medium">{link.name ?? link.email}</p>
        {link.name && <p className="text-muted">{link.email}</p>}
      </div>
      <p className="text-muted">{KINDS[link.kind]} It works once. If this is not you, close this page.</p>
      {sso && link.needsSso && (
        <p className="text-muted">
          Your organization requires its company's sign-in, so the next page is at <Host>{sso.host}</Host>.
        </p>
      )}
      <Button
        look="primary"
        className="min-h-11"
        busy={isPending && variables === mainWay}
        onClick={() => mutate(mainWay)}
      >
        Continue
      </Button>
      {sso && !link.needsSso && (
        <div className="grid grid-cols-1 gap-1.5">
          <Button className="min-h-11" busy={isPending && variables === "company"} onClick={() => mutate("company")}>
            Use your company account
          </Button>
          <p className="text-xs text-muted">
            This takes you to <Host>{sso.host}</Host>. From then on, you can sign in with that account.
          </p>
        </div>
      )}
      {error && <ProblemNotice error={error} />}
    </Frame>
  );
}
