import { Plus, Workflow } from "lucide-react";
import type { ReactNode } from "react";
import type { Agent, NewTrustRule, TrustRule } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { AreaField, TextField, type Values } from "../../ui/form.tsx";
import { Card } from "../../ui/layout.tsx";
import { Empty, Notice } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Lines, Mono, Muted, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { audienceClaimIn, ClaimChoice, KeySetField, publicKeysIn } from "../key-fields.tsx";
import { nameOf } from "../names.tsx";
import { RevokeTokensTick, useManagesLogins } from "./credentials.tsx";
import { CheckToken } from "./trust-rule-check.tsx";

function readRule(values: Values): NewTrustRule {
  return {
    issuer: values.text("issuer"),
    audience: values.text("audience"),
    audienceClaim: audienceClaimIn(values),
    subject: values.text("subject"),
    claims: values.json("claims"),
    jwksUri: values.optional("jwksUri"),
    jwks: publicKeysIn(values, "jwks"),
  };
}

function Subject({ rule: { subject, issuer, jwksUri, jwks, warnings = [] } }: { rule: TrustRule }): ReactNode {
  const keys = jwks ? ", with keys that were given" : jwksUri ? `, with keys from ${jwksUri}` : "";
  return (
    <div className="grid gap-2">
      <Lines below={issuer + keys}>{subject}</Lines>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}.
        </Notice>
      ))}
    </div>
  );
}

export function TrustRules({ agent }: { agent: Agent }): ReactNode {
  const { agentId } = agent;
  const { page } = useFilters();
  const { can } = useSession();
  const manages = useManagesLogins(agent);
  const add = (
    <ActionDialog
      label="Add rule"
      small
      look="primary"
      icon={Plus}
      title={`A trust rule for ${nameOf(agent)}`}
      done="The rule is added."
      run={({ trustRules }, values) => trustRules.add(agentId, readRule(values))}
    >
      <TextField name="issuer" label="Issuer" placeholder="https://token.actions.githubusercontent.com" />
      <TextField name="audience" label="Audience" defaultValue={location.origin} />
      <ClaimChoice />
      <TextField
        name="subject"
        label="Subject"
        placeholder="repo:acme@65/app@74:ref:refs/heads/main"
        hint="Exact, or a prefix and then *. A GitHub repository from before July 2026 has no @id in its subject."
      />
      <AreaField name="claims" label="Other claims, as JSON" optional mono />
      <TextField name="jwksUri" label="Key set URL" optional hint="The default is the one in the discovery document." />
      <KeySetField />
    </ActionDialog>
  );
  return (
    <Card
      title="Trust rules"
      about="Workloads that log in as this agent with their platform's OIDC token."
      actions={
        <>
          {can("org:admin") && <CheckToken agentId={agentId} />}
          {manages && agent.status === "active" && add}
        </>
      }
    >
      <PagedTable
        label="Trust rules"
        query={useApi(["trust-rules", agentId, page], ({ trustRules }) => trustRules.list(agentId, { page }), {
          keepsPrevious: true,
        })}
        idOf={({ ruleId }) => ruleId}
        columns={{
          Subject: (rule) => <Subject rule={rule} />,
          Audience: ({ audience, audienceClaim }) => (
            <Mono>{audienceClaim === "client_id" ? `client_id ${audience}` : audience}</Mono>
          ),
          Claims: ({ claims }) =>
            Object.keys(claims).length > 0 ? <Mono>{JSON.stringify(claims)}</Mono> : <Muted>None</Muted>,
          Added: ({ createdAt }) => <Time at={createdAt} />,
        }}
        actions={
          manages &&
          (({ ruleId, subject }) => (
            <ActionDialog
              label="Remove"
              small
              look="danger"
              title={`Remove the rule for ${subject}?`}
              done="The rule is removed."
              run={({ trustRules }, values) =>
                trustRules.remove(agentId, ruleId, { revokeTokens: values.isTicked("revokeTokens") })
              }
            >
              <p>That workload can no longer log in as {nameOf(agent)}.</p>
              <RevokeTokensTick />
            </ActionDialog>
          ))
        }
        empty={
          <Empty icon={Workflow} title="No trust rules">
            A GitHub Actions job or a Kubernetes pod can log in with no stored secret.
          </Empty>
        }
      />
    </Card>
  );
}
