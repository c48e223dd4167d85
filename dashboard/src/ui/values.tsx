import type { ReactNode } from "react";
import { CopyButton } from "./button.tsx";
import { formatRelative, formatTime, humanize } from "./format.ts";

export const TONES = {
  good: "bg-good-soft text-good",
  warn: "bg-warn-soft text-warn",
  bad: "bg-bad-soft text-bad",
  accent: "bg-accent-soft text-accent",
  neutral: "bg-sunken text-muted",
};
export type Tone = keyof typeof TONES;

const STATUSES: [Tone, string[]][] = [
  ["good", ["active", "success", "delivered", "pass", "passing", "healthy", "issued", "fresh", "approve"]],
  [
    "warn",
    [
      "suspended",
      "pending",
      "requires_triage",
      "renewal_pending",
      "failed",
      "warn",
      "degraded",
      "past_due",
      "stale",
      "review",
    ],
  ],
  ["bad", ["failure", "dead_letter", "fail", "failing", "unreachable", "denied", "unfulfillable", "orphaned", "deny"]],
  ["accent", ["approved"]],
];

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className={`inline-block rounded-full px-2 py-0.5 text-xs font-medium whitespace-nowrap ${TONES[tone]}`}>
      {children}
    </span>
  );
}

export function Status({ is }: { is: string }): ReactNode {
  return <Badge tone={STATUSES.find(([, words]) => words.includes(is.toLowerCase()))?.[0]}>{humanize(is)}</Badge>;
}

export function Muted({ children }: { children: ReactNode }): ReactNode {
  return <span className="text-muted">{children}</span>;
}

export function Mono({ children }: { children: ReactNode }): ReactNode {
  return <span className="font-mono text-xs wrap-anywhere">{children}</span>;
}

/** A table cell's main text, with a second line. */
export function Lines({ children, below }: { children: ReactNode; below?: ReactNode }): ReactNode {
  return (
    <div className="min-w-32 wrap-anywhere">
      <div className="font-medium">{children}</div>
      <div className="text-xs text-muted">{below}</div>
    </div>
  );
}

export function Tags({ of, none = "None" }: { of: string[]; none?: string }): ReactNode {
  if (of.length === 0) return <Muted>{none}</Muted>;
  return (
    <span className="flex flex-wrap gap-1">
      {of.map((tag) => (
        <code key={tag} className="max-w-full rounded-md bg-sunken px-1.5 py-0.5 text-xs break-words">
          {tag}
        </code>
      ))}
    </span>
  );
}

export function Time({ at, none = "Never" }: { at: string | null | undefined; none?: string }): ReactNode {
  if (!at) return <Muted>{none}</Muted>;
  return (
    <time dateTime={at} title={formatTime(at)} className="whitespace-nowrap">
      {formatRelative(at)}
    </time>
  );
}

export function Copyable({ text, what }: { text: string; what: string }): ReactNode {
  return (
    <span className="-my-1.5 inline-flex max-w-full items-center gap-1">
      <Mono>{text}</Mono>
      <CopyButton text={text} what={what} />
    </span>
  );
}

/** A link only if it is a web address. Anything else, such as a `javascript:` URL, stays text. */
export function Address({ url }: { url: string }): ReactNode {
  if (!/^https?:\/\//i.test(url)) return <Mono>{url}</Mono>;
  return (
    <a href={url} target="_blank" rel="noreferrer nofollow" className="link wrap-anywhere">
      {url}
    </a>
  );
}

export function Code({ children, what, wraps }: { children: string; what: string; wraps?: boolean }): ReactNode {
  return (
    <div className="grid min-w-0 grid-cols-[minmax(0,1fr)_auto] rounded-lg border bg-sunken">
      <pre
        role="group"
        aria-label={what}
        tabIndex={0}
        className={`max-h-[32rem] overflow-auto p-3.5 pr-0 text-xs leading-relaxed ${wraps ? "whitespace-pre-wrap wrap-anywhere" : ""}`}
      >
        {children}
      </pre>
      <div className="p-1.5">
        <CopyButton text={children} what={what} />
      </div>
    </div>
  );
}

export function Json({ value, what }: { value: unknown; what: string }): ReactNode {
  return (
    <Code what={what} wraps>
      {JSON.stringify(value, null, 2)}
    </Code>
  );
}
