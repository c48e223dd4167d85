// oidc-provider as a process of its own: all in memory, with no log, no limits and no audit trail.
import { createServer } from "node:http";
import Provider from "oidc-provider";

const settings = JSON.parse(process.env.PEER_SETTINGS);
const { issuer, algorithm, scope, client } = settings;

/** The built-in adapter keeps about 1,000 entries, so it would forget live tokens. */
class MapAdapter {
  #entries = new Map();

  async upsert(id, payload) {
    this.#entries.set(id, payload);
  }

  async find(id) {
    return this.#entries.get(id);
  }

  async destroy(id) {
    this.#entries.delete(id);
  }
}

const resourceServer = {
  scope,
  audience: issuer,
  accessTokenFormat: settings.tokenFormat,
  jwt: { sign: { alg: algorithm } },
};

const provider = new Provider(issuer, {
  adapter: MapAdapter,
  jwks: { keys: [{ ...settings.key, alg: algorithm, use: "sig" }] },
  clients: [
    {
      client_id: client.clientId,
      client_secret: client.clientSecret,
      grant_types: ["client_credentials"],
      response_types: [],
      redirect_uris: [],
      id_token_signed_response_alg: algorithm,
      ...settings.clientMetadata,
    },
  ],
  ttl: { ClientCredentials: 3600 },
  features: {
    clientCredentials: { enabled: true },
    introspection: { enabled: true, allowedPolicy: () => true },
    resourceIndicators: { enabled: true, defaultResource: () => issuer, getResourceServerInfo: () => resourceServer },
    devInteractions: { enabled: false },
    dPoP: { enabled: false },
    pushedAuthorizationRequests: { enabled: false },
    rpInitiatedLogout: { enabled: false },
    userinfo: { enabled: false },
    ...settings.features,
  },
});

createServer(provider.callback()).listen(settings.port, new URL(issuer).hostname, () => console.log("listening"));
