import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import pg from "pg";
import { localDatabaseUrl, LocalPostgres } from "../../local/postgres/server.ts";
import { LOOPBACK } from "../../local/system/ports.ts";
import { ROOT } from "../machine.ts";
import { SCOPE } from "../workloads.ts";
import { freePort } from "../workspace.ts";
import { newAddress, newClient } from "./peer.ts";

const VERSION = "26.7.3";
const REALM = "bench";
const ENDPOINTS = `/realms/${REALM}/protocol/openid-connect`;
const KEY_PROVIDERS = {
  "rsa-generated": { keySize: ["2048"] },
  "ecdsa-generated": { ecdsaEllipticCurveKey: ["P-256"] },
};

/** The makers' own distribution, from Maven. */
function install(workspace) {
  const home = path.join(ROOT, ".tools", `keycloak-${VERSION}`);
  if (existsSync(home)) return home;
  const cwd = workspace.directory("keycloak-download");
  const artifact = `-Dartifact=org.keycloak:keycloak-quarkus-dist:${VERSION}:tar.gz`;
  execFileSync("mvn", ["-B", "-q", "dependency:copy", artifact, "-DoutputDirectory=."], { cwd });
  mkdirSync(`${home}.part`, { recursive: true });
  const archive = `keycloak-quarkus-dist-${VERSION}.tar.gz`;
  execFileSync("tar", ["-xzf", archive, "--strip-components=1", "-C", `${home}.part`], { cwd });
  renameSync(`${home}.part`, home);
  return home;
}

/** On the generator's core, as AgentIdP's is. */
async function startPostgres(workspace) {
  const options = { stateDir: workspace.directory("postgres"), port: await freePort(), password: crypto.randomUUID() };
  const postgres = new LocalPostgres(workspace.supervisor, options);
  await workspace.own(() => postgres.start().then(() => ({ stop: () => postgres.close() })));
  return new URL(localDatabaseUrl(options));
}

async function countEvents(database) {
  const client = new pg.Client(database.href);
  await client.connect();
  try {
    return (await client.query("select count(*)::int from event_entity where error is null")).rows[0].count;
  } finally {
    await client.end();
  }
}

function realmWith(clients, storesEvents) {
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
    eventsEnabled: storesEvents,
    enabledEventTypes: ["CLIENT_LOGIN", "INTROSPECT_TOKEN"],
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

/** Production mode on Postgres, with local caches, and with no metrics or tracing. */
export async function startKeycloak({ workspace, cores, options }, { storesEvents }) {
  const database = await startPostgres(workspace);
  // Keycloak writes into its own directory.
  const home = workspace.directory("keycloak");
  cpSync(options.keycloak ?? install(workspace), home, { recursive: true, dereference: true });
  const clients = { ES256: newClient(), RS256: newClient() };
  mkdirSync(path.join(home, "data/import"), { recursive: true });
  writeFileSync(path.join(home, `data/import/${REALM}-realm.json`), JSON.stringify(realmWith(clients, storesEvents)));

  const address = await newAddress();
  const flags = [
    "--import-realm",
    "--db=postgres",
    `--db-url=jdbc:postgresql://${database.host}${database.pathname}`,
    `--db-username=${database.username}`,
    `--db-password=${database.password}`,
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
    countEvents: storesEvents ? () => countEvents(database) : undefined,
    issuer: `${address.url}/realms/${REALM}`,
    paths: { token: `${ENDPOINTS}/token`, introspection: `${ENDPOINTS}/token/introspect`, keys: `${ENDPOINTS}/certs` },
  };
}
