import { type ReactNode, useId, useState } from "react";
import type { BUILT_IN_SCOPES } from "../../../core/tokens/scopes.ts";
import { Badge } from "../ui/values.tsx";
import { useResources } from "./resources.tsx";

const BUILT_IN: Record<(typeof BUILT_IN_SCOPES)[number], string> = {
  "agents:read": "See the organization's agents and resources",
  "audit:read": "Read the audit log",
  "tokens:read": "Check others' tokens, as an API or an MCP server does",
  "tokens:delegate": "Hand part of its authority to another agent",
  "access:request": "Ask for stored secrets",
  "approvals:request": "Ask a person to approve one action, and then do it for them",
  "agents:write": "Register, change and stop agents that hold no more than it does",
  "access:approve": "Approve and deny others' requests for stored secrets",
  "org:admin": "Administer the whole organization, and give any scope to anyone",
};

const POWERFUL = ["agents:write", "access:approve", "org:admin"];

interface Group {
  title: string;
  scopes: string[];
  descriptions?: Record<string, string> | undefined;
  isPowerful?: boolean;
}

interface Props {
  name: string;
  hint?: string;
  choices: readonly string[];
  ticked?: readonly string[] | undefined;
}

/** Each scope is in one group. What is ticked is always among them, or saving the form would drop it. */
function useGroups(offered: string[]): Group[] {
  const left = new Set(offered);
  const take = (scopes: string[]): string[] => scopes.filter((scope) => left.delete(scope));
  const ofResources = useResources().map(({ name, scopes, scopeDescriptions }) => ({
    title: name,
    scopes: take(scopes),
    descriptions: scopeDescriptions,
  }));
  const powerful = take(POWERFUL);
  return [
    ...ofResources,
    { title: "AgentIdP: everyday use", scopes: take(Object.keys(BUILT_IN)), descriptions: BUILT_IN },
    { title: "AgentIdP: administration", scopes: powerful, descriptions: BUILT_IN, isPowerful: true },
    { title: "Other scopes", scopes: [...left] },
  ].filter(({ scopes }) => scopes.length > 0);
}

interface TickProps {
  scope: string;
  about: string | undefined;
  isTicked: boolean;
  onToggle: (scope: string) => void;
}

function ScopeTick({ scope, about, isTicked, onToggle }: TickProps): ReactNode {
  const id = useId();
  return (
    <label className="flex min-w-0 gap-2.5 py-1 wrap-anywhere">
      <input
        type="checkbox"
        className="mt-0.5 size-4 shrink-0"
        checked={isTicked}
        onChange={() => onToggle(scope)}
        aria-label={scope}
        aria-describedby={about && id}
      />
      <span className="min-w-0">
        <code className="text-xs font-semibold">{scope}</code>
        <span id={id} className="block text-xs text-muted">
          {about}
        </span>
      </span>
    </label>
  );
}

export function ScopePicker({ name, hint, choices, ticked = [] }: Props): ReactNode {
  const groups = useGroups([...choices, ...ticked]);
  // Kept here, since a box moves to its resource's group once the resources have been read.
  const [chosen, setChosen] = useState(ticked);
  const onToggle = (scope: string): void =>
    setChosen(chosen.includes(scope) ? chosen.filter((each) => each !== scope) : [...chosen, scope]);
  return (
    <fieldset className="min-w-0">
      <legend className="font-medium">Scopes</legend>
      {hint && <p className="text-xs text-muted">{hint}</p>}
      {/* In the order in which they were given, whatever the order of the groups. */}
      {chosen.map((scope) => (
        <input key={scope} type="hidden" name={name} value={scope} />
      ))}
      <div className="@container mt-1.5 divide-y overflow-hidden rounded-lg border">
        {groups.map(({ title, scopes, descriptions = {}, isPowerful }) => (
          <div
            key={scopes[0]}
            role="group"
            aria-label={`Scopes of ${title}`}
            className={`px-3 py-2.5 ${isPowerful ? "bg-warn-soft/50" : ""}`}
          >
            <p className="mb-1 flex flex-wrap items-center gap-2 text-xs font-medium wrap-anywhere">
              {title}
              {isPowerful && <Badge tone="warn">Power over others</Badge>}
            </p>
            <div className="grid grid-cols-1 gap-x-4 @lg:grid-cols-2">
              {scopes.map((scope) => (
                <ScopeTick
                  key={scope}
                  {...{ scope, onToggle }}
                  about={Object.hasOwn(descriptions, scope) ? descriptions[scope] : undefined}
                  isTicked={chosen.includes(scope)}
                />
              ))}
            </div>
          </div>
        ))}
      </div>
    </fieldset>
  );
}
