import { UserRound } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { personIdOf } from "../../../core/people/parties.ts";
import type { Agent } from "../../../sdk/typescript/src/index.ts";
import { useAgentDirectory, usePersonNames } from "../data/queries.ts";
import { useSession } from "../data/session.ts";
import { humanize, shortId } from "../ui/format.ts";
import { Muted } from "../ui/values.tsx";

export const isUuid = (id: string): boolean => /^[0-9a-f-]{36}$/.test(id);

export const nameOf = (agent: Agent): string => agent.name ?? agent.email;

/** For an agent, a person, a partner's user, or `operator` and the like. */
export function useNames(): (id: string) => string {
  const directory = useAgentDirectory();
  const people = usePersonNames();
  return (id) => {
    if (personIdOf(id)) return people?.get(id) ?? `Person ${shortId(id)}`;
    const agent = directory?.get(id);
    if (agent) return nameOf(agent);
    if (id.startsWith("partner:")) return `${id.split(":").slice(2).join(":")} (a partner's user)`;
    return isUuid(id) ? shortId(id) : humanize(id);
  };
}

export function AgentLink({ id }: { id: string | null }): ReactNode {
  const name = useNames();
  const { can } = useSession();
  if (id === null) return <Muted>No one</Muted>;
  // An agent can be given any name, so a person's is marked.
  if (personIdOf(id))
    return (
      <span title={id} className="wrap-anywhere">
        <UserRound role="img" aria-label="Person" className="mr-1 inline size-3.5 align-[-2px] text-muted" />
        {name(id)}
      </span>
    );
  if (!isUuid(id) || !can("agents:read")) return <span title={id}>{name(id)}</span>;
  return (
    <Link href={`/agents/${id}`} title={id} className="link inline-block max-w-[min(100%,20rem)] truncate align-bottom">
      {name(id)}
    </Link>
  );
}
