import { type ReactNode, useEffect } from "react";
import { redirectHostOf } from "../../../core/clients/redirect-uris.ts";
import { Frame, Waiting } from "../sign-in/frame.tsx";
import { Host } from "../sign-in/ways.tsx";
import { Button } from "../ui/button.tsx";

/** It replaces this page in the history, so that Back does not ask again. An app's scheme leaves the page open. */
export function Leaving({ url }: { url: string }): ReactNode {
  useEffect(() => location.replace(url), [url]);
  const host = redirectHostOf(url);
  if (/^https?:/i.test(url)) return <Waiting title={`Returning to ${host}`} />;
  return (
    <Frame title="You can close this tab">
      <p role="status">
        Your answer goes to the app that opens <Host>{host}</Host> links. If your browser asks, let it open that app.
      </p>
      {/* A browser may refuse to open an app without a click just before. */}
      <Button className="min-h-11" onClick={() => location.replace(url)}>
        Open the app
      </Button>
    </Frame>
  );
}
