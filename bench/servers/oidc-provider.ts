import path from "node:path";
import { LOOPBACK } from "../../test/support/grants.ts";
import { RESOURCE, SCOPE } from "../workloads.ts";
import { newAddress, newClient, newSigningKey } from "./peer.ts";

const MAIN = path.join(import.meta.dirname, "oidc-provider-main.ts");
/** More signing threads would only take turns on the one core, and a larger nursery is collected less often. */
const ONE_CORE_TUNING = { UV_THREADPOOL_SIZE: "1", NODE_OPTIONS: "--max-semi-space-size=64" };

const PUBLIC_CLIENT = {
  token_endpoint_auth_method: "none",
  grant_types: ["authorization_code", "refresh_token"],
  response_types: ["code"],
  redirect_uris: [LOOPBACK],
};

/**
 * `features` and `clientMetadata` are added to oidc-provider's own settings, and must be plain JSON. With `grants`,
 * its client is a public one, which that many accounts have let use RESOURCE.
 */
export async function startOidcProvider(run, { algorithm, tokenFormat = "jwt", features, clientMetadata, grants = 0 }) {
  const address = await newAddress();
  const client = newClient();
  const key = newSigningKey(algorithm).export({ format: "jwk" });
  const access = grants
    ? { clientMetadata: { ...PUBLIC_CLIENT, ...clientMetadata }, resource: RESOURCE.identifier, scope: RESOURCE.scope }
    : { clientMetadata, resource: address.issuer, scope: SCOPE };
  const settings = { ...address, ...access, algorithm, tokenFormat, features, client, key, grants };
  const { pid, match } = await run.workspace.launch(
    ["taskset", "--cpu-list", `${run.cores.server}`, process.execPath, MAIN],
    {
      env: { NODE_ENV: "production", ...ONE_CORE_TUNING, PEER_SETTINGS: JSON.stringify(settings) },
      ready: /^listening (\[.*\])$/m,
    },
  );
  return {
    ...address,
    pid,
    client,
    grants: { clientId: client.clientId, refreshTokens: JSON.parse(match[1]) },
    paths: { token: "/token", introspection: "/token/introspection", keys: "/jwks" },
  };
}
