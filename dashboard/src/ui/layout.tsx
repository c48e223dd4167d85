import { ArrowLeft } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { Link } from "wouter";
import logo from "../logo.svg";

export function Logo({ below }: { below?: string | undefined }): ReactNode {
  return (
    <span className="flex min-w-0 items-center gap-2.5">
      <img src={logo} alt="" className="size-7" />
      <span className="min-w-0">
        <span className="block text-base leading-tight font-semibold tracking-tight">AgentIdP</span>
        <span className="block truncate text-xs text-muted" title={below}>
          {below}
        </span>
      </span>
    </span>
  );
}

export function SkipLink(): ReactNode {
  return (
    <a
      href="#main"
      className="sr-only rounded-lg bg-card focus:not-sr-only focus:fixed focus:top-2 focus:left-2 focus:z-50 focus:p-2"
    >
      Skip to the content
    </a>
  );
}

interface HeadedProps {
  title: string;
  about?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

let isFirstPage = true;

export function Page({ title, about, actions, above, children }: HeadedProps & { above?: ReactNode }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // As after a real navigation, the keyboard and a screen reader go on from the top of the new page.
    if (!isFirstPage) heading.current?.focus({ preventScroll: true });
    isFirstPage = false;
    scrollTo(0, 0);
  }, []);
  return (
    <div className="grid grid-cols-1 gap-5">
      <title>{`${title} · AgentIdP`}</title>
      <div className="flex flex-wrap items-end justify-between gap-3">
        <div className="min-w-0">
          {above && <div className="mb-2">{above}</div>}
          <h1 ref={heading} tabIndex={-1} className="text-2xl font-semibold tracking-tight wrap-anywhere outline-none">
            {title}
          </h1>
          {about && <div className="mt-1 max-w-3xl text-muted">{about}</div>}
        </div>
        <div className="flex flex-wrap gap-2 empty:hidden">{actions}</div>
      </div>
      {children}
    </div>
  );
}

/** `padded` is for anything but a table or a list, which reach the edges. */
export function Card({
  title,
  about,
  actions,
  children,
  padded,
  className = "",
}: Partial<HeadedProps> & { padded?: boolean; className?: string }): ReactNode {
  return (
    <section className={`card overflow-hidden ${className}`}>
      {title && (
        <div className="flex flex-wrap items-center justify-between gap-3 border-b px-5 py-3.5">
          <div className="min-w-0 flex-1 basis-48">
            <h2 className="font-semibold wrap-anywhere">{title}</h2>
            {about && <p className="mt-0.5 text-xs text-muted">{about}</p>}
          </div>
          {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
        </div>
      )}
      {padded ? <div className="p-5">{children}</div> : children}
    </section>
  );
}

/** Names and their values. Those without a value are left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="grid gap-3">
      {Object.entries(facts).map(
        ([name, value]) =>
          value !== undefined &&
          value !== null &&
          value !== "" && (
            <div key={name} className="grid items-baseline gap-x-4 sm:grid-cols-[8rem_minmax(0,1fr)]">
              <dt className="text-muted">{name}</dt>
              <dd className="min-w-0 wrap-anywhere">{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function Tabs<T extends string>({
  label,
  tabs,
  current,
  onChoose,
}: {
  label: string;
  tabs: Partial<Record<T, string | false>>;
  current: T;
  onChoose: (tab: T) => void;
}): ReactNode {
  return (
    <nav aria-label={label} className="flex flex-wrap gap-x-1 border-b">
      {(Object.entries(tabs) as [T, string | false][]).map(
        ([tab, name]) =>
          name && (
            <button
              key={tab}
              type="button"
              aria-current={tab === current}
              onClick={() => onChoose(tab)}
              className="border-b-2 border-transparent px-3 py-2.5 font-medium whitespace-nowrap text-muted -outline-offset-2 hover:text-ink aria-[current=true]:border-chart aria-[current=true]:text-ink"
            >
              {name}
            </button>
          ),
      )}
    </nav>
  );
}

export function BackLink({ to, children }: { to: string; children: ReactNode }): ReactNode {
  return (
    <Link href={to} className="inline-flex items-center gap-1 text-muted hover:text-ink">
      <ArrowLeft aria-hidden className="size-4" />
      {children}
    </Link>
  );
}
