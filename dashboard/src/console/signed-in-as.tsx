import { LogOut } from "lucide-react";
import type { ReactNode } from "react";
import { useMe } from "../data/queries.ts";
import { signOut, useSession } from "../data/session.ts";
import { Button } from "../ui/button.tsx";
import { humanize } from "../ui/format.ts";
import { ThemeButton } from "../ui/theme.tsx";
import { toast } from "../ui/toasts.tsx";
import { useNames } from "./names.tsx";
import { personName } from "./people/fields.tsx";

export function SignedInAs(): ReactNode {
  const session = useSession();
  const { person, partyId, expiresAt } = session;
  const [name, me] = [useNames(), useMe().data];
  async function leave(): Promise<void> {
    if (await signOut(session)) return;
    toast(
      person
        ? "You are still signed in, because the server did not answer. Try again."
        : "You are signed out here, but the token could not be revoked. It expires within an hour.",
      "bad",
    );
  }
  return (
    <div className="flex items-center border-t py-3 pr-3 pl-5">
      <div className="min-w-0 flex-1">
        <p className="truncate font-medium" title={me?.email}>
          {me ? personName(me) : name(partyId)}
        </p>
        <p className="text-xs text-muted">
          {person
            ? me && humanize(me.role)
            : `Until ${new Date(expiresAt).toLocaleTimeString("en", { timeStyle: "short" })}`}
        </p>
      </div>
      <ThemeButton />
      <Button look="quiet" small icon={LogOut} aria-label="Sign out" title="Sign out" onClick={() => void leave()} />
    </div>
  );
}
