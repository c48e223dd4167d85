import { type ReactNode, type Ref, useId } from "react";
import { Badge } from "../../ui/values.tsx";

interface Props {
  title: ReactNode;
  isLinked: boolean;
  /** One line above the buttons. */
  note: ReactNode;
  /** The buttons, or what became of the request. */
  foot: ReactNode;
  footRef?: Ref<HTMLDivElement>;
  children: ReactNode;
}

/** Its foot keeps one height whatever it holds, so that a request that ends moves none of those below it. */
export function RequestCard({ title, isLinked, note, foot, footRef, children }: Props): ReactNode {
  const titleId = useId();
  return (
    <article
      aria-labelledby={titleId}
      className={`card relative pb-22.5 ${isLinked ? "border-chart ring-1 ring-chart" : ""}`}
    >
      <div className="flex flex-wrap items-center justify-between gap-2 border-b px-4 py-3">
        <h2 id={titleId} className="min-w-0 font-semibold">
          {title}
        </h2>
        {isLinked && <Badge tone="accent">From your link</Badge>}
      </div>
      <div className="grid grid-cols-1 gap-4 p-4">{children}</div>
      {/* The foot follows the screen only within this box. At the card's top, it would pass for that of the card above. */}
      <div className="pointer-events-none absolute inset-x-0 top-[min(10rem,100%-6rem)] bottom-0 flex flex-col justify-end">
        <div ref={footRef} className="pointer-events-auto sticky bottom-0 rounded-b-xl border-t bg-card px-4 pt-2 pb-3">
          <p className="h-6 truncate text-xs text-muted tabular-nums">{note}</p>
          <div className="grid h-11 auto-cols-fr grid-flow-col items-center gap-3 [&>button]:h-11 [&>button]:text-sm">
            {foot}
          </div>
        </div>
      </div>
    </article>
  );
}

export function Outcome({ children }: { children: string }): ReactNode {
  return (
    <p role="status" className="font-medium">
      {children}
    </p>
  );
}
