import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { type Agent, AgentIdPError, type AgentLimits } from "../../../../sdk/typescript/src/index.ts";
import { checkUnchanged, guardedChangesTo } from "../../data/changes.ts";
import { useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { TextField, type Values } from "../../ui/form.tsx";
import { formatNumber } from "../../ui/format.ts";
import { Card, Facts } from "../../ui/layout.tsx";
import { Loaded } from "../../ui/states.tsx";
import { EditDialog } from "../actions.tsx";
import { nameOf } from "../names.tsx";
import { useMayRestrict } from "./permissions.ts";

const LIMITS = [
  ["requestsPerMinute", "Requests a minute"],
  ["maxCallsPerDay", "Calls a day"],
  ["maxTokensPerDay", "Tokens a day"],
] as const;

const describe = (limit: number | null = null): string => (limit === null ? "No limit" : formatNumber(limit));

function useDefaultLimits(): UseQueryResult<AgentLimits> {
  return useApi(["agent-limits"], ({ agents }) => agents.defaultLimits(), { enabled: useSession().can("org:admin") });
}

function LimitFields({ limits, blank }: { limits: AgentLimits; blank: string }): ReactNode {
  return LIMITS.map(([name, label]) => (
    <TextField
      key={name}
      name={name}
      label={label}
      optional
      placeholder={blank}
      defaultValue={limits[name] === null ? "none" : limits[name]}
    />
  ));
}

function readLimits(values: Values): AgentLimits {
  const limits: AgentLimits = {};
  for (const [field, label] of LIMITS) {
    const text = values.optional(field)?.toLowerCase();
    if (text === undefined) continue;
    // JSON would send anything else as null, which lifts the limit.
    if (!/^(\d{1,15}|none)$/.test(text))
      throw new AgentIdPError("VALIDATION_ERROR", `${label} must be a whole number, or none`, { details: { field } });
    limits[field] = text === "none" ? null : Number(text);
  }
  return limits;
}

export function AgentLimitsCard({ agent }: { agent: Agent }): ReactNode {
  const { limits = {} } = agent;
  const defaults = useDefaultLimits().data;
  const facts = LIMITS.map(([name, label]) => {
    const inherited = defaults ? `${describe(defaults[name])} (the default)` : "The organization's default";
    return [label, limits[name] === undefined ? inherited : describe(limits[name])] as const;
  });
  const edit = (
    <EditDialog
      label="Set limits"
      small
      title={`Limit ${nameOf(agent)}`}
      run={({ agents }, values) =>
        agents.update(agent.agentId, guardedChangesTo(agent, { limits: readLimits(values) }))
      }
    >
      <p className="text-muted">Leave a field blank for the organization's default, or write none to lift it.</p>
      <LimitFields limits={limits} blank="The default" />
    </EditDialog>
  );
  return (
    <Card padded title="Limits" actions={useMayRestrict(agent) && edit}>
      <Facts facts={Object.fromEntries(facts)} />
    </Card>
  );
}

export function DefaultLimitsCard(): ReactNode {
  const query = useDefaultLimits();
  const edit = query.isSuccess && (
    <EditDialog
      label="Set default limits"
      small
      title="Limit every agent that has no limits of its own"
      run={async ({ agents }, values) => {
        checkUnchanged(query.data, await agents.defaultLimits());
        await agents.replaceDefaultLimits(readLimits(values));
      }}
    >
      <LimitFields limits={query.data} blank="No limit" />
    </EditDialog>
  );
  return (
    <Card
      padded
      title="Default limits"
      about="They count all that is done on each agent's authority. Without them, one agent can use up the organization's day."
      actions={edit}
    >
      <Loaded query={query}>
        {(limits) => (
          <Facts facts={Object.fromEntries(LIMITS.map(([name, label]) => [label, describe(limits[name])]))} />
        )}
      </Loaded>
    </Card>
  );
}
