import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { SignInOptions } from "../../../sdk/typescript/src/index.ts";
import { newClient } from "../data/client.ts";
import { Button } from "../ui/button.tsx";
import { goToDestination } from "./destination.ts";
import { Frame } from "./frame.tsx";
import { useBrowserSession } from "./hooks.ts";
import type { SessionToken } from "./requests.ts";
import { WaysToSignIn } from "./ways.tsx";

function AlreadySignedIn({ organizationId, token }: { organizationId: string; token: SessionToken }): ReactNode {
  const { personId, accessToken } = token;
  const me = useQuery({ queryKey: ["signed-in", personId], queryFn: () => newClient({ accessToken }).me.get() }).data;
  return (
    <div className="grid grid-cols-1 gap-2 rounded-lg bg-sunken p-4">
      <p>This browser is already signed in{me && ` as ${me.name ?? me.email}`}.</p>
      <Button className="min-h-11" onClick={() => goToDestination(organizationId, personId)}>
        Stay signed in
      </Button>
    </div>
  );
}

interface Props {
  organizationId: string;
  options: SignInOptions;
  hasDeadLink: boolean;
}

export function PlainPage({ organizationId, options, hasDeadLink }: Props): ReactNode {
  const token = useBrowserSession(organizationId).data;
  const { organizationName } = options;
  return (
    <Frame title={hasDeadLink ? "This link does not work" : `Sign in to ${organizationName}`}>
      {hasDeadLink && (
        <p role="alert">
          It may have been used, be more than a day old, or have been copied only in part. To sign in to{" "}
          {organizationName}, you need a new link or another way in.
        </p>
      )}
      {token && <AlreadySignedIn organizationId={organizationId} token={token} />}
      <WaysToSignIn
        organizationId={organizationId}
        options={options}
        onSignedIn={(personId) => goToDestination(organizationId, personId)}
      />
    </Frame>
  );
}
