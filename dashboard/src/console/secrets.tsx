import type { ReactNode } from "react";
import { onLoginChange, sessionStore } from "../data/session.ts";
import { Store, useStore } from "../data/store.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Notice } from "../ui/states.tsx";
import { Code } from "../ui/values.tsx";

const shown = new Store<{ title: string; values: Record<string, string>; warning: string } | undefined>(undefined);

// Not when a session just ends: rotating one's own secret may end it, and the new secret is the way back in.
onLoginChange(() => sessionStore.get() === "ended" || shown.set(undefined));

/** It outlasts the row or the page that made it, and is forgotten once it is closed. */
export function showSecret(
  title: string,
  values: Record<string, string>,
  warning = "Copy the secret now. It is not shown again.",
): void {
  shown.set({ title, values, warning });
}

export function SecretDialog(): ReactNode {
  const secret = useStore(shown);
  if (!secret) return null;
  const close = (): void => shown.set(undefined);
  return (
    <Dialog title={secret.title} onClose={close}>
      <div className="grid grid-cols-1 gap-4">
        <Notice tone="warn">{secret.warning}</Notice>
        {Object.entries(secret.values).map(([name, value]) => (
          <div key={name}>
            <p className="mb-1.5 font-medium">{name}</p>
            <Code what={name} wraps>
              {value}
            </Code>
          </div>
        ))}
        <Button look="primary" className="justify-self-end" onClick={close}>
          I have saved it
        </Button>
      </div>
    </Dialog>
  );
}
