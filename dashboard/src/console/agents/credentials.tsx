import { KeyRound, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { Agent, Credential, CredentialWithSecret } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi, useOrganization } from "../../data/queries.ts";
import { useSession } from "../../data/session.ts";
import { SelectField, TextField, Tick, type Values } from "../../ui/form.tsx";
import { formatDuration, shortId } from "../../ui/format.ts";
import { Card } from "../../ui/layout.tsx";
import { Empty } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Lines, Mono, Status, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { nameOf } from "../names.tsx";
import { showSecret } from "../secrets.tsx";

const DAY = 86_400;
const LIFETIMES = [
  ...[7, 30, 90, 365].map((days) => [String(days), `In ${days} days`] as const),
  ["never", "Never"] as const,
];
const GRACES = [
  ["0", "At once"] as const,
  ...[3_600, DAY, 7 * DAY].map((seconds) => [String(seconds), `After ${formatDuration(seconds)}`] as const),
];

function expiryOf(values: Values): string | null {
  return values.text("expiry") === "never"
    ? null
    : new Date(Date.now() + Number(values.text("expiry")) * DAY * 1000).toISOString();
}

/** curl asks for the secret, which keeps it out of the shell's history. */
function reveal({ clientId, clientSecret }: CredentialWithSecret, issuer?: string): void {
  showSecret("The new secret", {
    "Client ID": clientId,
    "Client secret": clientSecret,
    ...(issuer && {
      "To get a token, run this and paste the secret": `curl -u ${clientId} -d grant_type=client_credentials ${issuer}/token`,
    }),
  });
}

export function RevokeTokensTick(): ReactNode {
  return <Tick name="revokeTokens" label="Also end the agent's live tokens" />;
}

export function useManagesLogins(agent: Agent): boolean {
  return useSession().can("agents:write", "org:admin") && agent.status !== "decommissioned";
}

function Changes({
  agent,
  credential: { credentialId, expiresAt, label },
}: {
  agent: Agent;
  credential: Credential;
}): ReactNode {
  const which = `the credential ${label ? `“${label}”` : shortId(credentialId)} of ${nameOf(agent)}`;
  return (
    <>
      <ActionDialog
        label="Rotate"
        small
        title={`Rotate ${which}?`}
        run={async ({ credentials }, values) => {
          const rotation = {
            expiresAt: expiryOf(values),
            gracePeriodSeconds: values.number("grace"),
            revokeTokens: values.isTicked("revokeTokens"),
          };
          reveal(await credentials.rotate(agent.agentId, credentialId, rotation));
        }}
      >
        <SelectField name="grace" label="The old secret stops working" choices={GRACES} />
        <SelectField
          name="expiry"
          label="The new secret expires"
          choices={LIFETIMES}
          defaultValue={expiresAt ? "90" : "never"}
        />
        <RevokeTokensTick />
      </ActionDialog>
      <ActionDialog
        label="Revoke"
        small
        look="danger"
        title={`Revoke ${which}?`}
        done="The credential is revoked."
        run={({ credentials }, values) =>
          credentials.revoke(agent.agentId, credentialId, { revokeTokens: values.isTicked("revokeTokens") })
        }
      >
        <p>Its secret stops working at once, and for good.</p>
        <RevokeTokensTick />
      </ActionDialog>
    </>
  );
}

export function Credentials({ agent }: { agent: Agent }): ReactNode {
  const { agentId } = agent;
  const { page } = useFilters();
  const manages = useManagesLogins(agent);
  const issuer = useOrganization()?.issuer;
  const generate = (
    <ActionDialog
      label="New credential"
      small
      look="primary"
      icon={Plus}
      title={`A new credential for ${nameOf(agent)}`}
      submitLabel="Generate"
      run={async ({ credentials }, values) =>
        reveal(
          await credentials.generate(agentId, { expiresAt: expiryOf(values), label: values.optional("label") }),
          issuer,
        )
      }
    >
      <TextField
        name="label"
        label="Label"
        optional
        placeholder="GitHub Actions"
        hint="Where it is used, so that you know later which one to revoke."
      />
      <SelectField name="expiry" label="It expires" choices={LIFETIMES} defaultValue="90" />
    </ActionDialog>
  );
  return (
    <Card
      title="Credentials"
      about="Secrets that the agent trades for tokens."
      actions={manages && agent.status === "active" && generate}
    >
      <PagedTable
        label="Credentials"
        query={useApi(["credentials", agentId, page], ({ credentials }) => credentials.list(agentId, { page }), {
          keepsPrevious: true,
        })}
        idOf={({ credentialId }) => credentialId}
        columns={{
          Credential: ({ credentialId, label }) => <Lines below={<Mono>{credentialId}</Mono>}>{label}</Lines>,
          Status: ({ status, expiresAt }) => (
            <Status is={status === "active" && Date.parse(expiresAt ?? "") < Date.now() ? "expired" : status} />
          ),
          Created: ({ createdAt }) => <Time at={createdAt} />,
          Expires: ({ expiresAt }) => <Time at={expiresAt} />,
          "Last used": ({ lastUsedAt }) => <Time at={lastUsedAt} />,
        }}
        actions={
          manages &&
          ((credential) => credential.status === "active" && <Changes agent={agent} credential={credential} />)
        }
        empty={
          <Empty icon={KeyRound} title="No credentials">
            An agent needs a secret, a key or a trust rule to get a token.
          </Empty>
        }
      />
    </Card>
  );
}
