import { Check } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { useAgentDirectory, useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { Button } from "../../ui/button.tsx";
import { Card } from "../../ui/layout.tsx";

function Steps({ onHide }: { onHide: () => void }): ReactNode {
  const directory = useAgentDirectory();
  const resources = useApi(["resource-count"], async (client) => (await client.resources.list({ limit: 1 })).total, {
    staleTime: 600_000,
  }).data;
  if (!directory || resources === undefined) return null;
  // The oldest is the admin that every organization starts with.
  const agents = [...directory.values()].slice(0, -1);
  const first = agents.findLast(({ status }) => status === "active");
  const steps = [
    {
      title: "Register an agent",
      about: "Give one of your agents an identity of its own.",
      href: "/agents",
      isDone: agents.length > 0,
    },
    {
      title: "Get its first token",
      about: "Give it a credential. The dialog shows a command that trades it for a token.",
      href: first ? `/agents/${first.agentId}?tab=credentials` : "/agents",
      isDone: agents.some(({ lastActiveAt }) => lastActiveAt),
    },
    {
      title: "Add the API that it calls",
      about: "Name an API or an MCP server and its scopes, and give the agent those that it needs.",
      href: "/resources",
      isDone: resources > 0,
    },
  ];
  if (steps.every(({ isDone }) => isDone)) return null;
  return (
    <Card
      title="First steps"
      actions={
        <Button small look="quiet" onClick={onHide}>
          Hide
        </Button>
      }
    >
      <ol className="grid gap-5 p-5 md:grid-cols-3">
        {steps.map(({ title, about, href, isDone }, index) => (
          <li key={title} className="flex gap-3">
            <span
              className={`grid size-7 shrink-0 place-items-center rounded-full text-xs font-semibold ${isDone ? "bg-good-soft text-good" : "bg-accent-soft text-accent"}`}
            >
              {isDone ? <Check role="img" aria-label="Done" className="size-4" /> : index + 1}
            </span>
            <div>
              <Link href={href} className="link">
                {title}
              </Link>
              <p className="mt-0.5 text-xs text-muted">{about}</p>
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}

/** For an admin, until all three are done or they hide it in this browser. */
export function FirstSteps(): ReactNode {
  const { can, organizationId } = useSession();
  const key = `agentidp.first-steps.${organizationId}`;
  const [isHidden, setHidden] = useState(localStorage.getItem(key) !== null);
  function hide(): void {
    localStorage.setItem(key, "hidden");
    setHidden(true);
  }
  return can("org:admin") && can("agents:write") && !isHidden && <Steps onHide={hide} />;
}
