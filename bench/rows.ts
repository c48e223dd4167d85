// The throughput section's rows. `start` gives a server, and `prepare` a workload for it (see workloads.ts).
// Each row has a server to itself, unless it names the very same `start` as another. A row with a `versus` is
// compared with that row, and `atLeast` makes the ratio a target.
import { newKey } from "../test/support/keys.ts";
import { formRequest, jsonRequest, makeMany, post } from "./calls.ts";
import { figure } from "./report.ts";
import { API, startAgentIdp } from "./servers/agentidp.ts";
import { startKeycloak } from "./servers/keycloak.ts";
import { startThroughNpm } from "./servers/npm-start.ts";
import { startOidcProvider } from "./servers/oidc-provider.ts";
import { startSignOnly } from "./servers/sign-only.ts";
import {
  boundIssuance,
  introspection,
  introspectionOfOwnTokens,
  issuance,
  issuanceWithWebhook,
  refreshing,
  SCOPE,
  signingAndPosting,
  signingAndStoring,
} from "./workloads.ts";

const ALGORITHMS = ["ES256", "RS256"];
const BASELINE = "issue ES256 AgentIdP";
const SIGN_ONLY = "issue ES256 sign-only";
const PEER_INTROSPECTION = "introspect opaque oidc-provider";

/** These peers reach their full speed later, because they compile on the one core on which they serve. */
const NODE_WARM_UP_FACTOR = 2;
const JVM_WARM_UP_FACTOR = 10;

function issuanceRows(algorithm, versus) {
  const toOwnClient = (server) => issuance(server, algorithm, [server.client]);
  return [
    {
      name: `issue ${algorithm} AgentIdP`,
      start: (run) => startAgentIdp(run, { algorithm }),
      prepare: async (server) => issuance(server, algorithm, await server.newClients(1)),
      versus,
    },
    {
      name: `issue ${algorithm} oidc-provider`,
      warmUpFactor: NODE_WARM_UP_FACTOR,
      start: (run) => startOidcProvider(run, { algorithm }),
      prepare: toOwnClient,
    },
    { name: `issue ${algorithm} sign-only`, start: (run) => startSignOnly(run, { algorithm }), prepare: toOwnClient },
  ];
}

function variantRows({ agents, organizations }, against) {
  const algorithm = "ES256";
  const toAgents = (count) => async (server) => issuance(server, algorithm, await server.newClients(count));
  const storing = `${SIGN_ONLY}, ${figure(organizations)} objects`;
  const otherBundle = {
    name: `${BASELINE}, other bundle`,
    start: (run) => startAgentIdp(run, { algorithm, bundleDir: against }),
    prepare: toAgents(1),
    versus: [{ row: BASELINE }],
  };
  return [
    ...(against ? [otherBundle] : []),
    {
      name: `${BASELINE}, npm start`,
      start: (run) => startThroughNpm(run, { algorithm }),
      prepare: toAgents(1),
      versus: [{ row: BASELINE, atLeast: 0.8 }],
    },
    {
      name: `${BASELINE}, ${figure(agents)} agents`,
      start: (run) => startAgentIdp(run, { algorithm }),
      prepare: toAgents(agents),
      versus: [{ row: BASELINE, atLeast: 0.8 }],
    },
    {
      name: `${BASELINE}, a webhook for *`,
      note: "its deliveries share the server's one core, and fall behind; only those made during the round are charged.",
      start: (run) => startAgentIdp(run, { algorithm, settings: { ALLOW_PRIVATE_URLS: "true" } }),
      prepare: (server) => issuanceWithWebhook(server, algorithm),
      versus: [{ row: BASELINE, atLeast: 0.8 }],
    },
    {
      name: `${BASELINE}, ${figure(organizations)} organizations`,
      start: (run) => startAgentIdp(run, { algorithm }),
      async prepare(server) {
        return issuance(server, algorithm, (await makeMany(organizations, () => server.newClients(1))).flat());
      },
      versus: [{ row: BASELINE, atLeast: 0.5 }, { row: storing }],
    },
    {
      name: storing,
      note: "each request also has an object store one value, and so shows the least that a durable record costs.",
      start: (run) => startSignOnly(run, { algorithm }),
      prepare: (server) => signingAndStoring(server, algorithm, organizations),
      versus: [{ row: BASELINE }],
    },
    {
      name: `${SIGN_ONLY}, a POST each`,
      note: "each request also signs and sends one message, and so shows the least that a delivery costs.",
      start: (run) => startSignOnly(run, { algorithm }),
      prepare: (server) => signingAndPosting(server, algorithm),
      versus: [{ row: SIGN_ONLY }],
    },
  ];
}

function introspectionRows({ liveTokens }) {
  return [
    ...ALGORITHMS.map((algorithm) => ({
      name: `introspect ${algorithm} AgentIdP`,
      start: (run) => startAgentIdp(run, { algorithm }),
      prepare: async (server) => introspectionOfOwnTokens(server, (await server.newClients(1))[0], liveTokens),
      versus: [{ row: PEER_INTROSPECTION, atLeast: 0.7 }],
    })),
    {
      name: "introspect ES256 AgentIdP, first sight",
      note: "it cycles over more tokens than an isolate remembers, so every signature is checked.",
      start: (run) => startAgentIdp(run, { algorithm: "ES256" }),
      prepare: async (server) => introspectionOfOwnTokens(server, (await server.newClients(1))[0], liveTokens * 3),
      versus: [{ row: PEER_INTROSPECTION }],
    },
    {
      name: PEER_INTROSPECTION,
      note: "it refuses to introspect JWTs, so this is a look-up in memory with no signature to check.",
      warmUpFactor: NODE_WARM_UP_FACTOR,
      start: (run) => startOidcProvider(run, { algorithm: "ES256", tokenFormat: "opaque" }),
      prepare: (server) => introspectionOfOwnTokens(server, server.client, liveTokens),
    },
  ];
}

function keyRows() {
  const algorithm = "ES256";
  const key = newKey(algorithm);
  const peer = "issue private_key_jwt + DPoP oidc-provider";
  const peerSettings = {
    algorithm,
    features: { dPoP: { enabled: true } },
    clientMetadata: { token_endpoint_auth_method: "private_key_jwt", jwks: { keys: [key.jwk] } },
  };
  return [
    {
      name: "issue private_key_jwt + DPoP AgentIdP",
      start: (run) => startAgentIdp(run, { algorithm }),
      async prepare(server) {
        const organization = await server.newOrganization();
        const { agentId } = await server.newAgent(organization);
        await post(server, jsonRequest(`${API}/agents/${agentId}/keys`, organization.token, { jwk: key.jwk }));
        return boundIssuance(server, algorithm, agentId, key);
      },
      versus: [{ row: peer }],
    },
    {
      name: peer,
      start: (run) => startOidcProvider(run, peerSettings),
      prepare: (server) => boundIssuance(server, algorithm, server.client.clientId, key),
    },
  ];
}

function refreshRows({ connections }) {
  const algorithm = "ES256";
  const peer = `refresh ${algorithm} oidc-provider`;
  return [
    {
      name: `refresh ${algorithm} AgentIdP`,
      start: (run) => startAgentIdp(run, { algorithm }),
      async prepare(server) {
        const { issuer, ...grants } = await server.newGrants(connections);
        return refreshing(issuer, algorithm, grants);
      },
      versus: [{ row: peer }],
    },
    {
      name: peer,
      warmUpFactor: NODE_WARM_UP_FACTOR,
      start: (run) => startOidcProvider(run, { algorithm, grants: connections }),
      prepare: (server) => refreshing(server, algorithm, server.grants),
    },
  ];
}

function delegationRow({ liveTokens }) {
  return {
    name: "introspect ES256 AgentIdP, five deep",
    start: (run) => startAgentIdp(run, { algorithm: "ES256" }),
    async prepare(server) {
      const organization = await server.newOrganization();
      const agents = await makeMany(5, () => server.newAgent(organization));
      const delegate = async (token, { agentId }) => {
        const fields = { delegatee_id: agentId, scope: `${SCOPE} tokens:delegate` };
        return (await post(server, jsonRequest(`${API}/oauth2/token/delegate`, token, fields))).token;
      };
      let parent = organization.token;
      for (const agent of agents.slice(1)) parent = await delegate(parent, agent);
      const tokens = await makeMany(liveTokens + 1, () => delegate(parent, agents[0]));
      // With no revocation since their issue, the object would have nothing to look up.
      await post(
        server,
        formRequest(`${API}/token/revoke`, { token: tokens.pop() }, { Authorization: `Bearer ${organization.token}` }),
      );
      return introspection(server, agents[0], tokens);
    },
    versus: [{ row: "introspect ES256 AgentIdP" }],
  };
}

function keycloakRows({ liveTokens }, storesEvents) {
  const keycloak = { start: (run) => startKeycloak(run, { storesEvents }), warmUpFactor: JVM_WARM_UP_FACTOR };
  const name = storesEvents ? "Keycloak, events stored" : "Keycloak";
  return [
    ...ALGORITHMS.map((algorithm) => ({
      ...keycloak,
      name: `issue ${algorithm} ${name}`,
      prepare: (server) => issuance(server, algorithm, [server.clients[algorithm]]),
    })),
    {
      ...keycloak,
      name: `introspect RS256 ${name}`,
      prepare: (server) => introspectionOfOwnTokens(server, server.clients.RS256, liveTokens),
    },
  ];
}

export function throughputRows({ sizes, against, keycloak, quick }) {
  return [
    ...issuanceRows("ES256", [{ row: "issue ES256 oidc-provider", atLeast: 1 }, { row: SIGN_ONLY }]),
    ...variantRows(sizes, against),
    ...issuanceRows("RS256", [{ row: "issue RS256 sign-only", atLeast: 0.85 }, { row: "issue RS256 oidc-provider" }]),
    ...keyRows(),
    ...refreshRows(sizes),
    ...introspectionRows(sizes),
    delegationRow(sizes),
    // It takes a minute to start.
    ...(quick && !keycloak ? [] : [false, true].flatMap((storesEvents) => keycloakRows(sizes, storesEvents))),
  ];
}
