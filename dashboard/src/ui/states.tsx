import type { UseQueryResult } from "@tanstack/react-query";
import { CircleAlert, CircleCheck, Inbox, Info, type LucideIcon } from "lucide-react";
import { Component, type ReactNode } from "react";
import { AgentIdPError } from "../../../sdk/typescript/src/index.ts";
import { CHANGED_MEANWHILE } from "../data/changes.ts";
import { Button } from "./button.tsx";
import { formatRelative } from "./format.ts";
import { type Tone, TONES } from "./values.tsx";

export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof AgentIdPError && error.code === CHANGED_MEANWHILE)
    return `${message}. Close this form and open it again to see their change.`;
  const wait = error instanceof AgentIdPError && error.httpStatus === 429 ? error.retryAfterSeconds : undefined;
  return wait !== undefined && wait >= 10
    ? `${message}. Try again ${formatRelative(Date.now() + wait * 1000)}.`
    : message;
}

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  const Icon = tone === "good" ? CircleCheck : tone === "accent" ? Info : CircleAlert;
  return (
    <div role={tone === "bad" ? "alert" : "status"} className={`flex gap-2.5 rounded-lg px-3.5 py-2.5 ${TONES[tone]}`}>
      <Icon aria-hidden className="mt-0.5 size-4 shrink-0" />
      <div className="min-w-0 wrap-anywhere">{children}</div>
    </div>
  );
}

export function Empty({
  icon: Icon = Inbox,
  title,
  children,
}: {
  icon?: LucideIcon;
  title: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="grid justify-items-center gap-1 px-6 py-10 text-center">
      <Icon aria-hidden className="mb-2 size-10 rounded-full bg-sunken p-2.5 text-muted" />
      <p className="font-medium">{title}</p>
      <div className="max-w-md text-muted wrap-anywhere">{children}</div>
    </div>
  );
}

function Failure({ error, retry, busy }: { error: unknown; retry: () => void; busy?: boolean }): ReactNode {
  const requestId = error instanceof AgentIdPError ? error.requestId : undefined;
  return (
    <div role="alert">
      <Empty icon={CircleAlert} title="This could not be loaded">
        <p>{describeError(error)}</p>
        {requestId && <p className="mt-1 text-xs">Request {requestId}</p>}
        <Button className="mt-4 text-ink" busy={busy} onClick={retry}>
          Try again
        </Button>
      </Empty>
    </div>
  );
}

export function Loaded<T>({
  query,
  children,
}: {
  query: UseQueryResult<T>;
  children: (data: T) => ReactNode;
}): ReactNode {
  // The error replaces older data too, which must not pass for the present state.
  if (query.isError) return <Failure error={query.error} busy={query.isFetching} retry={() => void query.refetch()} />;
  if (query.isSuccess) return children(query.data);
  return (
    <div role="status" aria-label="Loading" aria-busy className="grid gap-4 p-5 motion-safe:animate-pulse">
      {["w-2/3", "w-5/6", "w-1/2"].map((width) => (
        <div key={width} className={`h-4 rounded bg-line ${width}`} />
      ))}
    </div>
  );
}

/** Also for a part of the app that fails to load, as after a deploy. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    return "error" in this.state ? (
      <Failure error={this.state.error} retry={() => location.reload()} />
    ) : (
      this.props.children
    );
  }
}
