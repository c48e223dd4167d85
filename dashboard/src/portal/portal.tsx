import { lazy, type ReactNode, Suspense } from "react";
import { Link, useLocation } from "wouter";
import { buttonClass } from "../ui/button.tsx";
import { Card, Logo, Page, SkipLink } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { ThemeButton } from "../ui/theme.tsx";
import { Tiers } from "../ui/tiers.tsx";
import { Explorer } from "./explorer/explorer.tsx";
import { GetStarted } from "./get-started.tsx";
import { Marketplace } from "./marketplace.tsx";
import { Sdks } from "./sdks.tsx";

const Docs = lazy(async () => ({ default: (await import("./docs/docs.tsx")).Docs }));

function Plans(): ReactNode {
  return (
    <Page
      title="Plans"
      about="These are the limits that the server enforces. Daily ones reset at midnight UTC, and none ever blocks revoking, suspending or rotating."
    >
      <Tiers />
    </Page>
  );
}

function NotFound(): ReactNode {
  return (
    <Page title="Not found">
      <Card>
        <Empty title="There is no such page" />
      </Card>
    </Page>
  );
}

const PAGES = [
  { path: "/", name: "Get started", Main: GetStarted },
  { path: "/docs", name: "Docs", Main: Docs },
  { path: "/api", name: "API explorer", Main: Explorer },
  { path: "/sdks", name: "SDKs", Main: Sdks },
  { path: "/marketplace", name: "Marketplace", Main: Marketplace },
  { path: "/plans", name: "Plans", Main: Plans },
];

export function Portal(): ReactNode {
  const current = useLocation()[0].replace(/(.)\/$/, "$1");
  const Main = PAGES.find(({ path }) => path === current)?.Main ?? NotFound;
  return (
    <>
      <SkipLink />
      <header className="border-b bg-card">
        <div className="mx-auto flex max-w-6xl flex-wrap items-center gap-x-6 gap-y-2 px-5 py-3">
          <Logo />
          <nav aria-label="Portal" className="order-last flex w-full flex-wrap gap-1 lg:order-none lg:w-auto">
            {PAGES.map(({ path, name }) => (
              <Link
                key={path}
                href={path}
                aria-current={path === current && "page"}
                className="rounded-lg px-3 py-2 font-medium whitespace-nowrap text-muted hover:text-ink aria-[current=page]:bg-accent-soft aria-[current=page]:text-accent"
              >
                {name}
              </Link>
            ))}
          </nav>
          <div className="ml-auto flex items-center gap-2">
            <ThemeButton />
            <Link href="~/dashboard" className={buttonClass()}>
              Dashboard
            </Link>
          </div>
        </div>
      </header>
      <main id="main" className="mx-auto max-w-6xl px-5 py-8">
        <Suspense>
          <Main />
        </Suspense>
      </main>
    </>
  );
}
