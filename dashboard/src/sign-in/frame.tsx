import type { ReactNode } from "react";
import { Logo } from "../ui/layout.tsx";

interface Props {
  title: string;
  /** In place of the title, on the page itself. */
  heading?: ReactNode;
  children?: ReactNode;
}

/** A page with one card in its middle, which fits a phone. */
export function Frame({ title, heading = title, children }: Props): ReactNode {
  return (
    <main className="mx-auto grid min-h-dvh max-w-md grid-cols-1 content-center gap-6 p-4">
      <title>{`${title} · AgentIdP`}</title>
      <div className="justify-self-center">
        <Logo />
      </div>
      <div className="card grid grid-cols-1 gap-4 p-6 wrap-anywhere sm:p-7">
        <h1 className="text-xl font-semibold tracking-tight">{heading}</h1>
        {children}
      </div>
    </main>
  );
}

export function Waiting({ title }: { title: string }): ReactNode {
  return (
    <Frame title={title}>
      <p role="status" aria-busy className="text-muted">
        One moment…
      </p>
    </Frame>
  );
}
