import { Plus, Scale } from "lucide-react";
import type { ReactNode } from "react";
import { AGENT_TYPES, DEPLOYMENT_ENVS } from "../../../../core/agents/kinds.ts";
import type { AccessRule, AgentIdPClient } from "../../../../sdk/typescript/src/index.ts";
import { useAgentDirectory, useApi } from "../../data/queries.ts";
import { AreaField, Pair, SelectField, TextField, Ticks, type Values } from "../../ui/form.tsx";
import { formatDuration, humanize } from "../../ui/format.ts";
import { Card } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Table } from "../../ui/table.tsx";
import { Lines, Status } from "../../ui/values.tsx";
import { ActionDialog, EditDialog } from "../actions.tsx";
import { useNames } from "../names.tsx";
import { useRecordTitles } from "./records.tsx";

const EFFECTS = [
  ["review", "Wait for an approver"],
  ["approve", "Approve at once"],
  ["deny", "Deny"],
] as const;

function RuleFields({ rule }: { rule?: AccessRule }): ReactNode {
  const { ids, titleOf } = useRecordTitles();
  const agentIds = [...(useAgentDirectory()?.keys() ?? [])];
  return (
    <>
      <Pair>
        <TextField name="name" label="Name" defaultValue={rule?.name} />
        <SelectField name="effect" label="Effect" choices={EFFECTS} defaultValue={rule?.effect} />
      </Pair>
      <p className="text-muted">A request must meet every condition below. One that is left empty fits all.</p>
      {(ids.length > 0 || rule?.recordIds) && (
        <Ticks name="recordIds" label="Records" choices={ids} ticked={rule?.recordIds} nameOf={titleOf} />
      )}
      <Ticks name="agentIds" label="Agents" choices={agentIds} ticked={rule?.agentIds} nameOf={useNames()} />
      <Pair>
        <Ticks
          name="agentTypes"
          label="Agent types"
          choices={AGENT_TYPES}
          ticked={rule?.agentTypes}
          nameOf={humanize}
        />
        <Ticks
          name="deploymentEnvs"
          label="Environments"
          choices={DEPLOYMENT_ENVS}
          ticked={rule?.deploymentEnvs}
          nameOf={humanize}
        />
        <AreaField
          name="owners"
          label="Owners, one on each line"
          optional
          rows={1}
          defaultValue={rule?.owners?.join("\n")}
        />
        <TextField name="capabilities" label="Capabilities" optional defaultValue={rule?.capabilities?.join(" ")} />
        <TextField
          name="minDurationSeconds"
          label="At least, in seconds"
          optional
          type="number"
          min={1}
          defaultValue={rule?.minDurationSeconds}
        />
        <TextField
          name="maxDurationSeconds"
          label="At most, in seconds"
          optional
          type="number"
          min={1}
          defaultValue={rule?.maxDurationSeconds}
        />
      </Pair>
    </>
  );
}

function readRule(values: Values): AccessRule {
  const unlessEmpty = <T,>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);
  return {
    name: values.text("name"),
    effect: values.text("effect"),
    recordIds: unlessEmpty(values.list("recordIds")),
    agentIds: unlessEmpty(values.list("agentIds")),
    agentTypes: unlessEmpty(values.list("agentTypes")),
    deploymentEnvs: unlessEmpty(values.list("deploymentEnvs")),
    owners: unlessEmpty(
      values
        .text("owners")
        .split("\n")
        .map((owner) => owner.trim())
        .filter(Boolean),
    ),
    capabilities: unlessEmpty(values.list("capabilities")),
    minDurationSeconds: values.number("minDurationSeconds"),
    maxDurationSeconds: values.number("maxDurationSeconds"),
  };
}

/** The API replaces the whole list, so this starts from the present one, and not from the one on the screen. */
async function replaceRule(
  { records }: AgentIdPClient,
  old: AccessRule | undefined,
  ...added: AccessRule[]
): Promise<void> {
  const { rules } = await records.rules();
  const index = old ? rules.findIndex((rule) => JSON.stringify(rule) === JSON.stringify(old)) : rules.length;
  if (index < 0) throw new Error("Someone has changed this rule meanwhile. Reload the page to see it.");
  await records.replaceRules(rules.toSpliced(index, 1, ...added));
}

function Conditions({ rule }: { rule: AccessRule }): ReactNode {
  const { titleOf } = useRecordTitles();
  const agentName = useNames();
  const conditions = Object.entries({
    Records: rule.recordIds?.map(titleOf),
    Agents: rule.agentIds?.map(agentName),
    Types: rule.agentTypes,
    Environments: rule.deploymentEnvs,
    Owners: rule.owners,
    Capabilities: rule.capabilities,
    "At least": rule.minDurationSeconds && [formatDuration(rule.minDurationSeconds)],
    "At most": rule.maxDurationSeconds && [formatDuration(rule.maxDurationSeconds)],
  }).flatMap(([name, values]) => (values ? `${name}: ${values.join(", ")}` : []));
  return conditions.join(" · ") || "Every request";
}

export function Rules(): ReactNode {
  const add = (
    <ActionDialog
      label="Add rule"
      small
      wide
      look="primary"
      icon={Plus}
      title="Add a rule"
      done="The rule is added."
      run={(client, values) => replaceRule(client, undefined, readRule(values))}
    >
      <RuleFields />
    </ActionDialog>
  );
  return (
    <Card
      title="Rules"
      about="Their order does not matter. A request goes to triage if none applies, or if they disagree."
      actions={add}
    >
      <Loaded query={useApi(["access-rules"], ({ records }) => records.rules())}>
        {({ rules }) => (
          <Table
            label="Rules"
            rows={rules}
            idOf={(rule) => `${rules.indexOf(rule)} ${rule.name}`}
            columns={{
              Rule: ({ name }) => <Lines>{name}</Lines>,
              Effect: ({ effect }) => <Status is={effect} />,
              "Applies to": (rule) => <Conditions rule={rule} />,
            }}
            actions={(rule) => (
              <>
                <EditDialog
                  label="Edit"
                  small
                  wide
                  title={`Edit ${rule.name}`}
                  run={(client, values) => replaceRule(client, rule, readRule(values))}
                >
                  <RuleFields rule={rule} />
                </EditDialog>
                <ActionDialog
                  label="Delete"
                  small
                  look="danger"
                  title={`Delete the rule ${rule.name}?`}
                  done="The rule is deleted."
                  run={(client) => replaceRule(client, rule)}
                >
                  <p>Later requests are decided without it.</p>
                </ActionDialog>
              </>
            )}
            empty={
              <Empty icon={Scale} title="No rules">
                Without one, every request goes to triage.
              </Empty>
            }
          />
        )}
      </Loaded>
    </Card>
  );
}
