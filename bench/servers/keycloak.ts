import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { LOOPBACK } from "../../local/system/ports.ts";
import { SCOPE } from "../workloads.ts";
import { newAddress, newClient } from "./peer.ts";

const REALM = "bench";
const ENDPOINTS = `/realms/${REALM}/protocol/openid-connect`;
const KEY_PROVIDERS = {
  "rsa-generated": { keySize: ["2048"] },
  "ecdsa-generated": { ecdsaEllipticCurveKey: ["P-256"] },
};

function realmWith(clients) {
  const audienceMapper = (clientId) => ({
    name: "audience",
    protocol: "openid-connect",
    protocolMapper: "oidc-audience-mapper",
    config: { "included.client.audience": clientId, "access.token.claim": "true" },
  });
  return {
    realm: REALM,
    enabled: true,
    accessTokenLifespan: 3600,
    clientScopes: [{ name: SCOPE, protocol: "openid-connect" }],
    clients: Object.entries(clients).map(([algorithm, { clientId, clientSecret }]) => ({
      clientId,
      secret: clientSecret,
      serviceAccountsEnabled: true,
      standardFlowEnabled: false,
      fullScopeAllowed: false,
      defaultClientScopes: [SCOPE],
      // A client may introspect only the tokens that name it as an audience.
      protocolMappers: [audienceMapper(clientId)],
      attributes: { "access.token.signed.response.alg": algorithm },
    })),
    components: {
      "org.keycloak.keys.KeyProvider": Object.entries(KEY_PROVIDERS).map(([providerId, config]) => ({
        name: providerId,
        providerId,
        config,
      })),
    },
  };
}

/** Production mode on its embedded database, with local caches, and with no events, metrics or tracing. */
export async function startKeycloak({ workspace, cores, options }) {
  // Keycloak writes into its own directory.
  const home = workspace.directory("keycloak");
  cpSync(options.keycloak, home, { recursive: true, dereference: true });
  const clients = { ES256: newClient(), RS256: newClient() };
  mkdirSync(path.join(home, "data/import"), { recursive: true });
  writeFileSync(path.join(home, `data/import/${REALM}-realm.json`), JSON.stringify(realmWith(clients)));

  const address = await newAddress();
  const flags = [
    "--import-realm",
    "--db=dev-file",
    "--cache=local",
    "--http-enabled=true",
    `--http-host=${LOOPBACK}`,
    `--http-port=${address.port}`,
    `--hostname=${address.url}`,
  ];
  const command = ["taskset", "--cpu-list", `${cores.server}`, path.join(home, "bin/kc.sh"), "start", ...flags];
  // kc.sh ends by replacing itself with the JVM, so the process id is the server's.
  const { pid, match } = await workspace.launch(command, {
    cwd: home,
    env: { HOME: home, JAVA_HOME: process.env.JAVA_HOME, JAVA_OPTS_KC_HEAP: `-Xms1g -Xmx2g -Djava.io.tmpdir=${home}` },
    ready: /(Keycloak \S+) on JVM.*Listening on/,
  });
  return {
    ...address,
    pid,
    clients,
    version: match[1],
    issuer: `${address.url}/realms/${REALM}`,
    paths: { token: `${ENDPOINTS}/token`, introspection: `${ENDPOINTS}/token/introspect`, keys: `${ENDPOINTS}/certs` },
  };
}
