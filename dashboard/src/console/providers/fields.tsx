import { type ReactNode, useState } from "react";
import { AUTH_METHODS, PRESET_NAMES, PRESETS, type PresetName } from "../../../../core/providers/presets.ts";
import type { NewProvider, Provider } from "../../../../sdk/typescript/src/index.ts";
import { useAgentDirectory } from "../../data/queries.ts";
import { Pair, SelectField, TextField, Ticks, type Values } from "../../ui/form.tsx";
import { shortId } from "../../ui/format.ts";
import { useNames } from "../names.tsx";

type Shown = Partial<Pick<Provider, "name" | "authorizationEndpoint" | "tokenEndpoint" | "revocationEndpoint">> &
  Partial<Pick<Provider, "issuer" | "clientId" | "tokenEndpointAuthMethod" | "scopes" | "agentIds">>;

export function ProviderFields({ shown, isNew }: { shown: Shown; isNew?: boolean }): ReactNode {
  const name = useNames();
  const agents = [...(useAgentDirectory()?.values() ?? [])].filter(({ status }) => status === "active");
  return (
    <>
      <TextField name="name" label="Name" defaultValue={shown.name} />
      <Pair>
        <TextField name="clientId" label="Client ID" defaultValue={shown.clientId} />
        <TextField
          name="clientSecret"
          label="Client secret"
          type="password"
          autoComplete="new-password"
          {...(!isNew && { optional: true, hint: "Give it again if an endpoint moves to another host." })}
        />
      </Pair>
      <TextField
        name="scopes"
        label="Scopes"
        optional
        defaultValue={shown.scopes?.join(" ")}
        hint="The provider's own. An agent gets all of them, so ask for few."
      />
      <Ticks
        name="agentIds"
        label="Agents that may use people's accounts"
        choices={agents.map(({ agentId }) => agentId)}
        ticked={shown.agentIds}
        nameOf={(id) => `${name(id)} (${shortId(id)})`}
      />
      <TextField
        name="authorizationEndpoint"
        label="Authorization endpoint"
        defaultValue={shown.authorizationEndpoint}
      />
      <TextField name="tokenEndpoint" label="Token endpoint" defaultValue={shown.tokenEndpoint} />
      <TextField
        name="revocationEndpoint"
        label="Revocation endpoint"
        optional
        defaultValue={shown.revocationEndpoint ?? ""}
        hint="Without one, a disconnected account's tokens live until they expire."
      />
      <Pair>
        <TextField name="issuer" label="Issuer" optional defaultValue={shown.issuer ?? ""} />
        <SelectField
          name="tokenEndpointAuthMethod"
          label="The secret is sent as"
          choices={AUTH_METHODS.map((method) => [method, method] as const)}
          defaultValue={shown.tokenEndpointAuthMethod ?? "client_secret_basic"}
        />
      </Pair>
    </>
  );
}

/** Choosing a preset fills the form anew. */
export function NewProviderFields(): ReactNode {
  const [chosen, choose] = useState("");
  const preset = chosen ? PRESETS[chosen as PresetName] : undefined;
  const shown: Shown = preset ? { ...preset, scopes: [], tokenEndpointAuthMethod: "client_secret_post" } : {};
  return (
    <>
      <SelectField
        name="preset"
        label="Service"
        optional
        choices={[["", "Another"], ...PRESET_NAMES.map((name) => [name, PRESETS[name].name] as const)]}
        onChoose={choose}
      />
      <div key={chosen} className="contents">
        <TextField
          name="identifier"
          label="Identifier"
          defaultValue={preset?.identifier}
          hint="What agents ask for, usually its API's URL. It cannot be changed."
        />
        <ProviderFields shown={shown} isNew />
      </div>
    </>
  );
}

/** All but the secret, which a form never shows. */
export function readProvider(values: Values): Required<Shown> {
  return {
    name: values.text("name"),
    clientId: values.text("clientId"),
    scopes: values.list("scopes"),
    agentIds: values.list("agentIds"),
    authorizationEndpoint: values.text("authorizationEndpoint"),
    tokenEndpoint: values.text("tokenEndpoint"),
    revocationEndpoint: values.optional("revocationEndpoint") ?? null,
    issuer: values.optional("issuer") ?? null,
    tokenEndpointAuthMethod: values.text("tokenEndpointAuthMethod"),
  };
}

export function readNewProvider(values: Values): NewProvider {
  const [identifier, clientSecret] = [values.text("identifier"), values.text("clientSecret")];
  return { ...readProvider(values), identifier, clientSecret, preset: values.optional("preset") as PresetName };
}
