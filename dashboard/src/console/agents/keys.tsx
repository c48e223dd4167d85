import { Fingerprint, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { Agent } from "../../../../sdk/typescript/src/index.ts";
import { useApi } from "../../data/queries.ts";
import { AreaField } from "../../ui/form.tsx";
import { shortId } from "../../ui/format.ts";
import { Card } from "../../ui/layout.tsx";
import { Empty } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Mono, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";
import { publicKeysIn } from "../key-fields.tsx";
import { nameOf } from "../names.tsx";
import { RevokeTokensTick, useManagesLogins } from "./credentials.tsx";

export function Keys({ agent }: { agent: Agent }): ReactNode {
  const { agentId } = agent;
  const manages = useManagesLogins(agent);
  const add = (
    <ActionDialog
      label="Add key"
      small
      look="primary"
      icon={Plus}
      title={`A key for ${nameOf(agent)}`}
      done="The key is added."
      run={({ agentKeys }, values) => agentKeys.add(agentId, publicKeysIn(values, "jwk") ?? {})}
    >
      <AreaField name="jwk" label="Public key, as a JWK" mono rows={6} hint="RSA, P-256 or Ed25519." />
    </ActionDialog>
  );
  return (
    <Card
      title="Keys"
      about="For logging in with private_key_jwt, without a shared secret."
      actions={manages && agent.status === "active" && add}
    >
      <PagedTable
        label="Keys"
        query={useApi(["keys", agentId], ({ agentKeys }) => agentKeys.list(agentId))}
        idOf={({ keyId }) => keyId}
        columns={{
          Thumbprint: ({ thumbprint }) => <Mono>{thumbprint}</Mono>,
          Type: ({ jwk }) => String(jwk.crv ?? jwk.kty),
          Added: ({ createdAt }) => <Time at={createdAt} />,
        }}
        actions={
          manages &&
          (({ keyId, thumbprint }) => (
            <ActionDialog
              label="Remove"
              small
              look="danger"
              title={`Remove the key ${shortId(thumbprint)} of ${nameOf(agent)}?`}
              done="The key is removed."
              run={({ agentKeys }, values) =>
                agentKeys.remove(agentId, keyId, { revokeTokens: values.isTicked("revokeTokens") })
              }
            >
              <p>The agent can no longer log in with it.</p>
              <RevokeTokensTick />
            </ActionDialog>
          ))
        }
        empty={<Empty icon={Fingerprint} title="No keys" />}
      />
    </Card>
  );
}
