import {
  Activity,
  BookOpen,
  Bot,
  CreditCard,
  GitFork,
  Handshake,
  KeyRound,
  LayoutDashboard,
  Lock,
  LogOut,
  type LucideIcon,
  Menu,
  OctagonPause,
  ScrollText,
  Server,
  ShieldCheck,
  Webhook,
} from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Link, Redirect, useLocation } from "wouter";
import { endSession, type Session, SessionContext, sessionStore, signOut, useSession } from "../data/session.ts";
import { useStore } from "../data/store.ts";
import { Button } from "../ui/button.tsx";
import { Card, Logo, Page, SkipLink } from "../ui/layout.tsx";
import { Empty, ErrorBoundary } from "../ui/states.tsx";
import { ThemeButton } from "../ui/theme.tsx";
import { toast } from "../ui/toasts.tsx";
import { Access } from "./access/access.tsx";
import { AgentPage } from "./agents/agent.tsx";
import { Agents } from "./agents/agents.tsx";
import { Audit } from "./audit/audit.tsx";
import { Billing } from "./billing.tsx";
import { Compliance } from "./compliance.tsx";
import { Delegations } from "./delegations/delegations.tsx";
import { Health } from "./health.tsx";
import { useNames } from "./names.tsx";
import { Overview } from "./overview/overview.tsx";
import { Partners } from "./partners.tsx";
import { QuotaNotice } from "./quota-notice.tsx";
import { QuotaWarnings } from "./quota-warnings.tsx";
import { Resources } from "./resources.tsx";
import { SecretDialog } from "./secrets.tsx";
import { SignIn } from "./sign-in.tsx";
import { Stops } from "./stops.tsx";
import { WebhookPage } from "./webhooks/webhook.tsx";
import { Webhooks } from "./webhooks/webhooks.tsx";

interface Section {
  path: string;
  name: string;
  icon: LucideIcon;
  /** One of these is needed. Without the list, anyone may look. */
  scopes?: string[];
  Main: () => ReactNode;
  Detail?: (props: { id: string }) => ReactNode;
}

const READ = ["agents:read"];
const ADMIN = ["org:admin"];

const GROUPS: Record<string, Section[]> = {
  Fleet: [
    { path: "", name: "Overview", icon: LayoutDashboard, scopes: READ, Main: Overview },
    { path: "agents", name: "Agents", icon: Bot, scopes: READ, Main: Agents, Detail: AgentPage },
    { path: "stops", name: "Stops and limits", icon: OctagonPause, scopes: [...ADMIN, "agents:write"], Main: Stops },
    { path: "delegations", name: "Delegations", icon: GitFork, scopes: READ, Main: Delegations },
    {
      path: "access",
      name: "Access requests",
      icon: KeyRound,
      scopes: ["access:request", "access:approve", ...ADMIN],
      Main: Access,
    },
    { path: "audit", name: "Audit log", icon: ScrollText, scopes: ["audit:read"], Main: Audit },
  ],
  Connections: [
    { path: "resources", name: "Resources", icon: Server, scopes: [...READ, ...ADMIN], Main: Resources },
    { path: "partners", name: "Partners", icon: Handshake, scopes: ADMIN, Main: Partners },
    { path: "webhooks", name: "Webhooks", icon: Webhook, scopes: ADMIN, Main: Webhooks, Detail: WebhookPage },
  ],
  Organization: [
    { path: "billing", name: "Plan and billing", icon: CreditCard, scopes: READ, Main: Billing },
    { path: "compliance", name: "Compliance", icon: ShieldCheck, scopes: ["audit:read"], Main: Compliance },
    { path: "health", name: "Health", icon: Activity, Main: Health },
  ],
};
const SECTIONS = Object.values(GROUPS).flat();

const ITEM = "flex items-center gap-2.5 rounded-lg px-2.5 py-2 font-medium text-muted hover:bg-sunken hover:text-ink";

const isAllowed = ({ can }: Session, { scopes }: Section): boolean => !scopes || can(...scopes);

function Navigation({ current, onLeave }: { current: string; onLeave: () => void }): ReactNode {
  const session = useSession();
  const name = useNames();
  async function leave(): Promise<void> {
    if (!(await signOut(session)))
      toast("You are signed out here, but the token could not be revoked. It expires within an hour.", "bad");
  }
  return (
    <>
      <nav aria-label="Sections" className="grid flex-1 content-start gap-4 overflow-y-auto p-3">
        {Object.entries(GROUPS).map(([group, all]) => {
          const sections = all.filter((section) => isAllowed(session, section));
          return (
            sections.length > 0 && (
              <div key={group}>
                <p className="px-2.5 pb-1 text-xs text-muted">{group}</p>
                {sections.map(({ path, name, icon: Icon }) => (
                  <Link
                    key={path}
                    href={`/${path}`}
                    onClick={onLeave}
                    aria-current={path === current && "page"}
                    className={`${ITEM} aria-[current=page]:bg-accent-soft aria-[current=page]:text-accent`}
                  >
                    <Icon aria-hidden className="size-4" />
                    {name}
                  </Link>
                ))}
              </div>
            )
          );
        })}
        <Link href="~/portal" className={ITEM}>
          <BookOpen aria-hidden className="size-4" />
          Developer portal
        </Link>
      </nav>
      <div className="flex items-center border-t py-3 pr-3 pl-5">
        <div className="min-w-0 flex-1">
          <p className="truncate font-medium">{name(session.agentId)}</p>
          <p className="text-xs text-muted">
            Until {new Date(session.expiresAt).toLocaleTimeString("en", { timeStyle: "short" })}
          </p>
        </div>
        <ThemeButton />
        <Button look="quiet" small icon={LogOut} aria-label="Sign out" title="Sign out" onClick={() => void leave()} />
      </div>
    </>
  );
}

function Content({ path, id }: { path: string; id: string | undefined }): ReactNode {
  const session = useSession();
  const section = SECTIONS.find((each) => each.path === path);
  if (section && isAllowed(session, section))
    return id && section.Detail ? <section.Detail id={id} /> : <section.Main />;
  if (path === "") return <Redirect to={`/${SECTIONS.find((each) => isAllowed(session, each))?.path}`} replace />;
  return (
    <Page title={section?.name ?? "Not found"}>
      <Card>
        {section ? (
          <Empty icon={Lock} title="Your token does not allow this">
            It needs the scope {section.scopes?.join(" or ")}.
          </Empty>
        ) : (
          <Empty title="There is no such page" />
        )}
      </Card>
    </Page>
  );
}

function Shell(): ReactNode {
  const { expiresAt } = useSession();
  const [location] = useLocation();
  const [, path = "", id] = location.split("/");
  const [isMenuOpen, setMenuOpen] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => endSession("ended"), expiresAt - Date.now());
    return () => clearTimeout(timer);
  }, [expiresAt]);
  return (
    <div className="lg:pl-60">
      <SkipLink />
      <header className="flex flex-col border-b bg-card lg:fixed lg:inset-y-0 lg:left-0 lg:w-60 lg:border-r lg:border-b-0">
        <div className="flex h-14 shrink-0 items-center justify-between px-5 lg:h-16">
          <Logo />
          <Button className="lg:hidden" icon={Menu} aria-expanded={isMenuOpen} onClick={() => setMenuOpen(!isMenuOpen)}>
            Menu
          </Button>
        </div>
        <div className={`min-h-0 flex-1 flex-col lg:flex ${isMenuOpen ? "flex" : "hidden"}`}>
          <Navigation current={path} onLeave={() => setMenuOpen(false)} />
        </div>
      </header>
      <main id="main" className="mx-auto max-w-7xl p-5 lg:p-8">
        <QuotaNotice />
        <QuotaWarnings />
        <ErrorBoundary key={location}>
          <Content path={path} id={id} />
        </ErrorBoundary>
      </main>
    </div>
  );
}

export function Console(): ReactNode {
  const session = useStore(sessionStore);
  return (
    <>
      {typeof session === "object" ? (
        <SessionContext value={session}>
          <Shell />
        </SessionContext>
      ) : (
        <SignIn hasEnded={session === "ended"} />
      )}
      <SecretDialog />
    </>
  );
}
