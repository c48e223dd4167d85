import {
  Activity,
  BadgeCheck,
  BookOpen,
  Bot,
  Building2,
  CreditCard,
  GitFork,
  Handshake,
  KeyRound,
  LayoutDashboard,
  Link2,
  Lock,
  type LucideIcon,
  Menu,
  OctagonPause,
  Plug,
  ScrollText,
  Server,
  ShieldCheck,
  UserRound,
  Users,
  Webhook,
} from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Link, Redirect, useLocation } from "wouter";
import { queryClient, useOrganization } from "../data/queries.ts";
import {
  endSession,
  expectedOrganization,
  type Session,
  SessionContext,
  sessionStore,
  useSession,
} from "../data/session.ts";
import { useStore } from "../data/store.ts";
import { Button } from "../ui/button.tsx";
import { Card, Logo, Page, SkipLink } from "../ui/layout.tsx";
import { Empty, ErrorBoundary } from "../ui/states.tsx";
import { Access } from "./access/access.tsx";
import { Account } from "./account/account.tsx";
import { AgentPage } from "./agents/agent.tsx";
import { Agents } from "./agents/agents.tsx";
import { Approvals } from "./approvals/approvals.tsx";
import { BrokenLink, OtherOrganization, useLinkedOrganization } from "./approvals/other-organization.tsx";
import { StepUp } from "./approvals/step-up.tsx";
import { AttentionCount } from "./attention.tsx";
import { Audit } from "./audit/audit.tsx";
import { Billing } from "./billing.tsx";
import { Compliance } from "./compliance.tsx";
import { Delegations } from "./delegations/delegations.tsx";
import { Grants } from "./grants/grants.tsx";
import { Health } from "./health.tsx";
import { isUuid } from "./names.tsx";
import { Overview } from "./overview/overview.tsx";
import { Partners } from "./partners.tsx";
import { People } from "./people/people.tsx";
import { CompanySignIn } from "./people/sso.tsx";
import { Providers } from "./providers/providers.tsx";
import { QuotaNotice } from "./quota-notice.tsx";
import { QuotaWarnings } from "./quota-warnings.tsx";
import { Resources } from "./resources.tsx";
import { SecretDialog } from "./secrets.tsx";
import { SessionGuard } from "./session-guard.tsx";
import { SignIn } from "./sign-in.tsx";
import { SignedInAs } from "./signed-in-as.tsx";
import { Stops } from "./stops.tsx";
import { WebhookPage } from "./webhooks/webhook.tsx";
import { Webhooks } from "./webhooks/webhooks.tsx";

interface Section {
  path: string;
  name: string;
  icon: LucideIcon;
  /** One of these is needed. Without the list, any agent may look. */
  scopes?: string[];
  /** What a person needs, where that differs. */
  personScopes?: string[];
  /** Every person may look, and no agent. */
  isPersonal?: boolean;
  Main: () => ReactNode;
  Detail?: (props: { id: string }) => ReactNode;
}

const READ = ["agents:read"];
const ADMIN = ["org:admin"];

const GROUPS: Record<string, Section[]> = {
  Fleet: [
    { path: "", name: "Overview", icon: LayoutDashboard, scopes: READ, Main: Overview },
    { path: "approvals", name: "Approvals", icon: BadgeCheck, isPersonal: true, Main: Approvals },
    { path: "agents", name: "Agents", icon: Bot, scopes: READ, Main: Agents, Detail: AgentPage },
    { path: "stops", name: "Stops and limits", icon: OctagonPause, scopes: [...ADMIN, "agents:write"], Main: Stops },
    { path: "delegations", name: "Delegations", icon: GitFork, scopes: READ, Main: Delegations },
    {
      path: "access",
      name: "Access requests",
      icon: KeyRound,
      scopes: ["access:request", "access:approve", ...ADMIN],
      personScopes: ["audit:read"],
      Main: Access,
    },
    { path: "audit", name: "Audit log", icon: ScrollText, scopes: ["audit:read"], Main: Audit },
  ],
  Connections: [
    { path: "resources", name: "Resources", icon: Server, scopes: [...READ, ...ADMIN], Main: Resources },
    { path: "grants", name: "Grants", icon: Plug, scopes: ADMIN, Main: Grants },
    { path: "providers", name: "Providers", icon: Link2, scopes: ADMIN, Main: Providers },
    { path: "partners", name: "Partners", icon: Handshake, scopes: ADMIN, Main: Partners },
    { path: "webhooks", name: "Webhooks", icon: Webhook, scopes: ADMIN, Main: Webhooks, Detail: WebhookPage },
  ],
  Organization: [
    { path: "people", name: "People", icon: Users, scopes: ADMIN, Main: People },
    { path: "sso", name: "Company sign-in", icon: Building2, scopes: ADMIN, Main: CompanySignIn },
    { path: "billing", name: "Plan and billing", icon: CreditCard, scopes: READ, Main: Billing },
    { path: "compliance", name: "Compliance", icon: ShieldCheck, scopes: ["audit:read"], Main: Compliance },
    { path: "health", name: "Health", icon: Activity, personScopes: READ, Main: Health },
    { path: "account", name: "My account", icon: UserRound, isPersonal: true, Main: Account },
  ],
};
const SECTIONS = Object.values(GROUPS).flat();

const ITEM =
  "flex items-center gap-2.5 rounded-lg px-2.5 py-2 lg:py-1.5 font-medium text-muted hover:bg-sunken hover:text-ink";

function isAllowed({ can, person }: Session, { scopes, personScopes = scopes, isPersonal }: Section): boolean {
  if (isPersonal) return person !== undefined;
  const needed = person ? personScopes : scopes;
  return !needed || can(...needed);
}

function Navigation({ current, onLeave }: { current: string; onLeave: () => void }): ReactNode {
  const session = useSession();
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
                    <AttentionCount section={path} />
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
      <SignedInAs />
    </>
  );
}

function Content({ path, id }: { path: string; id: string | undefined }): ReactNode {
  const session = useSession();
  const section = SECTIONS.find((each) => each.path === path);
  if (section && isAllowed(session, section))
    return id && section.Detail ? <section.Detail id={id} /> : <section.Main />;
  const home = SECTIONS.find((each) => each.path !== "approvals" && isAllowed(session, each));
  if (path === "") return <Redirect to={`/${home?.path}`} replace />;
  if (path === "approvals") return <Redirect to="/access" replace />;
  return (
    <Page title={section?.name ?? "Not found"}>
      <Card>
        {section && session.person ? (
          <Empty icon={Lock} title="Your role does not allow this">
            An admin can change your role.
          </Empty>
        ) : section?.scopes ? (
          <Empty icon={Lock} title="Your token does not allow this">
            It needs the scope {section.scopes.join(" or ")}.
          </Empty>
        ) : (
          <Empty title="There is no such page" />
        )}
      </Card>
    </Page>
  );
}

function Shell(): ReactNode {
  const { expiresAt, person } = useSession();
  const [location] = useLocation();
  const [, path = "", id] = location.split("/");
  const [isMenuOpen, setMenuOpen] = useState(false);
  useEffect(() => {
    if (person) return;
    const timer = setTimeout(() => endSession("ended"), expiresAt - Date.now());
    return () => clearTimeout(timer);
  }, [expiresAt, person]);
  // The menu is never mounted anew, so a change of page is what renews its counts, at most once a minute.
  useEffect(
    () => void queryClient.refetchQueries({ queryKey: ["attention"], stale: true }, { cancelRefetch: false }),
    [location],
  );
  const organization = useOrganization()?.name;
  return (
    <div className="lg:pl-60">
      <SkipLink />
      <header className="flex flex-col border-b bg-card lg:fixed lg:inset-y-0 lg:left-0 lg:w-60 lg:border-r lg:border-b-0">
        <div className="flex h-14 shrink-0 items-center justify-between gap-3 px-5 lg:h-16">
          <Logo below={organization} />
          <Button className="lg:hidden" icon={Menu} aria-expanded={isMenuOpen} onClick={() => setMenuOpen(!isMenuOpen)}>
            Menu
            <AttentionCount />
          </Button>
        </div>
        <div className={`min-h-0 flex-1 flex-col lg:flex ${isMenuOpen ? "flex" : "hidden"}`}>
          <Navigation current={path} onLeave={() => setMenuOpen(false)} />
        </div>
      </header>
      <main id="main" className="mx-auto max-w-7xl p-5 lg:p-8">
        {/* An agent can bring these about, and they would move the buttons that approve its request. */}
        {path !== "approvals" && (
          <>
            <QuotaNotice />
            <QuotaWarnings />
          </>
        )}
        <ErrorBoundary key={location}>
          <Content path={path} id={id} />
        </ErrorBoundary>
      </main>
    </div>
  );
}

export function Console(): ReactNode {
  const session = useStore(sessionStore);
  const [wasAgent, setWasAgent] = useState(session === "ended");
  if (typeof session === "object" && wasAgent !== !session.person) setWasAgent(!session.person);
  const linked = useLinkedOrganization();
  const [accepted, setAccepted] = useState<string>();
  if (linked && !isUuid(linked)) return <BrokenLink />;
  const isAgentsTab = typeof session === "object" && !session.person;
  const present = typeof session === "object" ? session.organizationId : (accepted ?? expectedOrganization() ?? linked);
  if (linked && (isAgentsTab || linked !== present)) {
    const switchTab = (): void => {
      endSession();
      setWasAgent(false);
      setAccepted(linked);
    };
    return <OtherOrganization organizationId={linked} isAgentsTab={isAgentsTab} onContinue={switchTab} />;
  }
  return (
    <>
      {typeof session === "object" ? (
        <SessionContext value={session}>
          {session.person ? (
            <SessionGuard person={session.person}>
              <Shell />
              <StepUp />
            </SessionGuard>
          ) : (
            <Shell />
          )}
        </SessionContext>
      ) : (
        <SignIn hasEnded={session === "ended"} wasAgent={wasAgent} linked={linked} />
      )}
      <SecretDialog />
    </>
  );
}
