import path from "node:path";
import { SCOPE } from "../workloads.ts";
import { newAddress, newClient, newSigningKey } from "./peer.ts";

const MAIN = path.join(import.meta.dirname, "oidc-provider-main.ts");
/** More signing threads would only take turns on the one core, and a larger nursery is collected less often. */
const ONE_CORE_TUNING = { UV_THREADPOOL_SIZE: "1", NODE_OPTIONS: "--max-semi-space-size=64" };

/** `features` and `clientMetadata` are added to oidc-provider's own settings, and must be plain JSON. */
export async function startOidcProvider(run, { algorithm, tokenFormat = "jwt", features, clientMetadata }) {
  const address = await newAddress();
  const client = newClient();
  const key = newSigningKey(algorithm).export({ format: "jwk" });
  const settings = { ...address, algorithm, tokenFormat, features, clientMetadata, client, key, scope: SCOPE };
  const { pid } = await run.workspace.launch(["taskset", "--cpu-list", `${run.cores.server}`, process.execPath, MAIN], {
    env: { NODE_ENV: "production", ...ONE_CORE_TUNING, PEER_SETTINGS: JSON.stringify(settings) },
    ready: /^listening$/m,
  });
  return { ...address, pid, client, paths: { token: "/token", introspection: "/token/introspection", keys: "/jwks" } };
}
