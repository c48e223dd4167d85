import type { ReactNode } from "react";
import { AGENT_TYPES, DEPLOYMENT_ENVS } from "../../../../core/agents/kinds.ts";
import { BUILT_IN_SCOPES } from "../../../../core/tokens/scopes.ts";
import type { Agent, NewAgent } from "../../../../sdk/typescript/src/index.ts";
import { useSession } from "../../data/session.ts";
import { AreaField, Pair, SelectField, TextField, Tick, type Values } from "../../ui/form.tsx";
import { useResources } from "../resources.tsx";
import { ScopePicker } from "../scope-picker.tsx";
import { SponsorField } from "./sponsor-field.tsx";

/** Only those that the caller may give are offered. */
export function ScopeTicks({ ticked }: { ticked: string[] }): ReactNode {
  const { can } = useSession();
  const all = [...BUILT_IN_SCOPES, ...useResources().flatMap(({ scopes }) => scopes)];
  return (
    <ScopePicker
      name="scopes"
      hint="The most that its tokens can hold."
      choices={all.filter((scope) => can("org:admin", scope))}
      ticked={ticked}
    />
  );
}

export function AgentFields({ agent }: { agent?: Agent }): ReactNode {
  const isAdmin = useSession().can("org:admin");
  return (
    <>
      <Pair>
        {!agent && <TextField name="email" label="Email" placeholder="screener@example.com" />}
        <TextField name="name" label="Name" optional defaultValue={agent?.name} />
        <TextField name="owner" label="Owner" placeholder="The team that answers for it" defaultValue={agent?.owner} />
        <TextField name="version" label="Version" defaultValue={agent?.version ?? "1.0.0"} />
        <SelectField name="agentType" label="Type" choices={AGENT_TYPES} defaultValue={agent?.agentType ?? "custom"} />
        <SelectField
          name="deploymentEnv"
          label="Environment"
          choices={DEPLOYMENT_ENVS}
          defaultValue={agent?.deploymentEnv}
        />
        <TextField
          name="capabilities"
          label="Capabilities"
          optional
          placeholder="resume:read resume:rank"
          defaultValue={agent?.capabilities.join(" ")}
        />
        <TextField name="endpoint" label="Endpoint" optional placeholder="https://" defaultValue={agent?.endpoint} />
        {isAdmin && <SponsorField sponsorId={agent?.sponsorId} />}
      </Pair>
      <AreaField name="description" label="Description" optional rows={2} defaultValue={agent?.description} />
      {isAdmin && (
        <AreaField
          name="redirectUris"
          label="Redirect URIs"
          optional
          mono
          rows={2}
          defaultValue={agent?.redirectUris?.join("\n")}
          hint="One on each line. With these, it can ask people for their consent to act for them. Removing one ends all of its grants."
        />
      )}
      <Tick name="isPublic" label="List it in the public marketplace" defaultChecked={agent?.isPublic} />
    </>
  );
}

export function readAgentFields(values: Values): Omit<NewAgent, "email"> {
  return {
    name: values.optional("name") ?? null,
    owner: values.text("owner"),
    version: values.text("version"),
    agentType: values.text("agentType"),
    deploymentEnv: values.text("deploymentEnv"),
    capabilities: values.list("capabilities"),
    endpoint: values.optional("endpoint") ?? null,
    description: values.optional("description") ?? null,
    isPublic: values.isTicked("isPublic"),
    ...(values.has("redirectUris") && { redirectUris: values.lines("redirectUris") }),
    ...(values.has("sponsorId") && { sponsorId: values.optional("sponsorId") ?? null }),
  };
}
